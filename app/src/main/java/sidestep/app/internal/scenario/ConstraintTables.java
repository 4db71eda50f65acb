package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.navigation.task.Constraint;

/**
 * Reads {@code [robot.bounds]}, {@code [constraints]}, the fence and the limits of the duties into
 * one list.
 */
final class ConstraintTables {
  private static final int MAX_CONSTRAINTS = 100;
  private static final int SAMPLES = 16;

  private final Table root;
  private final RobotTerms robot;
  private final Goal goal;

  ConstraintTables(Table root, RobotTerms robot, Goal goal) {
    this.root = root;
    this.robot = robot;
    this.goal = goal;
  }

  /** Only a robot whose cost is {@code derived} keeps level unless it is told to. */
  List<Constraint> read(boolean derived) {
    List<Constraint> all = new ArrayList<>();
    List<String> states = robot.model().stateNames();
    root.table("robot")
        .table("bounds")
        .allowing(states)
        .entries()
        .forEach(
            (name, value) -> {
              Limits range = robot.range(name, value);
              if (range.lower() == range.upper()) {
                throw value.error("leaves no room; give [low, high], the lower first");
              }
              String complaint =
                  String.format(
                      "%s left its bound of %s to %s",
                      name, Value.plain(range.lower()), Value.plain(range.upper()));
              all.addAll(Constraint.bound(Expr.variable(name), range, complaint));
            });
    Table written = root.table("constraints");
    if (written.entries().size() > MAX_CONSTRAINTS) {
      throw written.error(
          "has over " + MAX_CONSTRAINTS + " constraints; put obstacles into a [map]");
    }
    written
        .entries()
        .forEach(
            (name, value) -> {
              for (Expr gap : gaps(robot.scope().condition(value), value)) {
                Expr atGoal =
                    Graph.substitute(
                        gap,
                        robot.model().states(),
                        robot.model().states().stream().map(goal::target).toList());
                all.add(
                    Constraint.written(
                        name,
                        gap,
                        scale(gap),
                        atGoal.isConstant() ? atGoal.value() : Double.NaN,
                        "the constraint " + name + ", " + value.text() + ", was broken"));
              }
            });
    all.addAll(new FenceTable(root, robot).constraints());
    tilt(derived).ifPresent(all::add);
    root.table("connect")
        .table("duty")
        .allowing("left", "right")
        .entries()
        .forEach(
            (side, value) ->
                all.addAll(Constraint.duty(side + " duty", robot.scope().number(value))));
    return List.copyOf(all);
  }

  /** A goal that leans further than {@code max_tilt} raises the limit. */
  private Optional<Constraint> tilt(boolean derived) {
    PoseStates pose = robot.pose();
    Optional<Value> given = root.table("robot").find("max_tilt");
    if (given.isPresent() && !pose.hasQuaternion()) {
      throw given.get().error("means nothing for a boat, which is taken to stay level; remove it");
    }
    double most =
        given
            .map(v -> v.plausible(Dimension.ANGLE, 0.02, Math.PI))
            .orElse(derived ? robot.vehicle().maxTilt() : Double.POSITIVE_INFINITY);
    Expr atGoal =
        Graph.substitute(
            pose.tilt(), pose.attitude(), pose.attitude().stream().map(goal::target).toList());
    if (!(most < Math.PI) || (goal.hasAttitude(pose) && !atGoal.isConstant())) {
      return Optional.empty();
    }
    double needed = goal.hasAttitude(pose) ? atGoal.value() : 0;
    return Optional.of(Constraint.tilt(pose, needed > most / 2 ? needed + most : most));
  }

  /** b − a for each a ≤ b in a chain, or among several joined by "and". */
  static List<Expr> gaps(Expr condition, Value value) {
    return switch (condition.op()) {
      case UPTO, BELOW -> List.of(condition.operand(1).minus(condition.operand(0)));
      case MULTIPLY, MIN ->
          Vectors.concat(gaps(condition.operand(0), value), gaps(condition.operand(1), value));
      case CONSTANT ->
          throw value.error(
              "does not depend on the robot; compare states or inputs, as in \"x + y <= 2\"");
      default ->
          throw value.error(
              "is not an inequality; write \"a <= b\", and for either of two use min or max");
    };
  }

  /**
   * The most that a gap is, or varies by, on the straight way to the goal and across the inputs.
   */
  private double scale(Expr gap) {
    Model model = robot.model();
    Table start = root.table("start");
    List<Expr> states = model.states();
    double[] from =
        states.stream()
            .mapToDouble(
                x -> start.find(x.name()).map(v -> robot.constant(x.name(), v)).orElse(0.0))
            .toArray();
    List<Expr> variables =
        Vectors.concat(Vectors.concat(states, model.inputs()), List.of(Expr.TIME));
    double[] values = Arrays.copyOf(from, variables.size());
    double[] to =
        states.stream()
            .mapToDouble(x -> Graph.evaluate(goal.target(x), variables, values))
            .toArray();
    DoubleSummaryStatistics seen = new DoubleSummaryStatistics();
    seen.accept(0);
    Random random = new Random(0);
    for (int k = 0; k <= SAMPLES; k++) {
      for (int i = 0; i < from.length; i++) {
        values[i] = from[i] + (to[i] - from[i]) * k / SAMPLES;
      }
      for (int j = 0; j < model.inputs().size(); j++) {
        Limits limits = model.limits().get(j);
        values[from.length + j] =
            k == 0 ? limits.clamp(0) : random.nextBoolean() ? limits.lower() : limits.upper();
      }
      DoubleStream.of(Graph.evaluate(gap, variables, values))
          .filter(Double::isFinite)
          .forEach(seen);
    }
    return seen.getMax() > seen.getMin() ? seen.getMax() - seen.getMin() : 1;
  }
}
