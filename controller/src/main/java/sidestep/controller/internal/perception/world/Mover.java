package sidestep.controller.internal.perception.world;

/**
 * A thing that the lidar has seen to move, as a disc that is taken to keep its velocity.
 *
 * @param seconds when it was at (x, y)
 * @param closed the width of the floor beside its course that the robot is not to pass on: to its
 *     left, or below zero to its right
 * @param widestMargin that there is room to leave it on its other side
 */
public record Mover(
    double seconds,
    double x,
    double y,
    double velocityX,
    double velocityY,
    double radius,
    double closed,
    double widestMargin) {
  /** How fast a recorded pedestrian typically leaves a straight line, in m/s. */
  private static final double DOUBT_SPEED = 0.12;

  /** One that may be passed on either side. */
  public Mover(
      double seconds, double x, double y, double velocityX, double velocityY, double radius) {
    this(seconds, x, y, velocityX, velocityY, radius, 0, Double.POSITIVE_INFINITY);
  }

  public Mover closing(double gap, double margin) {
    return new Mover(seconds, x, y, velocityX, velocityY, radius, gap, margin);
  }

  public double speed() {
    return Math.sqrt(velocityX * velocityX + velocityY * velocityY);
  }

  public double xAt(double time) {
    return x + velocityX * (time - seconds);
  }

  public double yAt(double time) {
    return y + velocityY * (time - seconds);
  }

  public double doubtAt(double time) {
    return DOUBT_SPEED * Math.max(0, time - seconds);
  }

  /** How far a point is to the left of the line that it moves along. */
  public double leftOfCourse(double pointX, double pointY) {
    return ((pointY - y) * velocityX - (pointX - x) * velocityY) / speed();
  }

  /** From a point to its rim at a time; below zero inside. */
  public double gap(double pointX, double pointY, double time) {
    double dx = pointX - xAt(time);
    double dy = pointY - yAt(time);
    return Math.sqrt(dx * dx + dy * dy) - radius;
  }
}
