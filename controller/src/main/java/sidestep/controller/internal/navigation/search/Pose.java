package sidestep.controller.internal.navigation.search;

import sidestep.controller.internal.law.expression.Elementary;

/** A place and the way that a body faces there. On a floor, z is 0. */
public record Pose(double x, double y, double z, double heading) {
  public double distance(Pose other) {
    double level = levelDistance(other);
    return Math.sqrt(level * level + (other.z - z) * (other.z - z));
  }

  /** The distance as seen from above. */
  public double levelDistance(Pose other) {
    return Math.sqrt((other.x - x) * (other.x - x) + (other.y - y) * (other.y - y));
  }

  /** The heading that points at another place. */
  public double bearing(Pose other) {
    return Elementary.atan2(other.y - y, other.x - x);
  }

  /** The shorter turn to another's heading. */
  public double turn(Pose other) {
    return Elementary.wrap(other.heading - heading);
  }

  public Pose facing(double other) {
    return new Pose(x, y, z, other);
  }

  Pose at(double otherX, double otherY) {
    return new Pose(otherX, otherY, z, heading);
  }

  public Pose ahead(double length) {
    return at(x + length * Elementary.cos(heading), y + length * Elementary.sin(heading));
  }

  /** A share of the way along the straight line to another place, with this heading. */
  public Pose toward(Pose other, double share) {
    return new Pose(
        x + share * (other.x - x), y + share * (other.y - y), z + share * (other.z - z), heading);
  }

  /** The distance from the straight line between two places. */
  public double distance(Pose a, Pose b) {
    double along = (x - a.x) * (b.x - a.x) + (y - a.y) * (b.y - a.y) + (z - a.z) * (b.z - a.z);
    double length = a.distance(b);
    return distance(
        a.toward(b, length > 0 ? Math.max(0, Math.min(1, along / length / length)) : 0));
  }
}
