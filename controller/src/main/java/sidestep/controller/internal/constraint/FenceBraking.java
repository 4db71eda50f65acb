package sidestep.controller.internal.constraint;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Graph;
import sidestep.controller.internal.expression.Vectors;
import sidestep.controller.internal.kernel.Formula;
import sidestep.controller.internal.law.Timing;
import sidestep.controller.internal.model.Model;
import sidestep.controller.internal.task.Constraint;
import sidestep.controller.internal.task.Task;

/**
 * The braking check against the fence, and against any bound or constraint on the position. A plan
 * keeps inside those by itself, and a person who drives does not.
 */
public final class FenceBraking {
  /** The share of the robot's size that is kept to spare. A hull also has its sway to allow for. */
  private static final double KEPT_SHARE = 0.05;

  private FenceBraking() {}

  /** Empty if nothing limits the position. */
  public static Optional<Braking.Code> compile(Task task, Supplier<Formula> brake, Timing timing) {
    Model model = task.robot().model();
    List<Expr> position = task.robot().pose().position();
    List<Expr> variables = Vectors.concat(model.states(), model.inputs());
    double size = Math.max(task.robot().footprint().radius(), 2 * task.tolerance().position());
    return task.constraints().stream()
        .map(Constraint::gap)
        .filter(gap -> position.containsAll(Graph.occurring(gap, variables)))
        .reduce(Expr::min)
        .map(gap -> new Surroundings(gap, KEPT_SHARE * size, List.of(position), List.of(), size))
        .map(limits -> Braking.Code.compile(task, limits, brake, timing));
  }
}
