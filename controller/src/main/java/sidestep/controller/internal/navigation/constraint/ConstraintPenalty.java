package sidestep.controller.internal.navigation.constraint;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.navigation.task.Constraint;

/**
 * The cost of coming near a constraint: weight·depth² a second. The depth is 0 a little inside the
 * constraint and 1 where it breaks. Nobody guesses the weight: {@link ConstraintWeight} raises it
 * until the plan keeps the depth under 1.
 */
public record ConstraintPenalty(List<Expr> depths, double weight) {
  /** The share of a constraint's scale over which the depth goes from 0 to 1. */
  static final double MARGIN = 0.04;

  /** The least share of that margin, which is left beside a goal that is on the constraint. */
  private static final double NARROWEST = 0.1;

  /** The penalty begins no nearer than each goal, so that it never pushes a robot off one. */
  public static ConstraintPenalty of(
      List<Constraint> constraints, Model model, Goal goal, double weight) {
    List<Expr> free = Vectors.concat(model.states(), model.inputs());
    List<Expr> targets = model.states().stream().map(goal::target).toList();
    List<Expr> depths = new ArrayList<>();
    for (Constraint each : constraints) {
      Expr usual = Expr.constant(MARGIN * each.scale());
      Expr atGoal = Graph.substitute(each.gap(), model.states(), targets);
      Expr margin =
          Graph.occurring(atGoal, free).isEmpty() ? Expr.of(Op.ABS, atGoal).min(usual) : usual;
      Expr width = margin.max(usual.times(NARROWEST));
      depths.add(margin.minus(each.gap()).times(Expr.ONE.over(width)));
    }
    return new ConstraintPenalty(depths, weight);
  }

  /** A task's obstacles and map as constraints, for a robot that braking cannot keep off them. */
  public static List<Constraint> ofObstacles(Avoidance avoidance) {
    return avoidance.hazards().stream()
        .flatMap(
            hazard ->
                hazard.clearances().stream()
                    .map(
                        gap ->
                            new Constraint(
                                "",
                                gap.minus(avoidance.kept()),
                                hazard.margin() / 2 / MARGIN,
                                0,
                                "")))
        .toList();
  }

  public boolean isEmpty() {
    return depths.isEmpty();
  }

  public Expr rate() {
    return Vectors.sum(depths.stream().map(depth -> depth.max(Expr.ZERO).squared()).toList())
        .times(presentWeight());
  }

  /** The Gauss-Newton curvature of {@link #rate}. */
  public List<Curvature.Square> squares() {
    return depths.stream()
        .map(
            depth ->
                new Curvature.Square(
                    Expr.of(Op.BELOW, Expr.ZERO, depth).times(presentWeight().times(2)), depth))
        .toList();
  }

  /** Compiles the greatest depth, which is at least 0. */
  public Supplier<Formula> compileDeepest(Model model) {
    return Formula.compile(
        model.states(), model.inputs(), List.of(depths.stream().reduce(Expr.ZERO, Expr::max)));
  }

  private Expr presentWeight() {
    return Adaptive.factor(Adaptive.CONSTRAINT_WEIGHT).times(weight);
  }
}
