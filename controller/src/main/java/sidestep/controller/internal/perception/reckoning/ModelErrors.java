package sidestep.controller.internal.perception.reckoning;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.costate.RungeKutta;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.kernel.Parameter;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Parametric;
import sidestep.controller.internal.perception.kalman.KalmanFilter;

/**
 * Estimates what a model lacks, from how far each period's prediction misses: a steady push on each
 * state, and the relative errors of some parameters. It writes them to {@link
 * Adaptive#MODEL_ERRORS} in the parameters that it is given. One thread; allocates nothing once
 * built.
 */
public final class ModelErrors {
  public static final int MOST_PARAMETERS = 16;

  /** The deviation of a parameter's error before anything is seen, and the most that it can be. */
  private static final double PARAMETER_DEVIATION = 0.2;

  private static final double LARGEST_ERROR = 0.6;

  /** The deviation of a push, in tolerances over the memory. */
  private static final double PUSH_DEVIATION = 1;

  /** A prediction is trusted to this share of a tolerance, and this share of the motion. */
  private static final double NOISE = 0.01;

  /** The share of its variance that an estimate regains over the memory. */
  private static final double WANDER = 0.01;

  /**
   * The compiled parts, which threads share.
   *
   * @param model the one to plan with
   * @param step gives the state after t seconds, and then ∂f/∂e for each parameter's error e
   */
  public record Code(Model model, Supplier<Formula> step, int parameters) {
    /** Learns pushes alone. */
    public static Code compile(Model plain) {
      return compile(plain, List.of());
    }

    /** Learns the parameters too. */
    public static Code compile(Parametric parametric) {
      List<Expr> learnt = parametric.learnable(MOST_PARAMETERS);
      int first = Adaptive.MODEL_ERRORS + parametric.model().states().size();
      List<Expr> errors = Vectors.of(learnt.size(), p -> Parameter.at(first + p));
      return compile(
          parametric.scaled(learnt, errors.stream().map(each -> each.plus(1)).toList()), errors);
    }

    private static Code compile(Model plain, List<Expr> errors) {
      List<Expr> pushes =
          Vectors.of(plain.states().size(), i -> Parameter.at(Adaptive.MODEL_ERRORS + i));
      Model model = plain.withRates(Vectors.plus(plain.rates(), pushes));
      RungeKutta step = RungeKutta.step(model);
      Calculus calculus = new Calculus();
      List<Expr> slopes =
          model.rates().stream().flatMap(f -> calculus.gradient(f, errors).stream()).toList();
      List<Expr> outputs =
          Vectors.concat(step.end(), Graph.substitute(slopes, model.states(), step.middle()));
      return new Code(
          model,
          Formula.compile(
              model.states(),
              model.inputs(),
              Graph.substitute(outputs, List.of(RungeKutta.WIDTH), List.of(Expr.TIME))),
          errors.size());
    }
  }

  private final Formula step;
  private final double[] parameters;
  private final double memory;
  private final double[] tolerances;
  private final int states;
  private final int learnt;
  private final @Nullable KalmanFilter filter;
  private final double[] from;
  private final double[] predicted;
  private final double[] slopes;
  private final double[] gradient;
  private double elapsed;

  /**
   * Begins with no error.
   *
   * @param memory about the seconds that it takes to follow a new push
   * @param tolerances a small change in each state; without them each push is only averaged
   */
  public ModelErrors(Code code, double[] parameters, double memory, double[] tolerances) {
    this.parameters = parameters;
    this.memory = memory;
    this.tolerances = tolerances.clone();
    step = code.step().get().reading(parameters);
    states = code.model().states().size();
    learnt = code.parameters();
    from = new double[states];
    predicted = new double[states];
    slopes = new double[states * learnt];
    gradient = new double[states + learnt];
    filter = learnt > 0 ? new KalmanFilter(states + learnt) : null;
    if (filter != null) {
      widen(filter, 1);
    }
  }

  /** Begins a prediction. */
  public void startAt(double[] state) {
    System.arraycopy(state, 0, from, 0, states);
    System.arraycopy(state, 0, predicted, 0, states);
    Arrays.fill(slopes, 0);
    elapsed = 0;
  }

  /** Carries the prediction on under an input. */
  public void advance(double[] input, double seconds) {
    double[] values = step.at(seconds, predicted, input);
    System.arraycopy(values, 0, predicted, 0, states);
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] += seconds * values[states + i];
    }
    elapsed += seconds;
  }

  /** Takes the state that truly followed. */
  public void observe(double[] state) {
    double sum = 0;
    for (int i = 0; i < states; i++) {
      sum += predicted[i] - state[i];
    }
    if (!Double.isFinite(sum) || elapsed <= 0) {
      return;
    }
    if (filter == null) {
      for (int i = 0; i < states; i++) {
        parameters[Adaptive.MODEL_ERRORS + i] +=
            (state[i] - predicted[i]) / Math.max(memory, elapsed);
      }
    } else {
      fuse(filter, state);
    }
  }

  private void fuse(KalmanFilter kalman, double[] state) {
    double[] mean = kalman.mean();
    widen(kalman, WANDER * elapsed / memory);
    for (int i = 0; i < states; i++) {
      Arrays.fill(gradient, 0);
      gradient[i] = elapsed;
      System.arraycopy(slopes, i * learnt, gradient, states, learnt);
      // The prediction was made before the earlier states of this tick had moved the mean.
      double residual = predicted[i] - state[i];
      for (int e = 0; e < mean.length; e++) {
        residual += gradient[e] * (mean[e] - parameters[Adaptive.MODEL_ERRORS + e]);
      }
      double noise = NOISE * (tolerances[i] + Math.abs(state[i] - from[i]));
      if (Double.isFinite(residual)) {
        kalman.update(gradient, residual, noise * noise);
      }
    }
    for (int e = states; e < mean.length; e++) {
      mean[e] = Math.max(-LARGEST_ERROR, Math.min(LARGEST_ERROR, mean[e]));
    }
    System.arraycopy(mean, 0, parameters, Adaptive.MODEL_ERRORS, mean.length);
  }

  /** Adds a share of the first variances. */
  private void widen(KalmanFilter kalman, double share) {
    for (int e = 0; e < states + learnt; e++) {
      double deviation = e < states ? PUSH_DEVIATION * tolerances[e] / memory : PARAMETER_DEVIATION;
      kalman.addVariance(e, share * deviation * deviation);
    }
  }
}
