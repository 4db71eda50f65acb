package sidestep.controller;

/**
 * The speeds to drive a two-wheeler at, both for each wheel and for the body. Each controller has
 * one, which its next {@link DifferentialDriveController#calculate} overwrites.
 */
public final class WheelSpeeds {
  private final double trackWidthMeters;
  private double left;
  private double right;

  WheelSpeeds(double trackWidthMeters) {
    this.trackWidthMeters = trackWidthMeters;
  }

  void set(double leftMetersPerSecond, double rightMetersPerSecond) {
    left = leftMetersPerSecond;
    right = rightMetersPerSecond;
  }

  /**
   * Gives the speed of the left wheel's rim.
   *
   * @return positive forward
   */
  public double leftMetersPerSecond() {
    return left;
  }

  /**
   * Gives the speed of the right wheel's rim.
   *
   * @return positive forward
   */
  public double rightMetersPerSecond() {
    return right;
  }

  /**
   * Gives the speed of the middle of the axle.
   *
   * @return positive forward
   */
  public double forwardMetersPerSecond() {
    return (left + right) / 2;
  }

  /**
   * Gives the body's rate of turn.
   *
   * @return positive anticlockwise, seen from above
   */
  public double turnRadiansPerSecond() {
    return (right - left) / trackWidthMeters;
  }

  @Override
  public String toString() {
    return "left " + left + " m/s, right " + right + " m/s";
  }
}
