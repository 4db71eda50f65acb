package sidestep.controller.internal.navigation.design;

import java.util.List;
import java.util.Locale;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.plan.Timing;

/**
 * The law and its settings.
 *
 * @param costRate about the most that a second costs
 * @param defaultInput the input that a plan starts as, and that a single needle departs from
 * @param inputWeights the diagonal of the paper's R
 * @param needle the paper's λ, in seconds
 * @param descent the paper's γ
 */
public record LawSettings(
    Kind law,
    Timing timing,
    Source source,
    Objective objective,
    double costRate,
    List<Double> defaultInput,
    Search search,
    List<Double> inputWeights,
    double needle,
    double descent) {
  /** The laws, by the names that files use. */
  public enum Kind {
    PLAN,
    SECOND_ORDER,
    FIRST_ORDER;

    public String word() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Where the cost comes from. */
  public enum Source {
    WRITTEN,
    /** A built-in model derived it. */
    VEHICLE,
    /** It is yet to be derived from the goal, which may take seconds. */
    GOAL
  }

  /**
   * How the plan law improves its plan.
   *
   * @param sweeps the most in each tick
   * @param secondOrder false leaves Gauss-Newton sweeps alone, which is iLQG
   * @param restarts whether it tries random manoeuvres while the plan is stuck
   */
  public record Search(int sweeps, boolean secondOrder, boolean restarts) {}

  /** The cost toward the aim, with the obstacles' penalty. */
  public Cost cost() {
    return objective.cost();
  }

  /** A copy with what was derived from a goal. */
  public LawSettings derived(Timing found, Cost foundCost) {
    return new LawSettings(
        law,
        found,
        source,
        new Objective(foundCost, List.of()),
        costRate,
        defaultInput,
        search,
        inputWeights,
        needle,
        descent);
  }

  public long periodNanos() {
    return Math.round(timing.period() * 1e9);
  }
}
