package sidestep.controller.internal.law.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;

/**
 * A system ẋ = f(x, u) with a box on u. It is affine if f = g(x) + h(x)·u.
 *
 * @param rates f, an entry for each state
 * @param limits an entry for each input
 */
public record Model(List<Expr> states, List<Expr> inputs, List<Expr> rates, List<Limits> limits) {
  public Model {
    states = List.copyOf(states);
    inputs = List.copyOf(inputs);
    rates = List.copyOf(rates);
    limits = List.copyOf(limits);
    if (rates.size() != states.size() || limits.size() != inputs.size()) {
      throw new IllegalArgumentException("give each state a rate and each input its limits");
    }
  }

  public static Builder builder() {
    return new Builder();
  }

  public boolean isAffine() {
    return rates.stream().allMatch(rate -> isAffine(rate, inputs));
  }

  /** Whether each input enters only as a multiple of something that holds no input. */
  public static boolean isAffine(Expr rate, List<Expr> inputs) {
    Map<Expr, Integer> degree = new HashMap<>();
    inputs.forEach(input -> degree.put(input, 1));
    Graph.walk(rate, degree::containsKey, node -> degree.put(node, degree(node, degree)));
    return requireNonNull(degree.get(rate)) <= 1;
  }

  /** The degree in the inputs, where 2 stands for anything that is not affine. */
  private static int degree(Expr node, Map<Expr, Integer> known) {
    int[] operands = node.operands().stream().mapToInt(known::get).toArray();
    int most = Arrays.stream(operands).max().orElse(0);
    return switch (node.op()) {
      case ADD, SUBTRACT, NEGATE -> most;
      case MULTIPLY -> Math.min(2, operands[0] + operands[1]);
      case DIVIDE -> operands[1] == 0 ? most : 2;
      default -> most == 0 ? 0 : 2;
    };
  }

  /** How fast a function of the states changes. */
  public Expr rateOf(Expr value, Calculus calculus) {
    return Vectors.dot(calculus.gradient(value, states), rates);
  }

  public Model withRates(List<Expr> others) {
    return new Model(states, inputs, others, limits);
  }

  /** g: the rates at zero input. */
  public List<Expr> drift() {
    return Graph.substitute(rates, inputs, Collections.nCopies(inputs.size(), Expr.ZERO));
  }

  /** Whether zero input is allowed, and leaves the system where it is. */
  public boolean restsWithoutInput() {
    return drift().stream().allMatch(rate -> rate.is(0))
        && limits.stream().allMatch(range -> range.clamp(0) == 0);
  }

  public List<String> stateNames() {
    return states.stream().map(Expr::name).toList();
  }

  public List<String> inputNames() {
    return inputs.stream().map(Expr::name).toList();
  }

  public double[] lower() {
    return limits.stream().mapToDouble(Limits::lower).toArray();
  }

  public double[] upper() {
    return limits.stream().mapToDouble(Limits::upper).toArray();
  }

  /** Lets a model read like its equations. States and inputs keep the order they are given in. */
  public static final class Builder {
    private final List<Expr> states = new ArrayList<>();
    private final List<Expr> inputs = new ArrayList<>();
    private final List<Expr> rates = new ArrayList<>();
    private final List<Limits> limits = new ArrayList<>();

    private Builder() {}

    public Builder input(Expr input, Limits range) {
      inputs.add(input);
      limits.add(range);
      return this;
    }

    public Builder rate(Expr state, Expr rate) {
      states.add(state);
      rates.add(rate);
      return this;
    }

    public Builder rates(List<Expr> moreStates, List<Expr> theirRates) {
      states.addAll(moreStates);
      rates.addAll(theirRates);
      return this;
    }

    public Model build() {
      return new Model(states, inputs, rates, limits);
    }
  }
}
