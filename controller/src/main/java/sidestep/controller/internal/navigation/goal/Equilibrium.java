package sidestep.controller.internal.navigation.goal;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.FiniteCheck;

/**
 * The state and input in which a system stays at its goal, or the nearest to that.
 *
 * @param pinned the states that have one value there: the goal's own, and those that follow from
 *     them
 * @param found whether the rates that matter are zero
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Equilibrium(double[] state, double[] input, List<Expr> pinned, boolean found) {
  private static final int ITERATIONS = 100;
  private static final int GUESSES = 8;

  /** The goal's own states give way this much less readily than the others. */
  private static final double STIFF = 1e-4;

  private static final double CONVERGED = 1e-9;

  /** Newton's method from a few seeded guesses. Free states begin as they are at the start. */
  static Equilibrium find(Model model, Goal goal, double[] start) {
    Solver solver = new Solver(model, goal);
    double[] wanted =
        IntStream.range(0, start.length)
            .mapToDouble(
                i ->
                    goal.has(model.states().get(i))
                        ? goal.target(model.states().get(i)).value()
                        : start[i])
            .toArray();
    Random random = new Random(0);
    Equilibrium best =
        solver.solve(
            wanted, model.limits().stream().mapToDouble(range -> range.clamp(0)).toArray());
    for (int guess = 1; guess < GUESSES && solver.moved(best, wanted) > 0; guess++) {
      // Newton's method cannot leave a start at which a rate has no slope, as √h has none at 0.
      double[] first = wanted.clone();
      for (int i = 0; i < first.length && !best.found && guess > GUESSES / 2; i++) {
        first[i] +=
            goal.has(model.states().get(i))
                ? 0
                : (guess % 2 == 0 ? -1 : 1) * random.nextDouble() * (1 + Math.abs(first[i]));
      }
      Equilibrium next =
          solver.solve(
              first,
              model.limits().stream()
                  .mapToDouble(
                      range ->
                          range.lower() + random.nextDouble() * (range.upper() - range.lower()))
                  .toArray());
      best = solver.moved(next, wanted) < solver.moved(best, wanted) / 2 ? next : best;
    }
    return best;
  }

  private static final class Solver {
    final Model model;
    final Goal goal;
    final int states;

    /** The goal's states, and all that their rates depend on in the end. */
    final List<Expr> relevant;

    final Formula formula;

    /** How readily each state, and then each input, is moved. */
    final double[] ease;

    Solver(Model model, Goal goal) {
      this.model = model;
      this.goal = goal;
      states = model.states().size();
      relevant = new ArrayList<>(goal.targets().keySet());
      List<Expr> rates = new ArrayList<>();
      for (int i = 0; i < relevant.size(); i++) {
        rates.add(model.rates().get(model.states().indexOf(relevant.get(i))));
        Graph.occurring(rates.get(i), model.states()).stream()
            .filter(each -> !relevant.contains(each))
            .forEach(relevant::add);
      }
      List<Expr> z = Vectors.concat(model.states(), model.inputs());
      Calculus calculus = new Calculus();
      formula =
          Formula.compile(
                  model.states(),
                  model.inputs(),
                  Vectors.concat(
                      rates,
                      rates.stream().flatMap(f -> calculus.gradient(f, z).stream()).toList()))
              .get();
      ease =
          DoubleStream.concat(
                  model.states().stream().mapToDouble(each -> goal.has(each) ? STIFF : 1),
                  model.limits().stream().mapToDouble(range -> range.upper() - range.lower()))
              .toArray();
    }

    /** How far a solution's goal states are from those wanted; infinite if it is none. */
    double moved(Equilibrium solution, double[] wanted) {
      double most =
          IntStream.range(0, states)
              .filter(i -> goal.has(model.states().get(i)))
              .mapToDouble(i -> Math.abs(solution.state[i] - wanted[i]) / (1 + Math.abs(wanted[i])))
              .max()
              .orElse(0);
      return !solution.found ? Double.POSITIVE_INFINITY : most < 1e-6 ? 0 : most;
    }

    Equilibrium solve(double[] firstState, double[] input) {
      double[] state = firstState.clone();
      for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        double[] values = formula.at(0, state, input);
        if (!FiniteCheck.isFinite(values)) {
          break;
        }
        SimpleMatrix slopes = new SimpleMatrix(relevant.size(), ease.length);
        SimpleMatrix rates = new SimpleMatrix(relevant.size(), 1);
        linearise(values, slopes, rates);
        if (rates.elementMaxAbs() < CONVERGED) {
          return new Equilibrium(state, input, pinned(slopes), true);
        }
        SimpleMatrix change = change(slopes, rates, input);
        // No step is longer than an input's range, or than one unit of a state and its size.
        double longest = 1;
        for (int i = 0; i < ease.length; i++) {
          longest =
              Math.max(
                  longest,
                  Math.abs(change.get(i)) * (i < states ? ease[i] / (1 + Math.abs(state[i])) : 1));
        }
        for (int i = 0; i < states; i++) {
          state[i] += change.get(i) * ease[i] / longest;
        }
        for (int j = 0; j < input.length; j++) {
          input[j] =
              model
                  .limits()
                  .get(j)
                  .clamp(input[j] + change.get(states + j) * ease[states + j] / longest);
        }
      }
      return new Equilibrium(firstState, input, List.of(), false);
    }

    /** Scales each rate by how much it can be moved, so that units do not matter. */
    void linearise(double[] values, SimpleMatrix slopes, SimpleMatrix rates) {
      for (int row = 0; row < relevant.size(); row++) {
        int first = relevant.size() + row * ease.length;
        double size =
            IntStream.range(0, ease.length)
                .mapToDouble(i -> Math.abs(values[first + i]) * (i < states ? 1 : ease[i]))
                .sum();
        rates.set(row, size > 0 ? values[row] / size : values[row]);
        for (int i = 0; size > 0 && i < ease.length; i++) {
          slopes.set(row, i, values[first + i] * ease[i] / size);
        }
      }
    }

    /** The least step that zeroes the linearised rates, with no input pushed past its limit. */
    SimpleMatrix change(SimpleMatrix slopes, SimpleMatrix rates, double[] input) {
      SimpleMatrix change = slopes.pseudoInverse().mult(rates).negative();
      for (int j = 0; j < input.length; j++) {
        double push = change.get(states + j);
        Limits limits = model.limits().get(j);
        if ((push > 1e-12 && input[j] == limits.upper())
            || (push < -1e-12 && input[j] == limits.lower())) {
          slopes.setColumn(states + j, new SimpleMatrix(relevant.size(), 1));
          return change(slopes, rates, input);
        }
      }
      return change;
    }

    /** A free state is pinned if no change that keeps the rates at zero can move it. */
    List<Expr> pinned(SimpleMatrix slopes) {
      for (int i = 0; i < states; i++) {
        if (goal.has(model.states().get(i))) {
          slopes.setColumn(i, new SimpleMatrix(relevant.size(), 1));
        }
      }
      SimpleMatrix seen = slopes.pseudoInverse().mult(slopes);
      return IntStream.range(0, states)
          .filter(i -> goal.has(model.states().get(i)) || seen.get(i, i) > 1 - 1e-6)
          .mapToObj(model.states()::get)
          .toList();
    }
  }
}
