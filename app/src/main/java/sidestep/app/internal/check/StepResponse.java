package sidestep.app.internal.check;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import sidestep.controller.internal.perception.reckoning.WheelLagPredictor;

/**
 * How a wheel at rest took a step in its command, as a dead time d and a time constant τ. At a time
 * s after the dead time it has rolled v (s − τ (1 − e^(−s/τ))), where v is its final speed.
 *
 * @param lagSeconds d + τ, by which the wheel trails in the end
 * @param speed v, in m/s
 * @param misfitMeters the root mean square of what that leaves unexplained
 */
record StepResponse(double lagSeconds, double speed, double misfitMeters) {
  private static final double SPACING_SECONDS = 0.01;

  /** The least share of its command at which a wheel may settle. */
  private static final double LEAST_GAIN = 0.6;

  /** Twice what an encoder of a count a centimetre leaves. A loop that hunts leaves more. */
  private static final double LARGEST_MISFIT_METERS = 0.006;

  /** A wheel's travel at a time, both counted from the step. */
  record Sample(double seconds, double meters) {}

  /** Least squares, over dead times of up to 0.5 s and time constants of up to 2 s. */
  static StepResponse fit(List<Sample> samples) {
    StepResponse best = new StepResponse(0, 0, Double.POSITIVE_INFINITY);
    for (int dead = 0; dead <= 50; dead += 2) {
      for (int constant = 1; constant <= 200; constant++) {
        StepResponse each = fit(samples, dead * SPACING_SECONDS, constant * SPACING_SECONDS);
        best = each.misfitMeters < best.misfitMeters ? each : best;
      }
    }
    return best;
  }

  /** Why a robot could not park on this wheel, in words that follow "too". */
  Optional<String> flaw(double commandedSpeed) {
    if (misfitMeters > LARGEST_MISFIT_METERS) {
      return Optional.of("unsteady to park: a wheel surges when it is told one speed");
    }
    if (lagSeconds > WheelLagPredictor.LONGEST_SECONDS) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "sluggish to park: a wheel lags by %.2f s, and a run allows for %.1f s",
              lagSeconds,
              WheelLagPredictor.LONGEST_SECONDS));
    }
    if (speed < LEAST_GAIN * commandedSpeed) {
      return Optional.of(
          "weak to park: a wheel reaches "
              + Math.round(100 * speed / commandedSpeed)
              + "% of the speed that it is told");
    }
    return Optional.empty();
  }

  private static StepResponse fit(List<Sample> samples, double dead, double constant) {
    double shapes = 0;
    double products = 0;
    double travels = 0;
    for (Sample each : samples) {
      double since = Math.max(0, each.seconds - dead);
      double shape = since + constant * Math.expm1(-since / constant);
      shapes += shape * shape;
      products += shape * each.meters;
      travels += each.meters * each.meters;
    }
    double speed = products / shapes;
    double unexplained = Math.max(0, travels - speed * products);
    return new StepResponse(dead + constant, speed, Math.sqrt(unexplained / samples.size()));
  }
}
