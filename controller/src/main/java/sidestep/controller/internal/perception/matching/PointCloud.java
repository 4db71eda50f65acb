package sidestep.controller.internal.perception.matching;

import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.scan.Beams;

/**
 * The beams of a scan that came back, in the robot's axes, each with the normal of the surface that
 * it struck. Nobody writes to it.
 */
public final class PointCloud {
  /** A denser scan is thinned to this many beams. */
  static final int MOST = 1000;

  private static final double LONGEST_BEAM = 30;

  /** The half-length of the line that gives a return its normal. */
  private static final double FIT_METERS = 0.1;

  /** Neighbouring returns that are farther apart than this are not on one surface. */
  private static final double GAP_METERS = 0.8;

  /** By how much noise alone may part two returns. */
  private static final double NOISE_METERS = 0.06;

  /** Returns that scatter more than this about a line, in square metres, are not on one. */
  private static final double STRAIGHT = 0.025 * 0.025;

  final double[] fromX;
  final double[] fromY;
  final double[] endX;
  final double[] endY;
  final double[] range;

  // A return that is on no line is taken to face the lidar.
  final boolean[] onLine;
  final double[] normalX;
  final double[] normalY;

  /** The variance of its neighbours about its line. */
  public final double[] roughness;

  /**
   * Whether it is on a line, or on a small thing that stands out. The others are lone samples of
   * walls that are seen edge on, which move along with the robot and would seem to hold it back.
   */
  final boolean[] isFeature;

  public int count;

  /** Some of the directions in which several beams in a row did not come back. */
  final double[] noReturnBearings;

  int noReturnCount;

  /** How many directions were sampled for that. */
  int sampledBearings;

  public final Beams.Body body;

  private final LineFit line = new LineFit();

  /** Takes beams whose smear has been undone rightly. */
  public PointCloud(Beams beams) {
    this(beams, 0, 0, 0);
  }

  /** Takes beams whose smear was undone by an odometry with these steady errors. */
  public PointCloud(
      Beams beams, double distanceScaleError, double headingDrift, double turnScaleError) {
    body = beams.body();
    int stride = 1 + Math.max(0, beams.count() - 1) / MOST;
    int most = beams.count() / stride + 1;
    fromX = new double[most];
    fromY = new double[most];
    endX = new double[most];
    endY = new double[most];
    range = new double[most];
    onLine = new boolean[most];
    normalX = new double[most];
    normalY = new double[most];
    roughness = new double[most];
    isFeature = new boolean[most];
    noReturnBearings = new double[most / 5 + 1];

    for (int beam = 0; beam < beams.count(); beam += stride) {
      if (beams.hit(beam) && beams.range(beam) <= LONGEST_BEAM) {
        double alongX = beams.x(beam, 1) - beams.x(beam, 0);
        double alongY = beams.y(beam, 1) - beams.y(beam, 0);
        // The travel and the turn from the scan's end back to this beam are both small.
        double travel = beams.x(beam, 0) - beams.x(beams.count() - 1, 0);
        double turn =
            alongY * Elementary.cos(beams.bearing(beam))
                - alongX * Elementary.sin(beams.bearing(beam));
        double missed = headingDrift * travel + turnScaleError * turn;
        range[count] = beams.range(beam);
        fromX[count] = beams.x(beam, 0) + distanceScaleError * travel;
        fromY[count] = beams.y(beam, 0);
        endX[count] = fromX[count] + range[count] * (alongX - missed * alongY);
        endY[count] = fromY[count] + range[count] * (alongY + missed * alongX);
        count++;
      }
    }
    for (int i = 0; i < count; i++) {
      fitNormal(i);
    }
    findNoReturns(beams, 5 * stride);
  }

  private void findNoReturns(Beams beams, int stride) {
    noReturnCount = 0;
    sampledBearings = 0;
    for (int beam = 1; beam < beams.count() - 1; beam += stride) {
      sampledBearings++;
      if (!beams.hit(beam - 1) && !beams.hit(beam) && !beams.hit(beam + 1)) {
        noReturnBearings[noReturnCount++] = beams.bearing(beam);
      }
    }
  }

  /** The step through the returns that visits at most so many. */
  int stride(int most) {
    return 1 + Math.max(0, count - 1) / most;
  }

  private void fitNormal(int i) {
    int first = extend(i, -1);
    int last = extend(i, 1);
    line.fit(endX, endY, count, first, last);
    double backX = (fromX[i] - endX[i]) / range[i];
    double backY = (fromY[i] - endY[i]) / range[i];
    double side = Math.copySign(1, line.normalX * backX + line.normalY * backY);
    onLine[i] = last - first >= 2 && line.variance < STRAIGHT && distance(first, last) > FIT_METERS;
    isFeature[i] =
        last - first >= 2
            || (range[(first + count - 1) % count] > range[i] + NOISE_METERS
                && range[(last + 1) % count] > range[i] + NOISE_METERS);
    normalX[i] = onLine[i] ? side * line.normalX : backX;
    normalY[i] = onLine[i] ? side * line.normalY : backY;
    roughness[i] = onLine[i] ? line.variance : STRAIGHT;
  }

  /** The farthest neighbour of a return, one way round, that its line is fitted to. */
  private int extend(int from, int way) {
    int end = from;
    while (end + way >= 0 && end + way < count && distance(end, from) < FIT_METERS) {
      double gap = distance(end, end + way);
      // Along a surface the gaps change slowly. A sudden one is the edge of a nearer thing.
      int before = Math.max(0, Math.min(count - 1, end - way));
      if (gap > GAP_METERS || gap > NOISE_METERS + 2.5 * distance(end, before)) {
        break;
      }
      end += way;
    }
    return end;
  }

  private double distance(int one, int other) {
    double dx = endX[one] - endX[other];
    double dy = endY[one] - endY[other];
    return Math.sqrt(dx * dx + dy * dy);
  }
}
