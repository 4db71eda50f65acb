package sidestep.controller.internal.perception.world;

/** A thing that the lidar has seen to move, as a disc with a velocity. */
public record Mover(double x, double y, double radius, double velocityX, double velocityY) {
  /** The gap between a point and the strip that it sweeps between two times from now. */
  public double gap(double pointX, double pointY, double fromSeconds, double toSeconds) {
    double dx = pointX - x;
    double dy = pointY - y;
    double nearest =
        (dx * velocityX + dy * velocityY) / (velocityX * velocityX + velocityY * velocityY);
    double time = Math.max(fromSeconds, Math.min(toSeconds, nearest));
    dx -= time * velocityX;
    dy -= time * velocityY;
    return Math.sqrt(dx * dx + dy * dy) - radius;
  }
}
