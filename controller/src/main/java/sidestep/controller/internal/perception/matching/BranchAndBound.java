package sidestep.controller.internal.perception.matching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Finds the poses on a lattice at which a scan lies best on a map, after Hess, Kohler, Rapp and
 * Andor (ICRA 2016). A cell of level h says what a square of 2^h cells a side has in it, so the
 * score there bounds that of every shift within the square, and most squares are never opened.
 *
 * <p>Each cell has a bit for each of eight ways that a surface may face. A return scores only on a
 * surface that faces as its own does, which keeps the bounds tight in a cluttered building.
 */
final class BranchAndBound {
  /** The lattice's least spacing, in metres. */
  private static final double FINEST = 0.1;

  /** A larger map has a coarser lattice. */
  private static final double MOST_CELLS = 3e6;

  private static final int MOST_LEVELS = 5;
  private static final double LONGEST_BEAM = 15;
  private static final int MOST_POINTS = 90;

  // A return scores 1 within so many spacings of a surface, and 2 within the second number.
  private static final double NEAR = 1.6;
  private static final double ON = 0.8;

  /** A peak that scores under this share of the best one is no rival to it. */
  private static final double RIVAL_SHARE = 0.75;

  // Peaks that are nearer than this in both ways are one.
  private static final double SAME_SPACINGS = 1.8;
  private static final double SAME_RADIANS = 0.12;

  private static final int WAYS = 8;

  /** The positions and headings to try. */
  record Window(double left, double bottom, double right, double top, double heading, double turn) {
    static Window about(Transform pose, double meters, double radians) {
      return new Window(
          pose.x() - meters,
          pose.y() - meters,
          pose.x() + meters,
          pose.y() + meters,
          pose.heading(),
          radians);
    }
  }

  private record Peak(Transform pose, int score) {}

  private final PointCloud scan;
  private final Window window;
  private final int[] chosen;
  private final double step;
  private final int border;
  private final int shiftColumns;
  private final int shiftRows;
  private final int columns;

  /**
   * The low byte of a cell has the ways of surfaces that are near, and the high byte those on it.
   */
  private final char[][] levels;

  private final List<Peak> peaks = new ArrayList<>();
  private final int[] offsets;
  private final int[] masks;
  private double heading;
  private int most;
  private int least;

  BranchAndBound(SurfelMap map, PointCloud scan, Window window) {
    this.scan = scan;
    this.window = window;
    chosen = spreadPoints(scan);
    offsets = new int[chosen.length];
    masks = new int[chosen.length];
    double reach = Arrays.stream(chosen).mapToDouble(this::distance).max().orElse(0);
    double wide = window.right - window.left;
    double high = window.top - window.bottom;
    step = Math.max(FINEST, Math.sqrt((wide + 2 * reach) * (high + 2 * reach) / MOST_CELLS));
    border = (int) (reach / step) + 2;
    shiftColumns = (int) (wide / step) + 1;
    shiftRows = (int) (high / step) + 1;
    columns = shiftColumns + 2 * border;
    int across = Math.max(shiftColumns, shiftRows);
    levels = new char[Math.min(MOST_LEVELS, Integer.SIZE - Integer.numberOfLeadingZeros(across))][];
    levels[0] = new char[columns * (shiftRows + 2 * border)];
    map.forNear(
        window.left + wide / 2,
        window.bottom + high / 2,
        Math.max(wide, high) / 2 + reach,
        this::draw);
    for (int level = 1; level < levels.length; level++) {
      levels[level] = pooled(levels[level - 1], 1 << (level - 1));
    }
  }

  /** The lattice's spacing, in metres. */
  double step() {
    return step;
  }

  /** Up to so many poses, the best first. */
  List<Transform> best(int count) {
    most = count;
    least = Math.max(1, chosen.length / 4);
    double squares = Arrays.stream(chosen).mapToDouble(i -> distance(i) * distance(i)).sum();
    double turnStep = step / Math.max(1.5, Math.sqrt(squares / Math.max(1, chosen.length)));
    int turns = (int) Math.ceil(window.turn / turnStep);
    // Headings are tried far apart first, so that a good score soon cuts the rest short.
    for (int stride = Integer.highestOneBit(2 * turns + 1); stride > 0; stride /= 2) {
      for (int turn = stride; turn <= 2 * turns + 1; turn += 2 * stride) {
        face(window.heading + (turn - 1 - turns) * turnStep);
        int top = levels.length - 1;
        for (int row = 0; row < shiftRows; row += 1 << top) {
          for (int column = 0; column < shiftColumns; column += 1 << top) {
            open(top, column, row);
          }
        }
      }
    }
    return peaks.stream().filter(each -> each.score >= least - 1).map(Peak::pose).toList();
  }

