package sidestep.controller.internal.perception.reckoning;

/**
 * The steady errors that a robot's dead reckoning may have, each about as large as it plausibly
 * gets.
 *
 * @param scale the share by which distances are wrong
 * @param curvature the radians that it turns unseen in a metre
 * @param turn the share by which turns are wrong
 * @param headingRate the radians that its heading drifts in a second of motion
 * @param speed at which it may be carried off unseen
 */
public record ReckoningErrors(
    double scale, double curvature, double turn, double headingRate, double speed) {
  /** For a robot that is given its true pose. */
  public static final ReckoningErrors NONE = new ReckoningErrors(0, 0, 0, 0, 0);

  /** A cheap gyro's scale is good to 2%, and what is left of its bias is about 3° a minute. */
  private static final double GYRO_SCALE = 0.02;

  private static final double GYRO_DRIFT = 0.001;

  /**
   * For wheels whose sizes are each known to a share. The track is known half as well, since tyres
   * scrub in a turn.
   */
  public static ReckoningErrors ofWheels(double share, double trackWidth) {
    return new ReckoningErrors(share, Math.sqrt(2) * share / trackWidth, 2 * share, 0, 0);
  }

  /** The errors once a gyro gives the turns. */
  public ReckoningErrors withGyro() {
    return new ReckoningErrors(scale, 0, GYRO_SCALE, GYRO_DRIFT, speed);
  }
}
