package sidestep.controller.internal.law.plan;

import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Adaptive;

/**
 * Tells a law, each tick, which inputs hold the robot at its goal. Effort is counted from those, so
 * it leaves no steady error.
 */
public final class TrimmedLaw extends LawFilter {
  private final Formula trim;
  private final double[] parameters;

  public TrimmedLaw(Law law, Formula trim, double[] parameters) {
    super(law);
    this.trim = trim.reading(parameters);
    this.parameters = parameters;
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    double[] inputs = trim.at(seconds, state);
    System.arraycopy(inputs, 0, parameters, Adaptive.TRIM, inputs.length);
    return law.update(state, seconds);
  }
}
