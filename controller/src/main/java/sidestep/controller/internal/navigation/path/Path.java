package sidestep.controller.internal.navigation.path;

import java.util.Arrays;
import java.util.List;
import sidestep.controller.internal.navigation.search.MoveCosts;
import sidestep.controller.internal.navigation.search.Pose;

/**
 * Poses close together, from one stop to the next. Its measure σ is the distance plus the arc that
 * the turning sweeps at the vehicle's lever, so it grows during a turn on the spot too. For a
 * two-wheeler it is how far the faster wheel rolls. Immutable; reading it allocates nothing.
 */
public final class Path {
  /** The channels of a knot, after x, y and z. The heading has no jumps. */
  public static final int HEADING = 3;

  public static final int CHANNELS = 4;

  private final double[][] poses;
  private final double[] measure;
  private final int[] reached;

  Path(List<Knot> knots, double lever, double climb) {
    poses = new double[CHANNELS][knots.size()];
    measure = new double[knots.size()];
    reached = knots.stream().mapToInt(Knot::reached).toArray();
    for (int i = 0; i < measure.length; i++) {
      Pose pose = knots.get(i).pose();
      Pose before = knots.get(Math.max(0, i - 1)).pose();
      poses[0][i] = pose.x();
      poses[1][i] = pose.y();
      poses[2][i] = pose.z();
      poses[HEADING][i] = i == 0 ? pose.heading() : poses[HEADING][i - 1] + before.turn(pose);
      double level = before.levelDistance(pose);
      double rise = climb * (pose.z() - before.z());
      double step = Math.sqrt(level * level + rise * rise) + lever * Math.abs(before.turn(pose));
      measure[i] = i == 0 ? 0 : measure[i - 1] + Math.max(step, MoveCosts.NOTHING);
    }
  }

  /** The number of the last knot. */
  public int last() {
    return measure.length - 1;
  }

  public double get(int channel, int knot) {
    return poses[channel][knot];
  }

  public Pose pose(int knot) {
    return new Pose(poses[0][knot], poses[1][knot], poses[2][knot], poses[HEADING][knot]);
  }

  /** σ at a knot. */
  public double measure(int knot) {
    return measure[knot];
  }

  /** The change of a channel for each unit of σ, from a knot to the next. */
  public double slope(int channel, int knot) {
    return knot == last()
        ? 0
        : (poses[channel][knot + 1] - poses[channel][knot]) / (measure[knot + 1] - measure[knot]);
  }

  /** How many of the route's waypoints are passed by a knot. */
  public int reached(int knot) {
    return reached[knot];
  }

  /** The knot at or before a σ. */
  public int knotAt(double sigma) {
    int found = Arrays.binarySearch(measure, sigma);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }
}
