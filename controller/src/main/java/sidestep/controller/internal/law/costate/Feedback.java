package sidestep.controller.internal.law.costate;

import java.util.Arrays;
import sidestep.controller.internal.law.model.Model;

/**
 * How a plan's inputs answer a state that is off its path. For each interval it keeps the needle's
 * slope g, curvature H and cross term G, and changes the input by the d that minimises (g + Gδx)·d
 * + ½dᵀHd within the limits. Away from them that is the gain K = −H⁻¹G. Unlike a gain, it lets an
 * input leave its limit, so a plan that is flat out is still steered. Allocates nothing once built.
 */
public final class Feedback {
  /** For each interval: g, and H and G by rows. */
  public final double[][] slope;

  public final double[][] curvature;
  public final double[][] cross;

  private final double[] lower;
  private final double[] upper;
  private final BoxMinimum boxMinimum;

  /**
   * For many inputs: each H's factors, which give the minimum at once if no limit is in its way.
   */
  private final Ldlt[] factors;

  private final boolean[] definite;
  private final boolean[] all;
  private final double[] gradient;
  private final double[] roomBelow;
  private final double[] roomAbove;
  private final double[] change;

  public Feedback(Model model, int steps) {
    lower = model.lower();
    upper = model.upper();
    int inputs = lower.length;
    slope = new double[steps][inputs];
    curvature = new double[steps][inputs * inputs];
    cross = new double[steps][inputs * model.states().size()];
    boxMinimum = new BoxMinimum(inputs);
    factors = new Ldlt[inputs > SmallBoxMinimum.MOST ? steps : 0];
    Arrays.setAll(factors, k -> new Ldlt(inputs));
    definite = new boolean[steps];
    all = new boolean[inputs];
    Arrays.fill(all, true);
    gradient = new double[inputs];
    roomBelow = new double[inputs];
    roomAbove = new double[inputs];
    change = new double[inputs];
  }

  /** Call it after writing an interval's H. */
  public void factorise(int k) {
    definite[k] = factors.length > 0 && factors[k].factorise(curvature[k], all);
  }

  /** Writes the d that is best for an input on the path itself, and returns the change in cost. */
  public double bestNeedle(int k, double[] input, double[] needle) {
    return minimise(k, slope[k], input, 1, needle);
  }

  /**
   * Takes a share of the needle at a state that is {@code off} the path. It changes the input.
   *
   * @param reach the share of the way to its limits that an input may go. Along a direction that
   *     curves down, nothing else shortens the step.
   */
  public void improve(int k, double share, double reach, double[] off, double[] input) {
    for (int j = 0; j < input.length; j++) {
      gradient[j] = share * slope[k][j];
    }
    answer(k, off, input, reach);
    apply(input);
  }

  /** Answers the state alone. All that is left of g is what presses an input against its limit. */
  public void steer(int k, double[] off, double[] input) {
    for (int j = 0; j < input.length; j++) {
      gradient[j] = input[j] == (slope[k][j] > 0 ? lower[j] : upper[j]) ? slope[k][j] : 0;
    }
    answer(k, off, input, 1);
    double bend = 0;
    for (int i = 0; i < input.length && !definite[k]; i++) {
      for (int j = 0; j < input.length; j++) {
        bend += change[i] * curvature[k][i * input.length + j] * change[j];
      }
    }
    // Along a direction that curves down, d is a jump that no true cost has judged.
    if (bend > 0 || definite[k]) {
      apply(input);
    }
  }

  /** A path that has blown up has no minimum, and leaves the input as it is. */
  private void answer(int k, double[] off, double[] input, double reach) {
    for (int j = 0; j < input.length; j++) {
      double sum = gradient[j];
      for (int i = 0; i < off.length; i++) {
        sum += cross[k][j * off.length + i] * off[i];
      }
      gradient[j] = sum;
    }
    minimise(k, gradient, input, reach, change);
  }

  private void apply(double[] input) {
    for (int j = 0; j < input.length; j++) {
      input[j] =
          change[j] <= lower[j] - input[j]
              ? lower[j]
              : change[j] >= upper[j] - input[j] ? upper[j] : input[j] + change[j];
    }
  }

  /** The minimum is global, as in the open sweep, since H may be indefinite. */
  private double minimise(
      int k, double[] linear, double[] input, double reach, double[] minimiser) {
    for (int j = 0; j < input.length; j++) {
      roomBelow[j] = reach * (lower[j] - input[j]);
      roomAbove[j] = reach * (upper[j] - input[j]);
    }
    double free = definite[k] ? freeMinimum(k, linear, minimiser) : Double.NaN;
    return Double.isNaN(free)
        ? boxMinimum.solve(curvature[k], linear, roomBelow, roomAbove, minimiser)
        : free;
  }

  /** The value at Newton's step, or NaN if that is beyond the limits. */
  private double freeMinimum(int k, double[] linear, double[] minimiser) {
    System.arraycopy(linear, 0, minimiser, 0, linear.length);
    factors[k].newtonStep(minimiser);
    double value = 0;
    for (int j = 0; j < linear.length; j++) {
      boolean within = minimiser[j] >= roomBelow[j] && minimiser[j] <= roomAbove[j];
      value += within ? linear[j] * minimiser[j] / 2 : Double.NaN;
    }
    return value;
  }

  /** Gives an interval no feedback. */
  public void clear(int k) {
    Arrays.fill(slope[k], 0);
    Arrays.fill(curvature[k], 0);
    Arrays.fill(cross[k], 0);
    definite[k] = false;
  }

  /** Gives an interval the feedback of another's. */
  public void copy(int k, Feedback other, int from) {
    System.arraycopy(other.slope[from], 0, slope[k], 0, slope[k].length);
    System.arraycopy(other.curvature[from], 0, curvature[k], 0, curvature[k].length);
    System.arraycopy(other.cross[from], 0, cross[k], 0, cross[k].length);
    definite[k] = other.definite[from];
    if (definite[k]) {
      factors[k].copy(other.factors[from]);
    }
  }
}
