package sidestep.controller.internal.navigation.constraint;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.task.Constraint;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.HandControl;

/**
 * The braking checks that a person's command passes before the one that every command does. A plan
 * keeps inside the fence, and off the obstacles in a current, by itself. A person may not.
 */
public final class HandBraking {
  // The shares of the robot's size that are kept to spare. A hull sways, however it is held.
  private static final double KEPT_ON_LAND = 0.05;
  private static final double KEPT_IN_WATER = 0.5;

  private HandBraking() {}

  /**
   * One check for the fence and any bound or constraint on the position. For a hull, one for the
   * obstacles too: these brake to rest over the ground, and the usual one only in the water.
   *
   * @param kept the gap that the usual check keeps to the obstacles
   */
  public static List<Braking.Code> compile(
      Task task, HandControl control, double kept, Timing timing) {
    Model model = task.robot().model();
    List<Expr> still = Collections.nCopies(HandControl.TWIST.size(), Expr.ZERO);
    Supplier<Formula> brake =
        Formula.compile(
            model.states(),
            model.inputs(),
            Graph.substitute(control.inputs(), HandControl.TWIST, still));
    boolean afloat = !task.robot().vehicle().current().isEmpty();
    double size = Math.max(task.robot().footprint().radius(), 2 * task.tolerance().position());
    double spare = size * (afloat ? KEPT_IN_WATER : KEPT_ON_LAND);
    List<Expr> position = task.robot().pose().position();
    List<Expr> variables = Vectors.concat(model.states(), model.inputs());

    List<Surroundings> limits = new ArrayList<>();
    task.constraints().stream()
        .map(Constraint::gap)
        .filter(gap -> position.containsAll(Graph.occurring(gap, variables)))
        .reduce(Expr::min)
        .ifPresent(
            gap -> limits.add(new Surroundings(gap, spare, List.of(position), List.of(), size)));
    if (afloat && task.world().isCluttered()) {
      limits.add(Surroundings.of(task, kept + spare));
    }
    return limits.stream().map(each -> Braking.Code.compile(task, each, brake, timing)).toList();
  }
}
