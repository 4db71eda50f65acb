package sidestep.controller.internal.model;

import java.util.Collections;
import java.util.List;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Graph;
import sidestep.controller.internal.expression.Vectors;

/**
 * J = ∫ (l(x, t) + ½ Σ eⱼ uⱼ²) dt + m(x, t).
 *
 * @param running l
 * @param terminal m
 * @param effort e, an entry for each input
 */
public record Cost(Expr running, Expr terminal, List<Double> effort) {
  public Cost {
    effort = List.copyOf(effort);
  }

  public Cost withoutEffort() {
    return withoutEffort(running, terminal, effort.size());
  }

  public static Cost withoutEffort(Expr running, Expr terminal, int inputs) {
    return new Cost(running, terminal, Collections.nCopies(inputs, 0.0));
  }

  public Cost plusRunning(Expr penalty) {
    return new Cost(running.plus(penalty), terminal, effort);
  }

  public Cost withEffort(List<Double> weights) {
    return new Cost(running, terminal, weights);
  }

  /** ½ Σ eⱼ uⱼ². */
  public Expr effortRate(List<Expr> inputs) {
    return Vectors.sum(
        Vectors.of(inputs.size(), j -> inputs.get(j).squared().times(effort.get(j) / 2)));
  }

  /** With each of some variables replaced by its partner. */
  public Cost substituting(List<Expr> from, List<Expr> to) {
    return new Cost(
        Graph.substitute(running, from, to), Graph.substitute(terminal, from, to), effort);
  }
}
