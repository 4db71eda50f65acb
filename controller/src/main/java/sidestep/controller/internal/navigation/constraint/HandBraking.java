package sidestep.controller.internal.navigation.constraint;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.task.Constraint;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.world.Disc;

/**
 * The braking checks that a person's command passes before the one that every command does. A plan
 * keeps inside the fence and the constraints, and off the obstacles in a current, by itself. A
 * person may not.
 */
public final class HandBraking {
  // The shares of the robot's size that are kept to spare. A hull sways, however it is held.
  private static final double KEPT_ON_LAND = 0.05;
  private static final double KEPT_IN_WATER = 0.5;

  /** The share of its scale that is kept to spare of a constraint that is not on the pose. */
  private static final double KEPT_OF_SCALE = 0.02;

  /** In metres a second. An estimate of so slow a current does not tell which way it sets. */
  private static final double SLACK_WATER = 0.02;

  /**
   * One of the checks.
   *
   * @param onInputs whether it limits the commands themselves, which no motor's lag softens
   */
  public record Check(Braking.Code code, boolean onInputs) {
    public Law around(Law law, Plant plant, double[] parameters, Braking.Alarm alarm) {

      return new Braking(law, code, onInputs ? plant.prompt() : plant, parameters, alarm);
    }
  }

  private HandBraking() {}

  /**
   * One check for the limits on where the robot is, one for those on its other states, and one for
   * those on its inputs. For a hull, one for the obstacles too: these brake to rest over the
   * ground, and the usual one only in the water.
   *
   * @param kept the gap that the usual check keeps to the obstacles
   */
  public static List<Check> compile(Task task, HandControl control, double kept, Timing timing) {
    Supplier<Formula> brake = overGround(task.robot(), control);
    Supplier<Formula> rest = toRest(task.robot(), control);
    boolean afloat = !task.robot().vehicle().current().isEmpty();
    double size = Math.max(task.robot().footprint().radius(), 2 * task.tolerance().position());
    double spare = size * (afloat ? KEPT_IN_WATER : KEPT_ON_LAND);

    Map<Subject, List<Constraint>> limits =
        task.constraints().stream()
            // The hand control keeps the tilt by itself, since its braking would tip the hull too.
            .filter(each -> Double.isInfinite(each.maxTilt()))
            .collect(
                Collectors.groupingBy(
                    each -> subject(each, task.robot()), TreeMap::new, Collectors.toList()));
    List<Check> checks = new ArrayList<>();
    limits.forEach(
        (subject, group) -> {
          Surroundings room =
              subject == Subject.PLACE
                  ? new Surroundings(
                      least(group, Constraint::gap),
                      spare,
                      task.robot().footprint().discs().stream().map(Disc::centre).toList(),
                      List.of(),
                      size)
                  : new Surroundings(
                      least(group, each -> each.gap().over(each.scale())),
                      KEPT_OF_SCALE,
                      List.of(),
                      List.of(),
                      1);
          checks.add(
              new Check(
                  Braking.Code.compile(task, room, subject == Subject.PLACE ? rest : brake, timing),
                  subject == Subject.INPUTS));
        });
    if (afloat && task.world().isCluttered()) {
      checks.add(
          new Check(
              Braking.Code.compile(task, Surroundings.of(task, kept + spare), rest, timing),
              false));
    }
    return checks;
  }

  /**
   * The inputs that stop a robot over the ground, and not only in the water, as far as it faces.
   */
  static Supplier<Formula> overGround(Robot robot, HandControl control) {
    return turning(robot, control, Expr.ZERO);
  }

  /**
   * The inputs that keep a robot in one place for good. A hull with no thrust to its side rests
   * only with its keel along the current, so it turns its nearer end into that.
   */
  static Supplier<Formula> toRest(Robot robot, HandControl control) {
    List<Expr> current = robot.vehicle().current();
    if (current.isEmpty() || control.reach(HandControl.SIDEWAYS) > 0) {
      return overGround(robot, control);
    }
    Expr heading = robot.pose().heading();
    Expr ahead = current.get(0).times(heading.cos()).plus(current.get(1).times(heading.sin()));
    Expr left = current.get(1).times(heading.cos()).minus(current.get(0).times(heading.sin()));
    Expr sine = left.over(Vectors.norm(List.of(ahead, left)).plus(SLACK_WATER));
    Expr nearerEnd = ahead.over(ahead.abs().plus(SLACK_WATER / 10));
    return turning(robot, control, sine.times(nearerEnd).times(control.reach(HandControl.TURN)));
  }

  private static Supplier<Formula> turning(Robot robot, HandControl control, Expr rate) {
    List<Expr> twist = List.of(Expr.ZERO, Expr.ZERO, Expr.ZERO, rate);
    return Formula.compile(
        robot.model().states(),
        robot.model().inputs(),
        Graph.substitute(control.inputs(), HandControl.TWIST, twist));
  }

  /** What a constraint limits, in the order of the checks. The later has the last word. */
  private enum Subject {
    INPUTS,
    OTHER_STATES,
    PLACE
  }

  private static Subject subject(Constraint constraint, Robot robot) {
    Expr gap = constraint.gap();
    if (!Graph.occurring(gap, robot.model().inputs()).isEmpty()) {
      return Subject.INPUTS;
    }
    boolean placed =
        !Graph.occurring(gap, robot.pose().position()).isEmpty()
            && robot.pose().all().containsAll(Graph.occurring(gap, robot.model().states()));
    return placed ? Subject.PLACE : Subject.OTHER_STATES;
  }

  private static Expr least(List<Constraint> group, Function<Constraint, Expr> gap) {
    return group.stream().map(gap).reduce(Expr::min).orElseThrow();
  }
}
