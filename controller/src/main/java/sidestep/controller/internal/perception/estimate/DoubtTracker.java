package sidestep.controller.internal.perception.estimate;

import java.util.Arrays;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;

/**
 * How far dead reckoning may have drifted since the pose was last measured. Each of the {@link
 * ReckoningErrors} is followed by itself: it turns the heading by δθ, and a step d then moves the
 * position by δθ·d sideways. They are independent, so their squares add. Control thread only;
 * allocates nothing.
 */
public final class DoubtTracker {
  // The errors that are followed.
  private static final int SCALE = 0;
  private static final int CURVATURE = 1;
  private static final int TURN = 2;
  private static final int HEADING_RATE = 3;
  private static final int MEASURED_HEADING = 4;
  private static final int SOURCES = 5;

  /** A measured pose is taken to be within this many of its standard deviations. */
  public static final double DEVIATIONS = 2;

  private final ReckoningErrors errors;
  private final double[] xs = new double[SOURCES];
  private final double[] ys = new double[SOURCES];
  private final double[] headings = new double[SOURCES];
  private double measuredMeters;
  private double carriedMeters;
  private double sinceMeasuredSeconds = Double.POSITIVE_INFINITY;

  DoubtTracker(ReckoningErrors errors) {
    this.errors = errors;
  }

  /** Takes a reckoned step, which began at a heading. */
  void move(double dx, double dy, double heading, double turn, double seconds) {
    sinceMeasuredSeconds += seconds;
    carriedMeters += errors.speed() * seconds;
    if (dx == 0 && dy == 0 && turn == 0) {
      return;
    }
    headings[CURVATURE] +=
        errors.curvature() * (dx * Elementary.cos(heading) + dy * Elementary.sin(heading));
    headings[TURN] += errors.turn() * turn;
    headings[HEADING_RATE] += errors.headingRate() * seconds;
    for (int source = 0; source < SOURCES; source++) {
      xs[source] -= headings[source] * dy;
      ys[source] += headings[source] * dx;
    }
    xs[SCALE] += errors.scale() * dx;
    ys[SCALE] += errors.scale() * dy;
  }

  /** Begins again from the filter's standard deviations after a fix. */
  void measured(double meters, double radians) {
    restart(DEVIATIONS * meters, DEVIATIONS * radians);
    sinceMeasuredSeconds = 0;
  }

  /** Begins again from a pose that is known so well. */
  void restart(double meters, double radians) {
    Arrays.fill(xs, 0);
    Arrays.fill(ys, 0);
    Arrays.fill(headings, 0);
    headings[MEASURED_HEADING] = radians;
    measuredMeters = meters;
    carriedMeters = 0;
  }

  /** The {@link Doubt#meters}. */
  public double meters() {
    double squared = measuredMeters * measuredMeters + carriedMeters * carriedMeters;
    for (int source = 0; source < SOURCES; source++) {
      squared += xs[source] * xs[source] + ys[source] * ys[source];
    }
    return Math.sqrt(squared);
  }

  /** How far the heading may be out. */
  public double radians() {
    double squared = 0;
    for (double heading : headings) {
      squared += heading * heading;
    }
    return Math.sqrt(squared);
  }

  /** The {@link Doubt#perMeter}, at a speed. */
  public double perMeter(double speed) {
    double carried = errors.speed() / speed;
    return Math.sqrt(errors.scale() * errors.scale() + carried * carried + radians() * radians());
  }

  /** The {@link Doubt#curvature}, at a speed. */
  public double curvature(double speed) {
    return errors.curvature() + errors.headingRate() / speed;
  }

  /** Whether it will grow as the robot drives, since no measured poses are coming to reset it. */
  public boolean grows() {
    return errors.scale() > 0 && sinceMeasuredSeconds > PoseEstimator.HISTORY_SECONDS;
  }
}
