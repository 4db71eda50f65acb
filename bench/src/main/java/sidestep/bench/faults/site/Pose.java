package sidestep.bench.faults.site;

/** Where something truly is, from above, in SI. */
public record Pose(double x, double y, double heading) {
  /** A pose that is given in this one's axes, in the world's. */
  public Pose then(double ahead, double left, double turn) {
    double cos = Math.cos(heading);
    double sin = Math.sin(heading);
    return new Pose(x + cos * ahead - sin * left, y + sin * ahead + cos * left, heading + turn);
  }

  /** Another pose of the world, in this one's axes. */
  public Pose to(Pose other) {
    double cos = Math.cos(heading);
    double sin = Math.sin(heading);
    double dx = other.x - x;
    double dy = other.y - y;
    return new Pose(
        cos * dx + sin * dy,
        cos * dy - sin * dx,
        Math.IEEEremainder(other.heading - heading, 2 * Math.PI));
  }

  public double distance(Pose other) {
    return Math.hypot(other.x - x, other.y - y);
  }
}
