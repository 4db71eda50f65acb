package sidestep.bench.faults.site;

import java.util.ArrayList;
import java.util.List;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Watches that a robot can always stop on floor that its lidar has had in plain view, so that
 * nothing could be hiding there.
 */
public final class SightMonitor {
  private static final long PERIOD_NANOS = 50_000_000;

  /** The radius of the smallest thing that is taken to hide. */
  private static final double HIDDEN_METERS = 0.1;

  // A robot must be put down with this much free floor round it, to turn in.
  private static final double START_REACHES = 1.5;
  private static final double START_METERS = 0.1;

  private static final int SAMPLES = 8;

  private final Site site;
  private final Outline outline;
  private final LidarMount mount;
  private final double braking;

  /** Where the robot has been. */
  private final List<Transform> trail = new ArrayList<>();

  private long lastNanos;
  private boolean outran;

  /** {@code braking} is the most that the robot may slow down by, in m/s². */
  public SightMonitor(Site site, Outline outline, LidarMount mount, double braking) {
    this.site = site;
    this.outline = outline;
    this.mount = mount;
    this.braking = braking;
  }

  public void look(Transform pose, long nowNanos) {
    if (trail.isEmpty() || nowNanos - lastNanos >= PERIOD_NANOS) {
      trail.add(pose);
      outran = outran || (trail.size() > 1 && !stopsInSight((nowNanos - lastNanos) / 1e9));
      lastNanos = nowNanos;
    }
  }

  /** Whether it has ever been too fast for what it had seen. */
  public boolean outranItsSight() {
    return outran;
  }

  /** Goes on along the last step's arc for the shortest way in which the robot can stop. */
  private boolean stopsInSight(double seconds) {
    Transform pose = trail.get(trail.size() - 1);
    Transform step = trail.get(trail.size() - 2).to(pose);
    double speed = Math.hypot(step.x(), step.y()) / seconds;
    for (long i = (long) (speed / (2 * braking) / seconds); i > 0; i--) {
      pose = pose.then(step.x(), step.y(), step.heading());
    }
    return speed == 0 || !canHide(outline.foremost(pose, Math.atan2(step.y(), step.x())));
  }

  private boolean canHide(Transform spot) {
    if (spot.distance(trail.get(0))
        < START_REACHES * outline.reach() + START_METERS + HIDDEN_METERS) {
      return false;
    }
    for (int i = 0; i < SAMPLES; i++) {
      if (wasSeen(spot.then(0, 0, 2 * Math.PI * i / SAMPLES).then(HIDDEN_METERS, 0, 0))) {
        return false;
      }
    }
    return true;
  }

  private boolean wasSeen(Transform point) {
    for (int i = trail.size() - 1; i >= 0; i--) {
      Transform lidar = trail.get(i).then(mount.x(), mount.y(), 0);
      Transform seen = lidar.to(point);
      double bearing = Math.atan2(seen.y(), seen.x());
      if (Math.abs(bearing) <= mount.fieldOfView() / 2
          && site.clutter().range(lidar.then(0, 0, bearing)) > lidar.distance(point)) {
        return true;
      }
    }
    return false;
  }
}
