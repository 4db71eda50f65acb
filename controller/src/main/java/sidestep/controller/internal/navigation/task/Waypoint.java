package sidestep.controller.internal.navigation.task;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Tolerance;

/**
 * A place to go to.
 *
 * @param position a value for each of the robot's coordinates; NaN leaves one free
 * @param attitude a heading or a quaternion; empty leaves it free
 * @param radius how near a robot must pass; 0 if it must come to rest within the tolerances
 * @param pace on the way to it
 * @param loose whether it is a point of a line to follow, which need not itself be touched
 */
public record Waypoint(
    List<Double> position, List<Double> attitude, double radius, Pace pace, boolean loose) {
  public Waypoint {
    position = List.copyOf(position);
    attitude = List.copyOf(attitude);
  }

  /** A place to stop at. */
  public Waypoint(List<Double> position, List<Double> attitude, Pace pace) {
    this(position, attitude, 0, pace, false);
  }

  /** How near counts as passing, when the user does not say. */
  public static double usualRadius(Tolerance tolerance, double robotRadius) {
    return Math.max(2 * tolerance.position(), robotRadius / 2);
  }

  public boolean isStop() {
    return radius == 0;
  }

  /** One of its coordinates. One that it leaves free is wanted wherever it {@code is}. */
  public double coordinate(int axis, double is) {
    double wanted = position.get(axis);
    return Double.isNaN(wanted) ? is : wanted;
  }

  /** Whether it says where to be on a map. */
  public boolean isOnFloor() {
    return position.size() >= 2 && !position.get(0).isNaN() && !position.get(1).isNaN();
  }

  /** A goal that does not move, as a place to stop at. */
  public static Waypoint at(Goal goal, PoseStates pose, Pace pace) {
    return new Waypoint(
        pose.position().stream()
            .map(axis -> goal.has(axis) ? goal.target(axis).value() : Double.NaN)
            .toList(),
        pose.attitude().stream().filter(goal::has).map(part -> goal.target(part).value()).toList(),
        pace);
  }

  public Goal goal(PoseStates pose) {
    List<Expr> states = pose.all();
    List<Double> values = Stream.concat(position.stream(), attitude.stream()).toList();
    Map<Expr, Expr> targets = new LinkedHashMap<>();
    IntStream.range(0, values.size())
        .filter(i -> !values.get(i).isNaN())
        .forEach(i -> targets.put(states.get(i), Expr.constant(values.get(i))));
    return new Goal(targets);
  }

  public Waypoint movedTo(double x, double y) {
    return new Waypoint(
        Stream.concat(Stream.of(x, y), position.stream().skip(2)).toList(),
        attitude,
        radius,
        pace,
        loose);
  }

  public Waypoint withRadius(double other) {
    return new Waypoint(position, attitude, other, pace, loose);
  }

  /** As {@code equals}, but it allocates nothing. */
  public boolean isSame(Waypoint other) {
    return isSame(position, other.position)
        && isSame(attitude, other.attitude)
        && pace.speed() == other.pace.speed()
        && pace.reverse() == other.pace.reverse();
  }

  private static boolean isSame(List<Double> a, List<Double> b) {
    boolean same = a.size() == b.size();
    for (int i = 0; same && i < a.size(); i++) {
      same = a.get(i).equals(b.get(i));
    }
    return same;
  }
}
