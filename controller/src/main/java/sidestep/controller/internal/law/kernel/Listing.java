package sidestep.controller.internal.law.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.TooLargeException;

/** A program's steps in order, cut into methods that HotSpot is willing to compile. */
final class Listing {
  // A step is at most 26 bytes: two loads from arrays (10), a call (3), a store to a local (4) and
  // a copy to the scratch array (9). HotSpot leaves a method of over 8,000 to the interpreter.
  private static final int STEPS_PER_METHOD = 300;

  /** Computes {@code value}, or if there is a target, stores it there. */
  record Step(Expr value, Program.@Nullable Cell target) {
    List<Expr> uses() {
      return target == null ? value.operands() : List.of(value);
    }
  }

  private final List<Step> steps = new ArrayList<>();
  private final Map<Expr, Integer> lastUse = new HashMap<>();
  private final Expr result;

  Listing(List<Expr> first, Map<Program.Cell, Expr> targets, Expr result) {
    this.result = result;
    Set<Expr> computed = new HashSet<>();
    if (!first.isEmpty()) {
      Set<Expr> needed = new HashSet<>(Graph.nodes(List.copyOf(targets.values())));
      first.stream().filter(needed::contains).forEach(value -> compute(value, computed));
    }
    targets.forEach(
        (target, value) -> {
          compute(value, computed);
          append(new Step(value, target));
        });
    compute(result, computed);
    lastUse.put(result, steps.size());
  }

  private void compute(Expr root, Set<Expr> computed) {
    Graph.walk(
        root,
        node -> node.operands().isEmpty() || computed.contains(node),
        node -> {
          computed.add(node);
          append(new Step(node, null));
        });
  }

  private void append(Step step) {
    step.uses().forEach(used -> lastUse.put(used, steps.size()));
    steps.add(step);
    // The limit also keeps the method that calls all the others short enough to compile.
    if (steps.size() > TooLargeException.LIMIT) {
      throw new TooLargeException();
    }
  }

  int methods() {
    return methodOf(steps.size()) + 1;
  }

  int firstStep(int method) {
    return Math.min(method * STEPS_PER_METHOD, steps.size());
  }

  Step step(int index) {
    return steps.get(index);
  }

  Expr result() {
    return result;
  }

  /** How often a method uses each value. */
  Map<Expr, Integer> uses(int method) {
    Map<Expr, Integer> counts = new HashMap<>();
    for (Step step : steps.subList(firstStep(method), firstStep(method + 1))) {
      step.uses().forEach(used -> counts.merge(used, 1, Integer::sum));
    }
    if (method == methods() - 1) {
      counts.merge(result, 1, Integer::sum);
    }
    return counts;
  }

  boolean isLastUse(Expr value, int step) {
    return requireNonNull(lastUse.get(value)) == step;
  }

  boolean outlives(Expr value, int method) {
    return methodOf(requireNonNull(lastUse.get(value))) > method;
  }

  private static int methodOf(int step) {
    return step / STEPS_PER_METHOD;
  }
}
