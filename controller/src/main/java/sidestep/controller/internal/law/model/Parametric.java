package sidestep.controller.internal.law.model;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;

/**
 * A model with its parameters left as symbols, so that they can be estimated.
 *
 * @param values what the model takes each of the {@code parameters} to be
 */
public record Parametric(Model model, List<Expr> parameters, List<Double> values) {
  public Parametric {
    parameters = List.copyOf(parameters);
    values = List.copyOf(values);
  }

  /** A model that has no parameters. */
  public static Parametric of(Model model) {
    return new Parametric(model, List.of(), List.of());
  }

  public Parametric with(UnaryOperator<Model> change) {
    return new Parametric(change.apply(model), parameters, values);
  }

  /**
   * The parameters that a run can learn, up to a number. An exponent is left alone, since a power
   * of a negative number has no derivative in it. A push on the states stands in for one that is 0.
   */
  public List<Expr> learnable(int most) {
    Set<Expr> used = Graph.nodes(model.rates());
    Set<Expr> inExponents =
        Graph.nodes(
            used.stream()
                .filter(node -> node.op() == Op.POW)
                .map(node -> node.operand(1))
                .toList());
    return parameters.stream()
        .filter(each -> used.contains(each) && !inExponents.contains(each) && value(each) != 0)
        .limit(most)
        .toList();
  }

  /** The model with some parameters multiplied by factors, and the rest at their values. */
  public Model scaled(List<Expr> some, List<Expr> factors) {
    List<Expr> to =
        parameters.stream()
            .map(
                each ->
                    (some.contains(each) ? factors.get(some.indexOf(each)) : Expr.ONE)
                        .times(value(each)))
            .toList();
    return model.withRates(Graph.substitute(model.rates(), parameters, to));
  }

  private double value(Expr parameter) {
    return values.get(parameters.indexOf(parameter));
  }
}
