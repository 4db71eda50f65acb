package sidestep.controller.internal.navigation.search;

import sidestep.controller.internal.law.expression.Elementary;

/** A motion at a steady twist, in the body's own axes: a line, an arc or a turn on the spot. */
public record Move(double forward, double left, double turn) {
  public static final Move NONE = new Move(0, 0, 0);

  /** The move that leads from one pose to a near one. */
  public static Move between(Pose from, Pose to) {
    double turn = from.turn(to);
    double cos = Elementary.cos(from.heading() + turn / 2);
    double sin = Elementary.sin(from.heading() + turn / 2);
    double dx = to.x() - from.x();
    double dy = to.y() - from.y();
    return new Move(dx * cos + dy * sin, dy * cos - dx * sin, turn);
  }

  public double length() {
    return Math.sqrt(forward * forward + left * left);
  }

  public Move times(double factor) {
    return new Move(factor * forward, factor * left, factor * turn);
  }

  /**
   * Where it leads. The chord of an arc lies along the mean heading, and is sinc(turn/2) as long.
   */
  public Pose from(Pose start) {
    double chord = Math.abs(turn) < 1e-6 ? 1 : 2 * Elementary.sin(turn / 2) / turn;
    double cos = chord * Elementary.cos(start.heading() + turn / 2);
    double sin = chord * Elementary.sin(start.heading() + turn / 2);
    return new Pose(
        start.x() + forward * cos - left * sin,
        start.y() + forward * sin + left * cos,
        start.z(),
        start.heading() + turn);
  }
}
