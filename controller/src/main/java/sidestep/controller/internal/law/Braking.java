package sidestep.controller.internal.law;

import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.costate.RungeKutta;
import sidestep.controller.internal.costate.Trajectory;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Graph;
import sidestep.controller.internal.expression.Vectors;
import sidestep.controller.internal.kernel.Formula;
import sidestep.controller.internal.model.Model;
import sidestep.controller.internal.model.Vehicle;

/**
 * Lets a law's inputs through only if the robot could brake clear of every known obstacle after a
 * period of them. Otherwise it gives the nearest to them that can. Braking now was found clear a
 * tick ago, so by induction there is always such an input.
 */
public final class Braking implements Law {
  /** The longest that the robot moves between two looks at its clearance. */
  private static final double LONGEST_STEP_SECONDS = 0.0125;

  /** The shares of the way from braking to what the law wants. */
  private static final double[] SHARES = {0.5, 0.25, 0};

  /**
   * The compiled parts, which threads share.
   *
   * @param step the next state and then its clearance, with the step's width as a last state
   * @param brake the inputs that stop the robot
   * @param seconds the longest that braking is followed
   */
  public record Code(
      Supplier<Formula> step,
      Supplier<Formula> brake,
      Model model,
      List<Double> maxRates,
      double period,
      double seconds) {
    /** {@code clearance} is the gap beyond the one to be kept. */
    public static Code compile(Model model, Vehicle vehicle, Expr clearance, Timing timing) {
      List<Expr> x = Vectors.concat(model.states(), List.of(RungeKutta.WIDTH));
      List<Expr> next = RungeKutta.step(model).end();
      Expr then =
          Graph.substitute(
              clearance,
              Vectors.concat(model.states(), List.of(Expr.TIME)),
              Vectors.concat(next, List.of(Expr.TIME.plus(RungeKutta.WIDTH))));
      return new Code(
          Formula.compile(x, model.inputs(), Vectors.concat(next, List.of(then))),
          Formula.compile(x, model.inputs(), vehicle.brake()),
          model,
          vehicle.maxInputRates(),
          timing.period(),
          Math.max(
              timing.horizon(),
              vehicle.model().limits().get(0).reach() / vehicle.maxInputRates().get(0)));
    }
  }

  private final Law law;
  private final Formula step;
  private final Formula brake;
  private final double[] maxRates;
  private final double period;
  private final int mostPeriods;
  private final boolean restsWithoutInput;
  private final double[] inForce;
  private final double[] at;
  private final double[] input;
  private final double[] blend;
  private final Schedule fallback;

  /** {@code inForce} is a live view of the command that the motors last got. */
  public Braking(Law law, Code code, double[] inForce) {
    this.law = law;
    this.inForce = inForce;
    step = code.step().get();
    brake = code.brake().get();
    maxRates = code.maxRates().stream().mapToDouble(Double::doubleValue).toArray();
    period = code.period();
    mostPeriods = (int) Math.ceil(code.seconds() / period) + 1;
    restsWithoutInput = code.model().restsWithoutInput();
    at = new double[code.model().states().size() + 1];
    input = new double[inForce.length];
    blend = new double[inForce.length];
    fallback = new Schedule(1, inForce.length);
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    Schedule wanted = law.update(state, seconds);
    double wantedGap = leastGap(wanted, state, seconds);
    if (wantedGap >= 0) {
      return wanted;
    }
    // A robot that is already too near, or that something moves toward, takes the better of the
    // two.
    double enough = Math.min(0, leastGap(blended(wanted, 0, state, seconds), state, seconds));
    if (!(wantedGap < enough)) {
      return wanted;
    }
    for (double share : SHARES) {
      if (leastGap(blended(wanted, share, state, seconds), state, seconds) >= enough) {
        break;
      }
    }
    return fallback;
  }

  @Override
  public double cost() {
    return law.cost();
  }

  @Override
  public Trajectory expected() {
    return law.expected();
  }

  private Schedule blended(Schedule wanted, double share, double[] state, double seconds) {
    System.arraycopy(inForce, 0, blend, 0, blend.length);
    slew(blend, brake.at(seconds, state, inForce));
    for (int j = 0; j < blend.length; j++) {
      blend[j] += share * (wanted.input(0)[j] - blend[j]);
    }
    fallback.clear();
    fallback.add(0, blend);
    return fallback;
  }

  /** Follows a period of the schedule, and then the brake until the robot stands. */
  private double leastGap(Schedule first, double[] state, double seconds) {
    System.arraycopy(state, 0, at, 0, state.length);
    System.arraycopy(inForce, 0, input, 0, input.length);
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < first.segments(); i++) {
      slew(input, first.input(i));
      double end = i + 1 < first.segments() ? first.offset(i + 1) : period;
      least = Math.min(least, hold(seconds + first.offset(i), end - first.offset(i)));
    }
    for (int k = 1; k <= mostPeriods; k++) {
      if (slew(input, brake.at(seconds + k * period, at, input)) && restsWithoutInput) {
        break;
      }
      least = Math.min(least, hold(seconds + k * period, period));
    }
    return least;
  }

  private double hold(double from, double duration) {
    int states = at.length - 1;
    // A robot that drifts on brakes for long, and is slow beside its size.
    int steps = restsWithoutInput ? (int) Math.ceil(duration / LONGEST_STEP_SECONDS) : 1;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < steps; k++) {
      at[states] = duration / steps;
      double[] next = step.at(from + k * at[states], at, input);
      System.arraycopy(next, 0, at, 0, states);
      least = Math.min(least, next[states]);
    }
    return least;
  }

  /**
   * Moves inputs toward others as far as the guard allows in a period. Says whether they got there.
   */
  private boolean slew(double[] inputs, double[] target) {
    double excess = 1;
    for (int j = 0; j < inputs.length; j++) {
      excess = Math.max(excess, Math.abs(target[j] - inputs[j]) / (maxRates[j] * period));
    }
    for (int j = 0; j < inputs.length; j++) {
      inputs[j] = excess > 1 ? inputs[j] + (target[j] - inputs[j]) / excess : target[j];
    }
    return excess == 1;
  }
}
