package sidestep.bridge.internal.device;

/**
 * A receiver's position, in degrees on WGS 84.
 *
 * @param altitude above the ellipsoid, in metres; NaN if it is unknown
 * @param error the root mean square of its distance from the truth, in metres
 */
public record GnssFix(
    double latitude, double longitude, double altitude, Quality quality, double error) {
  /** How a fix was made, with gpsd's status for that and the error that it usually has. */
  public enum Quality {
    PLAIN("plain", 1, 1.5),
    DGPS("dgps", 2, 1),
    FLOAT("float", 4, 0.4),
    RTK("rtk", 3, 0.02);
    public final String word;
    public final int status;
    public final double usualError;

    Quality(String word, int status, double usualError) {
      this.word = word;
      this.status = status;
      this.usualError = usualError;
    }
  }
}
