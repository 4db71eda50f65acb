package sidestep.controller.internal.localisation;

import sidestep.controller.internal.expression.Elementary;
import sidestep.controller.internal.scan.Beams;

/** One beam at a time, in the world's axes. A workspace. */
final class Ray {
  double fromX;
  double fromY;
  double directionX;
  double directionY;
  double endX;
  double endY;
  double range;

  private double x;
  private double y;
  private double cos;
  private double sin;

  /** Sets the robot's pose for the beams that follow. */
  void place(double poseX, double poseY, double heading) {
    x = poseX;
    y = poseY;
    cos = Elementary.cos(heading);
    sin = Elementary.sin(heading);
  }

  void aim(Beams beams, int beam) {
    double originX = beams.x(beam, 0);
    double originY = beams.y(beam, 0);
    double alongX = beams.x(beam, 1) - originX;
    double alongY = beams.y(beam, 1) - originY;
    range = beams.range(beam);
    fromX = x + cos * originX - sin * originY;
    fromY = y + sin * originX + cos * originY;
    directionX = cos * alongX - sin * alongY;
    directionY = sin * alongX + cos * alongY;
    endX = fromX + range * directionX;
    endY = fromY + range * directionY;
  }

  /** How far along the ray a surfel's centre lies. */
  double along(Surfel surfel) {
    return (surfel.x - fromX) * directionX + (surfel.y - fromY) * directionY;
  }

  /** By how much the ray misses a surfel's centre. */
  double beside(Surfel surfel) {
    return Math.abs((surfel.y - fromY) * directionX - (surfel.x - fromX) * directionY);
  }
}
