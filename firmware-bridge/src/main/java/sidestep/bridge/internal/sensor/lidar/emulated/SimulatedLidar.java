package sidestep.bridge.internal.sensor.lidar.emulated;

import sidestep.bridge.internal.sensor.lidar.Lidar;
import sidestep.bridge.internal.sensor.lidar.Sweep;
import sidestep.bridge.internal.sensor.lidar.SweepSlot;

/**
 * A lidar with no bytes and no driver, for {@code sim}. It is at full speed from the start, and its
 * turns begin and end behind the robot, as a driver's do. It allocates nothing.
 */
public final class SimulatedLidar implements Lidar {
  private final LidarHead head;
  private final Sweep turn = new Sweep();
  private final SweepSlot slot = new SweepSlot();
  private double lastBearing;
  private boolean whole;

  public SimulatedLidar(LidarHead head) {
    this.head = head;
    head.spinUp();
  }

  /**
   * Measures the beams that are due, with the robot moving evenly from its last pose to this one.
   * The first turn is whole within two turns' time of the first call.
   */
  public void advanceTo(long nowNanos, double x, double y, double heading) {
    head.moveTo(nowNanos, x, y, heading);
    while (head.isDue(1, nowNanos)) {
      head.step();
      double bearing = head.bearing();
      if (Math.abs(bearing - lastBearing) > Math.PI) {
        if (whole) {
          slot.put(turn);
        }
        whole = true;
        turn.count = 0;
        turn.firstNanos = head.nanos();
      }
      lastBearing = bearing;
      whole &= turn.count < Sweep.MOST_BEAMS;
      if (whole) {
        turn.bearings[turn.count] = (float) bearing;
        turn.ranges[turn.count++] = (float) head.measure();
        turn.lastNanos = head.nanos();
      }
    }
  }

  @Override
  public boolean take(Sweep sweep) {
    return slot.take(sweep);
  }
}
