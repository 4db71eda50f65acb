package sidestep.controller.internal.perception.kalman;

import java.util.List;
import sidestep.controller.internal.law.costate.RungeKutta;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;

/**
 * An extended Kalman filter whose model and observations are expressions. One thread; allocates
 * nothing once built.
 */
public final class ExtendedKalmanFilter {
  private static final double LONGEST_STEP_SECONDS = 0.02;

  /** An observation this many standard deviations from what was expected is an outlier. */
  private static final double GATE = 5;

  /** After this many outliers in a row, it is the filter that is wrong. */
  private static final int MOST_OUTLIERS = 4;

  /** Something that is zero but for noise, written in the states and the readings. */
  public record Observation(Expr residual, double sigma) {}

  /** How little is known of a state: its standard deviation at first, and what a second adds. */
  public record ProcessNoise(double initial, double perRootSecond) {}

  private final int size;
  private final double[] state;
  private final double[] noise;
  private final Formula step;
  private final Formula[] observers;
  private final double[] variances;
  private final int[] outliers;
  private final KalmanFilter estimate;

  public ExtendedKalmanFilter(
      Model model,
      double[] start,
      List<ProcessNoise> noises,
      List<Expr> readings,
      List<Observation> observations) {
    List<Expr> x = model.states();
    size = x.size();
    estimate = new KalmanFilter(size);
    state = estimate.mean();
    System.arraycopy(start, 0, state, 0, Math.min(size, start.length));
    noise =
        noises.stream().mapToDouble(each -> each.perRootSecond() * each.perRootSecond()).toArray();
    for (int i = 0; i < size; i++) {
      estimate.addVariance(i, noises.get(i).initial() * noises.get(i).initial());
    }

    // The step's length goes in as the formula's time. Its Jacobian is I + h·Df, to first order.
    Calculus calculus = new Calculus();
    List<Expr> next = RungeKutta.endAfterTime(model);
    List<Expr> jacobian =
        Vectors.of(
            size * size,
            k ->
                calculus
                    .derivative(model.rates().get(k / size), x.get(k % size))
                    .times(Expr.TIME)
                    .plus(k / size == k % size ? 1 : 0));
    step = Formula.compile(x, model.inputs(), Vectors.concat(next, jacobian)).get();
    observers =
        observations.stream()
            .map(
                each ->
                    Formula.compile(
                            x,
                            readings,
                            Vectors.concat(
                                calculus.gradient(each.residual(), x), List.of(each.residual())))
                        .get())
            .toArray(Formula[]::new);
    variances = observations.stream().mapToDouble(each -> each.sigma() * each.sigma()).toArray();
    outliers = new int[observers.length];
  }

  /** The estimate. It is a live view. */
  public double[] state() {
    return state;
  }

  /** x ← F(x, u) and P ← F P Fᵀ + Q. */
  public void predict(double[] input, double seconds) {
    int steps = (int) Math.ceil(seconds / LONGEST_STEP_SECONDS);
    for (int k = 0; k < steps; k++) {
      double[] values = step.at(seconds / steps, state, input);
      System.arraycopy(values, 0, state, 0, size);
      estimate.propagate(values, size);
      for (int i = 0; i < size; i++) {
        estimate.addVariance(i, noise[i] * seconds / steps);
      }
    }
  }

  /** Takes in one of the observations, and says whether it was believed. */
  public boolean correct(int observation, double[] readings) {
    double[] values = observers[observation].at(0, state, readings);
    double residual = values[size];
    double variance = estimate.varianceAlong(values) + variances[observation];
    boolean expected = KalmanFilter.isInGate(residual, variance, GATE);
    outliers[observation] = expected ? 0 : Math.min(outliers[observation], MOST_OUTLIERS) + 1;
    if (!Double.isFinite(residual) || (!expected && outliers[observation] <= MOST_OUTLIERS)) {
      return false;
    }
    estimate.update(values, residual, variances[observation]);
    return true;
  }
}
