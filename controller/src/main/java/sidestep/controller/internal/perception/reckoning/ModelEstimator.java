package sidestep.controller.internal.perception.reckoning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.perception.kalman.ExtendedKalmanFilter;

/** Runs a model on the commands, and corrects it with each device's readings as they come. */
public final class ModelEstimator implements Estimator {
  /** An observation, to be made whenever the channel with this name, a time, changes. */
  public record Source(String clock, ExtendedKalmanFilter.Observation observation) {}

  private final ExtendedKalmanFilter filter;
  private final int[] clocks;
  private final double[] lastSeen;
  private final int[] unit;
  private double lastSeconds = Double.NaN;

  /**
   * Builds the filter. The model may have states beyond the start's, which begin at 0.
   *
   * @param unit the states, if any, to keep at unit length
   */
  public ModelEstimator(
      Model model,
      double[] start,
      List<ExtendedKalmanFilter.ProcessNoise> noises,
      Channels channels,
      List<Source> sources,
      List<Expr> unit) {
    filter =
        new ExtendedKalmanFilter(
            model,
            start,
            noises,
            channels.variables(),
            sources.stream().map(Source::observation).toList());
    clocks = sources.stream().mapToInt(source -> channels.index(source.clock())).toArray();
    lastSeen = new double[clocks.length];
    Arrays.fill(lastSeen, Double.NaN);
    this.unit = unit.stream().mapToInt(model.states()::indexOf).toArray();
  }

  /**
   * For a user's equations: each fed state follows its expression, and the model carries the rest.
   */
  public static ModelEstimator fed(
      Model model, double[] start, Channels channels, Map<Expr, Expr> feeds) {
    // The units are unknown, so every state is as doubtful as another and a feed is as good as
    // exact.
    List<Source> sources = new ArrayList<>();
    feeds.forEach(
        (state, value) ->
            sources.add(
                new Source(
                    "drive_time", new ExtendedKalmanFilter.Observation(state.minus(value), 1))));
    return new ModelEstimator(
        model,
        start,
        Collections.nCopies(start.length, new ExtendedKalmanFilter.ProcessNoise(1e6, 1e6)),
        channels,
        sources,
        List.of());
  }

  @Override
  public void update(double[] readings, double[] command, double seconds, double[] state) {
    if (seconds > lastSeconds) {
      filter.predict(command, seconds - lastSeconds);
    }
    lastSeconds = seconds;
    for (int i = 0; i < clocks.length; i++) {
      if (readings[clocks[i]] != lastSeen[i]) {
        lastSeen[i] = readings[clocks[i]];
        filter.correct(i, readings);
      }
    }
    double[] estimate = filter.state();
    double squared = 0;
    for (int i : unit) {
      squared += estimate[i] * estimate[i];
    }
    for (int i : unit) {
      estimate[i] /= Math.sqrt(squared);
    }
    System.arraycopy(estimate, 0, state, 0, state.length);
  }
}
