package sidestep.controller.internal.perception.localisation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.scan.Transform;

/**
 * Correlative scan matching: it tries every pose on a lattice about a guess, and scores each by how
 * near the beams' ends fall to surfaces. The best few are where the fine match starts from.
 */
final class CoarseSearch {
  /** The lattice's least spacing, in metres. */
  private static final double FINEST = 0.1;

  /** A wide window has a coarser lattice, with this many steps from its middle to its edge. */
  private static final int MOST_SHIFTS = 28;

  private static final double LONGEST_BEAM = 15;
  private static final int MOST_POINTS = 90;

  // Peaks that are nearer than this in both ways are one.
  private static final double SAME_METERS = 0.25;
  private static final double SAME_RADIANS = 0.15;

  private record Peak(Transform pose, int score) {}

  private final SurfelMap map;
  private final List<Peak> peaks = new ArrayList<>();
  private final double[] xs = new double[PointCloud.MOST];
  private final double[] ys = new double[PointCloud.MOST];
  private int points;
  private byte[] nearness = {};
  private int[] scores = {};
  private double step = FINEST;
  private int half;
  private Transform centre = Transform.IDENTITY;

  CoarseSearch(SurfelMap map) {
    this.map = map;
  }

  /** Up to so many poses within so many metres and radians of a guess, the best first. */
  List<Transform> around(
      PointCloud scan, Transform guess, double meters, double radians, int most) {
    centre = guess;
    step = Math.max(FINEST, meters / MOST_SHIFTS);
    peaks.clear();
    choosePoints(scan);
    double farthest = 0;
    double squares = 0;
    for (int i = 0; i < points; i++) {
      farthest = Math.max(farthest, Math.sqrt(xs[i] * xs[i] + ys[i] * ys[i]));
      squares += xs[i] * xs[i] + ys[i] * ys[i];
    }
    int shifts = (int) Math.ceil(meters / step);
    half = shifts + (int) (farthest / step) + 2;
    drawSurfels();
    double turnStep = step / Math.max(1.5, Math.sqrt(squares / Math.max(1, points)));
    int turns = (int) Math.ceil(radians / turnStep);
    for (int turn = -turns; turn <= turns; turn++) {
      correlate(guess.heading() + turn * turnStep, shifts);
      keepPeaks(guess.heading() + turn * turnStep, shifts, most);
    }
    return peaks.stream().map(Peak::pose).toList();
  }

  /** The spacing of the last search, in metres. */
  double step() {
    return step;
  }

  /** Takes ends that are spread out, so that a thing beside the robot does not outvote the room. */
  private void choosePoints(PointCloud scan) {
    int kept = 0;
    for (int i = 0; i < scan.count; i++) {
      xs[kept] = scan.endX[i];
      ys[kept] = scan.endY[i];
      boolean apart =
          kept == 0 || Math.abs(xs[kept] - xs[kept - 1]) + Math.abs(ys[kept] - ys[kept - 1]) > step;
      kept += scan.range[i] < LONGEST_BEAM && apart ? 1 : 0;
    }
    points = Math.min(kept, MOST_POINTS);
    for (int i = 0; i < points; i++) {
      xs[i] = xs[i * kept / points];
      ys[i] = ys[i * kept / points];
    }
  }

  private void drawSurfels() {
    int side = 2 * half + 1;
    nearness = nearness.length < side * side ? new byte[side * side] : nearness;
    Arrays.fill(nearness, 0, side * side, (byte) 0);
    map.forNear(centre.x(), centre.y(), half * step, this::draw);
  }

  /** A hill that is two steps in radius. */
  private void draw(Surfel surfel) {
    int side = 2 * half + 1;
    double column = (surfel.x - centre.x()) / step + half;
    double row = (surfel.y - centre.y()) / step + half;
    for (int j = Math.max(0, (int) row - 1); j <= Math.min(side - 1, (int) row + 2); j++) {
      for (int i = Math.max(0, (int) column - 1); i <= Math.min(side - 1, (int) column + 2); i++) {
        double height = Math.max(0, 1 - ((i - column) * (i - column) + (j - row) * (j - row)) / 4);
        nearness[j * side + i] = (byte) Math.max(nearness[j * side + i], 100 * height * height);
      }
    }
  }

  private void correlate(double heading, int shifts) {
    int side = 2 * half + 1;
    int width = 2 * shifts + 1;
    scores = scores.length < width * width ? new int[width * width] : scores;
    Arrays.fill(scores, 0, width * width, 0);
    double cos = Elementary.cos(heading) / step;
    double sin = Elementary.sin(heading) / step;
    for (int point = 0; point < points; point++) {
      int column = (int) Math.round(cos * xs[point] - sin * ys[point]) + half - shifts;
      int row = (int) Math.round(sin * xs[point] + cos * ys[point]) + half - shifts;
      for (int j = 0; j < width; j++) {
        int from = (row + j) * side + column;
        int to = j * width;
        for (int i = 0; i < width; i++) {
          scores[to + i] += nearness[from + i];
        }
      }
    }
  }

  private void keepPeaks(double heading, int shifts, int most) {
    int width = 2 * shifts + 1;
    for (int at = 0; at < width * width; at++) {
      int lowest = peaks.size() < most ? 0 : peaks.get(most - 1).score();
      if (scores[at] > lowest && isSummit(at, width)) {
        int row = at / width;
        double x = centre.x() + (at % width - shifts) * step;
        double y = centre.y() + (row - shifts) * step;
        keep(new Peak(new Transform(x, y, heading), scores[at]), most);
      }
    }
  }

  private boolean isSummit(int at, int width) {
    return (at % width == 0 || scores[at] > scores[at - 1])
        && (at % width == width - 1 || scores[at] >= scores[at + 1])
        && (at < width || scores[at] > scores[at - width])
        && (at >= width * (width - 1) || scores[at] >= scores[at + width]);
  }

  private void keep(Peak peak, int most) {
    int place = 0;
    for (; place < peaks.size() && peaks.get(place).score() >= peak.score(); place++) {
      if (isSame(peaks.get(place).pose(), peak.pose())) {
        return;
      }
    }
    peaks.removeIf(other -> isSame(other.pose(), peak.pose()));
    peaks.add(place, peak);
    if (peaks.size() > most) {
      peaks.remove(most);
    }
  }

  static boolean isSame(Transform one, Transform other) {
    return one.distance(other) < SAME_METERS
        && Math.abs(Elementary.wrap(one.heading() - other.heading())) < SAME_RADIANS;
  }
}
