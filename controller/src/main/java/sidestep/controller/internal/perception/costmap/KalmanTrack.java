package sidestep.controller.internal.perception.costmap;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.perception.world.Mover;

/**
 * One thing that the lidar follows, by a Kalman filter of constant velocity whose two axes share a
 * covariance. The place that is measured drifts on a still thing too, as more of it comes into
 * view. So it counts as moving only once it has entered free floor, or left floor free behind it.
 */
final class KalmanTrack {
  /** How much a walker's velocity wanders: the variance that it gains in a second, in m²/s³. */
  private static final double WANDER = 0.6;

  /** The deviation of a measured centre, and of the speed of a thing that is first seen. */
  private static final double MEASURED_METERS = 0.06;

  private static final double FIRST_SPEED = 1.5;

  /** It moves from the first speed on, and until it stays under the second. */
  private static final double STARTS = 0.25;

  static final double STOPS = 0.12;

  /** Someone who turns back or hesitates stands for up to this long, and then walks on. */
  private static final double PAUSE_SECONDS = 1;

  /** A body is this wide above the legs, however little of them is seen. */
  private static final double LEAST_RADIUS = 0.2;

  /** The scans that must show it to move, and the share of its returns that must in each. */
  private static final int WITNESSES = 2;

  private static final double WITNESSING = 0.3;

  /**
   * How much of its greatest recent radius is kept at each scan. Legs part and meet twice a second.
   */
  private static final double RADIUS_KEPT = 0.98;

  /** Its returns are kept for this many scans, in which the slowest mover leaves their place. */
  private static final int TRAIL_SCANS = 8;

  /** When it was last seen, which is the time of all the rest. */
  private double seconds;

  private double x;
  private double y;
  private double velocityX;
  private double velocityY;
  private double positionVariance = MEASURED_METERS * MEASURED_METERS;
  private double covariance;
  private double velocityVariance = FIRST_SPEED * FIRST_SPEED;
  private double radius;
  private int witnesses;
  private boolean moves;
  private double walkedSeconds;
  private final List<Blob> trail = new ArrayList<>();

  KalmanTrack(Blob first) {
    seconds = first.seconds();
    x = first.x();
    y = first.y();
    radius = first.radius();
    witnesses = first.intruding() >= WITNESSING ? 1 : 0;
    trail.add(first);
  }

  /** From a point to where it should be at a time. */
  double distance(double pointX, double pointY, double time) {
    double dx = pointX - x - velocityX * (time - seconds);
    double dy = pointY - y - velocityY * (time - seconds);
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** The deviation of where it should be at a time. */
  double deviation(double time) {
    return Math.sqrt(positionVarianceAfter(time - seconds));
  }

  private double positionVarianceAfter(double dt) {
    return positionVariance
        + dt * (2 * covariance + dt * (velocityVariance + WANDER * Math.abs(dt) / 3));
  }

  /** Takes its returns in a scan, and what that scan sees. */
  void update(Blob blob, RangeImage image) {
    double dt = Math.max(0, blob.seconds() - seconds);
    x += velocityX * dt;
    y += velocityY * dt;
    positionVariance = positionVarianceAfter(dt);
    covariance += dt * (velocityVariance + WANDER * dt / 2);
    velocityVariance += WANDER * dt;
    seconds += dt;

    radius = Math.max(blob.radius(), RADIUS_KEPT * radius);
    // What is not seen of it may lie on either side.
    double hidden = radius - blob.radius();
    double innovation = positionVariance + MEASURED_METERS * MEASURED_METERS + hidden * hidden;
    double missX = blob.x() - x;
    double missY = blob.y() - y;
    x += positionVariance / innovation * missX;
    y += positionVariance / innovation * missY;
    velocityX += covariance / innovation * missX;
    velocityY += covariance / innovation * missY;
    velocityVariance -= covariance * covariance / innovation;
    covariance *= 1 - positionVariance / innovation;
    positionVariance *= 1 - positionVariance / innovation;

    boolean witnessed = blob.intruding() >= WITNESSING || trail.get(0).vacated(image) >= WITNESSING;
    witnesses = Math.max(0, Math.min(2 * WITNESSES, witnesses + (witnessed ? 1 : -1)));
    double speed = Math.sqrt(velocityX * velocityX + velocityY * velocityY);
    walkedSeconds = speed > STOPS && witnessed ? seconds : walkedSeconds;
    moves =
        moves ? seconds - walkedSeconds <= PAUSE_SECONDS : witnesses >= WITNESSES && speed > STARTS;
    trail.add(blob);
    if (trail.size() > TRAIL_SCANS) {
      trail.remove(0);
    }
  }

  double radius() {
    return radius;
  }

  boolean moves() {
    return moves;
  }

  double unseenSeconds(double now) {
    return now - seconds;
  }

  /** Its returns in the last few scans. */
  List<Blob> trail() {
    return trail;
  }

  Mover mover() {
    return new Mover(seconds, x, y, velocityX, velocityY, Math.max(LEAST_RADIUS, radius));
  }
}
