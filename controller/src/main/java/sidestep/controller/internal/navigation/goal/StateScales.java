package sidestep.controller.internal.navigation.goal;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.costate.RungeKutta;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.plan.FiniteCheck;
import sidestep.controller.internal.navigation.task.Constraint;
import sidestep.controller.internal.navigation.task.Task;

/**
 * How small an error in each state is small, in its own units. It is the tolerance where the task
 * gives one, and otherwise what random inputs move that state by while they move the others by a
 * few tolerances.
 *
 * @param seconds about how long those random inputs took
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record StateScales(double[] tolerances, double seconds) {
  /** With no tolerance at all, this share of the way from the start is small. */
  private static final double SHARE_OF_WAY = 0.02;

  /** Random inputs act until they have moved the typical state by this many tolerances. */
  private static final double EXCURSION = 10;

  /** A state with no tolerance is given this many times the room of those that have one. */
  private static final double LOOSENESS = 3;

  /** Nor is it given more than this share of its bound. */
  private static final double SHARE_OF_BOUND = 0.1;

  private static final int TRIES = 8;
  private static final int STEPS = 32;

  static StateScales of(Task task, Equilibrium goal, double[] start, double period) {
    double[] known = given(task, goal);
    if (Arrays.stream(known).allMatch(Double::isInfinite)) {
      List<Expr> states = task.robot().model().states();
      Arrays.setAll(
          known,
          i -> {
            double way = Math.abs(Graph.evaluate(task.goal().error(states.get(i)), states, start));
            return way > 0 ? SHARE_OF_WAY * way : Double.POSITIVE_INFINITY;
          });
    }
    Model model = task.robot().model();
    List<Expr> end = RungeKutta.endAfterTime(model);
    Formula step = Formula.compile(model.states(), model.inputs(), end).get();
    double seconds = 4 * period;
    double[] moved = excursions(step, model, goal, seconds);
    double[] early = moved;
    while (seconds < task.timeout() / 8 && share(moved, known, 0.5) < EXCURSION) {
      seconds *= 1.5;
      boolean allSmall = share(moved, known, 1) < EXCURSION;
      moved = excursions(step, model, goal, seconds);
      early = allSmall ? moved : early;
    }
    for (int i = 0; i < known.length; i++) {
      if (Double.isInfinite(known[i])) {
        // By the time that the typical state has moved, an unstable one has gone very far.
        double usual = Math.sqrt(early[i] * moved[i]);
        known[i] =
            Math.min(
                usual > 0 ? LOOSENESS * usual / EXCURSION : 1,
                SHARE_OF_BOUND * bound(task, model.states().get(i)));
      }
    }
    return new StateScales(known, seconds);
  }

  private static double bound(Task task, Expr state) {
    return task.constraints().stream()
        .filter(each -> each.name().equals(state.name()))
        .mapToDouble(Constraint::scale)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** A quantile of how far the states that have tolerances have moved, in those. */
  private static double share(double[] moved, double[] known, double quantile) {
    double[] shares =
        IntStream.range(0, known.length)
            .filter(i -> Double.isFinite(known[i]))
            .mapToDouble(i -> moved[i] / known[i])
            .sorted()
            .toArray();
    return shares.length == 0
        ? EXCURSION
        : shares[Math.min(shares.length - 1, (int) (quantile * shares.length))];
  }

  /** Infinite for a state that the arrival test does not look at. */
  private static double[] given(Task task, Equilibrium goal) {
    List<Expr> states = task.robot().model().states();
    PoseStates pose = task.robot().pose();
    if (task.when().isEmpty()) {
      double turn = task.tolerance().heading() / (pose.hasQuaternion() ? 2 : 1);
      return states.stream()
          .mapToDouble(
              each ->
                  !task.goal().has(each)
                      ? Double.POSITIVE_INFINITY
                      : pose.attitude().contains(each) ? turn : task.tolerance().position())
          .toArray();
    }
    Formula when = Formula.compile(states, List.of(), List.of(task.when().get())).get();
    Predicate<double[]> holds = state -> when.at(task.timeout(), state)[0] > 0;
    return IntStream.range(0, states.size())
        .mapToDouble(
            i -> Math.min(room(holds, goal.state(), i, 1), room(holds, goal.state(), i, -1)))
        .toArray();
  }

  /** How far one state can go one way before a condition fails, to within a tenth. */
  private static double room(Predicate<double[]> holds, double[] goal, int index, int way) {
    double[] probe = goal.clone();
    double last = Double.POSITIVE_INFINITY;
    for (double size = 1e-9; size < 1e9; size *= 1.1) {
      probe[index] = goal[index] + way * size;
      if (!holds.test(probe)) {
        return last;
      }
      last = size;
    }
    return Double.POSITIVE_INFINITY;
  }

  /** The furthest that each state gets from the goal, under a few seeded pairs of inputs. */
  private static double[] excursions(Formula step, Model model, Equilibrium goal, double seconds) {
    Random random = new Random(0);
    double[] most = new double[goal.state().length];
    double[] input = goal.input().clone();
    for (int i = 0; i < TRIES; i++) {
      double[] state = goal.state();
      for (int k = 0; k < STEPS; k++) {
        for (int j = 0; k % (STEPS / 2) == 0 && j < input.length; j++) {
          Limits limits = model.limits().get(j);
          input[j] = limits.lower() + random.nextDouble() * (limits.upper() - limits.lower());
        }
        state = step.at(seconds / STEPS, state, input).clone();
        for (int s = 0; s < most.length && FiniteCheck.isFinite(state); s++) {
          most[s] = Math.max(most[s], Math.abs(state[s] - goal.state()[s]));
        }
      }
    }
    return most;
  }
}
