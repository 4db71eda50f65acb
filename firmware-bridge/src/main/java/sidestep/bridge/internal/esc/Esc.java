package sidestep.bridge.internal.esc;

/**
 * A two-way speed controller and its propeller.
 *
 * @param fullForward the thrust in N at the longest pulse
 * @param fullReverse the same, above zero, at the shortest
 * @param neutral the pulse for rest, in µs
 * @param span from neutral to full, in µs
 * @param deadBand from neutral to where the motor starts, in µs
 * @param inverted whether the motor is wired so that a long pulse runs it backward
 */
public record Esc(
    int channel,
    double fullForward,
    double fullReverse,
    double neutral,
    double span,
    double deadBand,
    boolean inverted) {
  /** Under this share of full thrust a motor would only buzz. */
  private static final double LEAST_SHARE = 1e-3;

  /** Thrust goes as the square of the propeller's speed, which follows the pulse. */
  double pulse(double newtons) {
    double share = Math.min(1, newtons > 0 ? newtons / fullForward : -newtons / fullReverse);
    if (!(share > LEAST_SHARE)) {
      return neutral;
    }
    return neutral
        + ((newtons > 0) == inverted ? -1 : 1) * (deadBand + (span - deadBand) * Math.sqrt(share));
  }
}
