package sidestep.controller;

import java.util.List;
import java.util.Map;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.model.Limits;

/** A controller's parameters and goals, in the array that its compiled code reads. */
final class Adjustables {
  static final int MOST = 100;

  /**
   * The goal of one state.
   *
   * @param state its index
   * @param place of its value among the parameters
   * @param range in which that value must lie
   */
  record Target(int state, int place, double tolerance, boolean wraps, Limits range) {}

  private final double[] values;
  private final List<String> parameterNames;
  private final int[] parameterPlaces;
  private final List<String> goalNames;
  private final List<Target> goals;

  Adjustables(double[] initial, Map<String, Integer> parameters, Map<String, Target> targets) {
    values = initial.clone();
    parameterNames = List.copyOf(parameters.keySet());
    parameterPlaces = parameters.values().stream().mapToInt(Integer::intValue).toArray();
    goalNames = List.copyOf(targets.keySet());
    goals = List.copyOf(targets.values());
    targets.forEach((state, target) -> setGoal(state, values[target.place()]));
  }

  /** A live view. */
  double[] values() {
    return values;
  }

  void setParameter(String name, double value) {
    int place = parameterPlaces[Arguments.indexOf(name, parameterNames, "adjustable parameter")];
    values[place] = Arguments.finite(name, value);
  }

  void setGoal(String state, double value) {
    Target goal = goals.get(Arguments.indexOf(state, goalNames, "goal for"));
    Limits range = goal.range();
    if (range.clamp(Arguments.finite(state, value)) != value) {
      throw new IllegalArgumentException(
          "the goal of "
              + state
              + " is "
              + value
              + "; keep it within its bound of "
              + range.lower()
              + " to "
              + range.upper());
    }
    values[goal.place()] = value;
  }

  boolean isAtGoal(double[] state) {
    if (goals.isEmpty()) {
      throw new IllegalStateException("the system has no goal; declare one in the builder");
    }
    for (int i = 0; i < goals.size(); i++) {
      Target goal = goals.get(i);
      double error = state[goal.state()] - values[goal.place()];
      if (!(Math.abs(goal.wraps() ? Elementary.wrap(error) : error) <= goal.tolerance())) {
        return false;
      }
    }
    return true;
  }
}
