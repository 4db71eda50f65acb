package sidestep.controller.internal.law.model;

import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;

/**
 * J = ∫ (l(x, u, t) + ½ Σ eⱼ (uⱼ − ūⱼ)²) dt + m(x, t).
 *
 * @param running l
 * @param terminal m
 * @param effort e, an entry for each input
 * @param trimmed whether ū is the run's {@link Adaptive#TRIM}, and not 0
 */
public record Cost(Expr running, Expr terminal, List<Double> effort, boolean trimmed) {
  public Cost {
    effort = List.copyOf(effort);
  }

  public Cost(Expr running, Expr terminal, List<Double> effort) {
    this(running, terminal, effort, false);
  }

  public Cost withTrim() {
    return new Cost(running, terminal, effort, true);
  }

  public Cost withoutEffort() {
    return withoutEffort(running, terminal, effort.size());
  }

  public static Cost withoutEffort(Expr running, Expr terminal, int inputs) {
    return new Cost(running, terminal, Collections.nCopies(inputs, 0.0));
  }

  public Cost plusRunning(Expr penalty) {
    return new Cost(running.plus(penalty), terminal, effort, trimmed);
  }

  public Cost withEffort(List<Double> weights) {
    return new Cost(running, terminal, weights, trimmed);
  }

  /** ½ Σ eⱼ (uⱼ − ūⱼ)². */
  public Expr effortRate(List<Expr> inputs) {
    List<Expr> extra = trimmed ? Vectors.minus(inputs, Adaptive.trim(inputs.size())) : inputs;
    return Vectors.sum(
        Vectors.of(inputs.size(), j -> extra.get(j).squared().times(effort.get(j) / 2)));
  }

  /** Compiles the size of a second's cost in a state, at full input and without its effort. */
  public Supplier<Formula> compileRate(Model model, double horizon) {
    Expr perSecond = running.abs().plus(terminal.abs().over(horizon));
    List<Expr> full = Vectors.constants(model.upper());
    return Formula.compile(
        model.states(), List.of(), Graph.substitute(List.of(perSecond), model.inputs(), full));
  }

  /** With each of some variables replaced by its partner. */
  public Cost substituting(List<Expr> from, List<Expr> to) {
    return new Cost(
        Graph.substitute(running, from, to), Graph.substitute(terminal, from, to), effort, trimmed);
  }
}