  private void open(int level, int column, int row) {
    if (column >= shiftColumns || row >= shiftRows) {
      return;
    }
    char[] cells = levels[level];
    int shift = row * columns + column;
    int score = 2 * offsets.length;
    for (int i = 0; i < offsets.length && score >= least; i++) {
      int found = cells[shift + offsets[i]] & masks[i];
      score -= found == 0 ? 2 : found > 0xff ? 0 : 1;
    }
    if (score < least) {
      return;
    }
    if (level == 0) {
      keep(
          new Peak(
              new Transform(window.left + column * step, window.bottom + row * step, heading),
              score));
      return;
    }
    int half = 1 << (level - 1);
    for (int child = 0; child < 4; child++) {
      open(level - 1, column + child % 2 * half, row + child / 2 * half);
    }
  }

  private void keep(Peak peak) {
    int place = 0;
    for (; place < peaks.size() && peaks.get(place).score >= peak.score; place++) {
      if (isSame(peaks.get(place).pose, peak.pose)) {
        return;
      }
    }
    peaks.removeIf(other -> isSame(other.pose, peak.pose));
    peaks.add(place, peak);
    if (peaks.size() > most) {
      least = Math.max(least, peaks.remove(most).score + 1);
    }
    least = Math.max(least, (int) (RIVAL_SHARE * peaks.get(0).score));
  }

  private boolean isSame(Transform one, Transform other) {
    return one.distance(other) < SAME_SPACINGS * step
        && Math.abs(Elementary.wrap(one.heading() - other.heading())) < SAME_RADIANS;
  }

  private void face(double next) {
    heading = next;
    double cos = Elementary.cos(heading) / step;
    double sin = Elementary.sin(heading) / step;
    for (int k = 0; k < chosen.length; k++) {
      int i = chosen[k];
      int column = (int) Math.round(cos * scan.endX[i] - sin * scan.endY[i]) + border;
      int row = (int) Math.round(sin * scan.endX[i] + cos * scan.endY[i]) + border;
      offsets[k] = row * columns + column;
      int way = (int) Math.round(way(heading + Elementary.atan2(scan.normalY[i], scan.normalX[i])));
      // A return that is on no line may be from any surface that is turned toward the lidar.
      int ways = bit(way) | (scan.onLine[i] ? 0 : bit(way - 1) | bit(way + 1));
      masks[k] = ways << WAYS | ways;
    }
  }

  private void draw(Surfel surfel) {
    double column = (surfel.x - window.left) / step + border;
    double row = (surfel.y - window.bottom) / step + border;
    int rows = levels[0].length / columns;
    int way = (int) Math.floor(way(Elementary.atan2(surfel.normalY, surfel.normalX)));
    int ways = bit(way) | bit(way + 1);
    for (int j = Math.max(0, (int) row - 1); j <= Math.min(rows - 1, (int) row + 2); j++) {
      for (int i = Math.max(0, (int) column - 1);
          i <= Math.min(columns - 1, (int) column + 2);
          i++) {
        double squared = (i - column) * (i - column) + (j - row) * (j - row);
        levels[0][j * columns + i] |=
            (char) (squared < ON * ON ? ways << WAYS | ways : squared < NEAR * NEAR ? ways : 0);
      }
    }
  }

  /** Each cell with those that lie so many cells to its right, above it, and both. */
  private char[] pooled(char[] finer, int apart) {
    char[] cells = finer.clone();
    for (int stride : new int[] {apart, apart * columns}) {
      for (int at = 0; at < cells.length - stride; at++) {
        cells[at] |= cells[at + stride];
      }
    }
    return cells;
  }

  /** Takes ends that are spread out, so that a thing beside the robot does not outvote the room. */
  private static int[] spreadPoints(PointCloud scan) {
    int[] apart = new int[scan.count];
    int kept = 0;
    for (int i = 0; i < scan.count; i++) {
      int last = apart[Math.max(0, kept - 1)];
      double gap =
          Math.abs(scan.endX[i] - scan.endX[last]) + Math.abs(scan.endY[i] - scan.endY[last]);
      if (scan.range[i] < LONGEST_BEAM && (kept == 0 || gap > FINEST)) {
        apart[kept++] = i;
      }
    }
    int all = kept;
    int points = Math.min(all, MOST_POINTS);
    return IntStream.range(0, points).map(i -> apart[i * all / points]).toArray();
  }

  private double distance(int point) {
    return Math.sqrt(scan.endX[point] * scan.endX[point] + scan.endY[point] * scan.endY[point]);
  }

  private static double way(double radians) {
    return radians * WAYS / (2 * Math.PI);
  }

  private static int bit(int way) {
    return 1 << Math.floorMod(way, WAYS);
  }
}
