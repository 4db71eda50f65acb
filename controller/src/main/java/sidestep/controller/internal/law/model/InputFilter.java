package sidestep.controller.internal.law.model;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;

/** First-order filter states between the inputs and the system that they drive. */
public final class InputFilter {
  private InputFilter() {}

  /**
   * Each listed input u gains a state w with ẇ = (u − w)/τ, which takes its place in the equations.
   * The new states come last, named with the suffix.
   */
  public static Model of(Model model, Map<Expr, Double> secondsByInput, String suffix) {
    List<Expr> inputs = model.inputs().stream().filter(secondsByInput::containsKey).toList();
    List<Expr> filtered = inputs.stream().map(u -> Expr.variable(u.name() + suffix)).toList();
    List<Expr> lags =
        Vectors.of(
            inputs.size(),
            j ->
                inputs
                    .get(j)
                    .minus(filtered.get(j))
                    .over(requireNonNull(secondsByInput.get(inputs.get(j)))));
    return new Model(
        Vectors.concat(model.states(), filtered),
        model.inputs(),
        Vectors.concat(Graph.substitute(model.rates(), inputs, filtered), lags),
        model.limits());
  }
}
