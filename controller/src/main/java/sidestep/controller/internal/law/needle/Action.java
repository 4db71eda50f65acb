package sidestep.controller.internal.law.needle;

import sidestep.controller.internal.law.costate.Needle;

/** Step 2 of the paper's Algorithm 1: the best input u*, before saturation. Allocates nothing. */
public interface Action {
  /** {@code cost} is J₀, the cost under the default control {@code v}. */
  void choose(Needle needle, double cost, double[] v, double[] u);
}
