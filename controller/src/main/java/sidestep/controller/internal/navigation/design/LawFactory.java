package sidestep.controller.internal.navigation.design;

import java.util.function.BooleanSupplier;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.navigation.planner.Course;

/** Makes a law for each run. What it compiles, it compiles once. */
public interface LawFactory {
  /**
   * Makes a law for one run.
   *
   * @param inForce a live view of the command that the motors last got
   * @param parameters the run's own
   * @param outOfTime says when a tick should be cut short
   */
  Law newLaw(double[] start, double[] inForce, double[] parameters, BooleanSupplier outOfTime);

  /** The same laws, made to run all their code from the first tick, so that the JIT compiles it. */
  default LawFactory rehearsal() {
    return this;
  }

  /** Compiles the law that the settings name. */
  static LawFactory of(Course course, LawSettings control) {
    return new CostLaws(course, control);
  }
}
