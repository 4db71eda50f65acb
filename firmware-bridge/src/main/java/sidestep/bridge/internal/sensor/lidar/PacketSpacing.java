package sidestep.bridge.internal.sensor.lidar;

import java.util.Arrays;

/** Counts lost packets by how far the head has turned between those that came. */
public final class PacketSpacing {
  private static final int REMEMBERED = 7;

  /** Over a longer gap the count could be out by one. */
  private static final double LONGEST_GAP_DEGREES = 120;

  private final double[] advances = new double[REMEMBERED];
  private final double[] sorted = new double[REMEMBERED];
  private double lastDegrees = Double.NaN;
  private double advance;
  private int next;

  /**
   * Takes the angle at which a packet starts, and returns how many packets on from the last it is:
   * 1 if none was lost, and 0 if there is no telling.
   *
   * @param afterDamage whether bytes were skipped before it
   */
  public int next(double degrees, boolean afterDamage) {
    advance = (degrees - lastDegrees + 360) % 360;
    lastDegrees = degrees;
    if (!(advance <= LONGEST_GAP_DEGREES)) {
      return 0;
    }
    if (!afterDamage) {
      advances[next] = advance;
      next = (next + 1) % REMEMBERED;
    }
    System.arraycopy(advances, 0, sorted, 0, REMEMBERED);
    Arrays.sort(sorted);
    double usual = sorted[REMEMBERED / 2];
    if (usual < 1) {
      // A head that has hardly turned gives no measure.
      return afterDamage ? 0 : 1;
    }
    return (int) Math.max(1, Math.round(advance / usual));
  }

  /** The degrees between the starts of the last two packets. */
  public double advance() {
    return advance;
  }
}
