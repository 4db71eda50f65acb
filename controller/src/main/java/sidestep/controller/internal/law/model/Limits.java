package sidestep.controller.internal.law.model;

/** The least and greatest value of an input or a coordinate. */
public record Limits(double lower, double upper) {
  public static Limits symmetric(double bound) {
    return new Limits(-bound, bound);
  }

  public double clamp(double value) {
    return Math.max(lower, Math.min(upper, value));
  }

  /** The greatest magnitude. */
  public double reach() {
    return Math.max(-lower, upper);
  }
}
