package sidestep.app.internal.platform.mecanum;

import java.util.List;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.Collider;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.controller.internal.navigation.planner.Motion;

/**
 * The true pose of a robot on two axles of mecanum wheels. Each axle is emulated as if it were a
 * robot of its own, and this combines their motions. It shares no code with the estimator.
 */
public final class MecanumBody implements Body {
  private final List<WheeledBody> axles;
  private final double trackWidth;
  private final double wheelbase;
  private final double[][] axlePoses = new double[2][3];
  private Collider collider = Collider.NONE;
  private boolean blocked;
  private long nanos;
  private Vec position;
  private double heading;

  /** The axles are the front one and the rear one, each at the origin. */
  MecanumBody(List<WheeledBody> axles, double trackWidth, double wheelbase, double[] pose) {
    this.axles = axles;
    this.trackWidth = trackWidth;
    this.wheelbase = wheelbase;
    position = new Vec(pose[0], pose[1], 0);
    heading = pose[2];
  }

  /** 0 is the front one. */
  public WheeledBody axle(int index) {
    return axles.get(index);
  }

  @Override
  public void advanceTo(long nowNanos) {
    axles.forEach(axle -> axle.advanceTo(nowNanos));
    followAxles(nowNanos);
  }

  @Override
  public synchronized void confine(Collider other) {
    collider = other;
  }

  @Override
  public synchronized Motion motion() {
    followAxles(nanos);
    Motion front = axles.get(0).motion();
    Motion rear = axles.get(1).motion();
    Vec twist =
        blocked
            ? Vec.ZERO
            : combine(
                front.velocity().x(),
                front.turnRate().z(),
                rear.velocity().x(),
                rear.turnRate().z());
    return new Motion(
        position,
        Rotation.of(heading, 0, 0),
        new Vec(twist.x(), twist.y(), 0),
        Vec.UP.times(twist.z()));
  }

  /** Call it often, since it takes the motion since the last call to be one arc. */
  synchronized void followAxles(long nowNanos) {
    nanos = nowNanos;
    double[] ahead = new double[2];
    double[] turns = new double[2];
    for (int i = 0; i < 2; i++) {
      double[] before = axlePoses[i];
      double[] now = axles.get(i).pose();
      double bearing = (before[2] + now[2]) / 2;
      ahead[i] =
          (now[0] - before[0]) * StrictMath.cos(bearing)
              + (now[1] - before[1]) * StrictMath.sin(bearing);
      turns[i] = now[2] - before[2];
      axlePoses[i] = now;
    }
    Vec step = combine(ahead[0], turns[0], ahead[1], turns[1]);
    Vec next =
        position.plus(
            Rotation.of(heading + step.z() / 2, 0, 0).apply(new Vec(step.x(), step.y(), 0)));
    blocked = !collider.moveTo(next.x(), next.y(), 0, heading + step.z(), nanos);
    if (!blocked) {
      position = next;
      heading += step.z();
    }
  }

  /**
   * The body's motion ahead, to the left and about the vertical. Through rollers at 45°, the front
   * axle goes left by half of what its right wheel gains on its left one, less half the track times
   * the body's turn. The rear axle goes right by as much.
   */
  private Vec combine(double frontAhead, double frontTurn, double rearAhead, double rearTurn) {
    return new Vec(
        (frontAhead + rearAhead) / 2,
        trackWidth * (frontTurn - rearTurn) / 4,
        trackWidth * (frontTurn + rearTurn) / (2 * (trackWidth + wheelbase)));
  }
}
