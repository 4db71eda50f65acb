package sidestep.controller.internal.perception.matching;

import sidestep.controller.internal.law.expression.Elementary;

/** One beam of a {@link PointCloud} at a time, in the world's axes. A workspace. */
public final class Ray {
  /** The cosine by which a surfel may be turned away from a ray and still be struck. */
  private static final double GRAZING = 0.05;

  /** The least cosine between a return's normal and its surfel's. */
  private static final double ALIKE = 0.6;

  public double fromX;
  public double fromY;
  public double directionX;
  public double directionY;
  public double endX;
  public double endY;
  public double range;
  public double normalX;
  public double normalY;
  public boolean onLine;

  private double x;
  private double y;
  private double cos;
  private double sin;

  /** Sets the robot's pose for the beams that follow. */
  public void place(double poseX, double poseY, double heading) {
    x = poseX;
    y = poseY;
    cos = Elementary.cos(heading);
    sin = Elementary.sin(heading);
  }

  public void aim(PointCloud scan, int i) {
    range = scan.range[i];
    fromX = x + cos * scan.fromX[i] - sin * scan.fromY[i];
    fromY = y + sin * scan.fromX[i] + cos * scan.fromY[i];
    endX = x + cos * scan.endX[i] - sin * scan.endY[i];
    endY = y + sin * scan.endX[i] + cos * scan.endY[i];
    directionX = (endX - fromX) / range;
    directionY = (endY - fromY) / range;
    normalX = cos * scan.normalX[i] - sin * scan.normalY[i];
    normalY = sin * scan.normalX[i] + cos * scan.normalY[i];
    onLine = scan.onLine[i];
  }

  /** Aims from the middle of the robot. */
  void aim(double bearing, double length) {
    range = length;
    fromX = x;
    fromY = y;
    directionX = cos * Elementary.cos(bearing) - sin * Elementary.sin(bearing);
    directionY = sin * Elementary.cos(bearing) + cos * Elementary.sin(bearing);
    endX = x + length * directionX;
    endY = y + length * directionY;
  }

  /** Whether a surfel is turned so that it could be what this ray struck. */
  boolean mayStrike(Surfel surfel) {
    return surfel.facing(directionX, directionY) < GRAZING
        && (!onLine || surfel.facing(normalX, normalY) > ALIKE);
  }

  /** How fast the ray's end moves along a unit vector as the robot turns. */
  double lever(double unitX, double unitY) {
    return (endX - x) * unitY - (endY - y) * unitX;
  }

  /** How far along the ray a surfel's centre lies. */
  public double along(Surfel surfel) {
    return (surfel.x - fromX) * directionX + (surfel.y - fromY) * directionY;
  }

  /** By how much the ray misses a surfel's centre. */
  public double beside(Surfel surfel) {
    return Math.abs((surfel.y - fromY) * directionX - (surfel.x - fromX) * directionY);
  }
}
