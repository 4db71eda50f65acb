package sidestep.app.internal.perception;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.controller.internal.scan.Beams;
import sidestep.controller.internal.scan.Scan;
import sidestep.controller.internal.scan.Transform;

/**
 * Notices a lidar that is covered. A cover gives returns from within the robot's outline, or none
 * at all. Open space gives none too, so the second is told by what was in sight a moment ago. One
 * thread.
 */
final class CoverDetector {
  /** After so many suspect scans in a row, it is covered. */
  private static final int SCANS = 3;

  private static final int SECTORS = 72;

  /** It is covered if it sees the robot itself in more than this share of its view. */
  private static final double MOST_OWN = 0.6;

  /** Or if it loses sight at once in this share of its view. */
  private static final double MOST_LOST = 0.25;

  /** Or in this share, if that leaves it seeing nothing. */
  private static final double LAST_LOST = 0.08;

  /** A surface at over this share of the lidar's range may fade by itself. */
  private static final double SURE_RANGE = 0.6;

  /** In so many scans, a fast turn carries a covered sector's whole width past a wall. */
  private static final int LOOK_BACK = 6;

  /** The x and y of a scan's returns in turn, and where by odometry it was taken. */
  private static final class Returns {
    double[] points = {};
    int count;
    @Nullable Transform from;

    void take(Beams beams, Transform odometry, double range) {
      points = points.length < 2 * beams.count() ? new double[2 * beams.count()] : points;
      from = odometry;
      count = 0;
      for (int beam = 0; beam < beams.count(); beam++) {
        if (beams.hit(beam) && beams.range(beam) < range) {
          points[count++] = beams.x(beam);
          points[count++] = beams.y(beam);
        }
      }
    }
  }

  private final LidarMount mount;
  private final boolean[] sighted = new boolean[SECTORS];
  private final boolean[] lost = new boolean[SECTORS];

  // The last two sound scans. A cover that comes in the middle of a turn takes only a part of its
  // share from that turn and the rest from the next, so a scan is held against the older one.
  private Returns newer = new Returns();
  private Returns older = new Returns();
  private Returns present = new Returns();

  /** For how many scans in a row each sector has had no return. */
  private final int[] dark = new int[SECTORS];

  /** Where the last few scans were taken, the newest first. */
  private final Deque<Transform> trail = new ArrayDeque<>();

  private int suspect;

  CoverDetector(LidarMount mount) {
    this.mount = mount;
  }

  /** Takes a scan and its beams, and says whether they can be believed. */
  boolean accepts(Scan scan, Beams beams, Transform odometry) {
    Arrays.fill(sighted, false);
    int hits = 0;
    for (int beam = 0; beam < beams.count(); beam++) {
      if (beams.hit(beam)) {
        sighted[sector(beams.x(beam), beams.y(beam))] = true;
        hits++;
      }
    }
    double view = mount.fieldOfView() / (2 * Math.PI);
    double inView = view * scan.ranges().length;
    boolean sees = hits > inView / 100;
    Arrays.setAll(dark, sector -> sighted[sector] ? 0 : dark[sector] + 1);
    Returns before = older.from == null ? newer : older;
    present.take(beams, odometry, SURE_RANGE * mount.range());
    boolean sound =
        beams.count() > (1 - MOST_OWN) * inView
            && (before.from == null
                ? sees
                : lostSectors(before, before.from, odometry)
                    < (sees ? MOST_LOST : LAST_LOST) * view * SECTORS);
    suspect = sound ? 0 : suspect + 1;
    if (sound) {
      Returns spare = older;
      older = newer;
      newer = present;
      present = spare;
    }
    trail.addFirst(odometry);
    if (trail.size() > LOOK_BACK) {
      trail.removeLast();
    }
    return sound;
  }

  boolean isCovered() {
    return suspect >= SCANS;
  }

  /** Forgets what was in sight, for a robot that has been put somewhere else. */
  void restart() {
    newer.from = null;
    older.from = null;
    trail.clear();
  }

  /**
   * Counts the dark sectors that should have had returns: now, by what an earlier scan saw, or a
   * moment ago, by what has come out of them since as the robot turned.
   */
  private int lostSectors(Returns before, Transform then, Transform now) {
    Arrays.fill(lost, false);
    int sectors = markLost(before, now.to(then), 0);
    int age = 0;
    for (Transform past : trail) {
      sectors += markLost(present, past.to(now), ++age);
    }
    return sectors;
  }

  /** Marks the sectors in view, dark for over so many scans, into which returns fall when moved. */
  private int markLost(Returns returns, Transform moved, int scans) {
    double[] points = returns.points;
    double cos = Math.cos(moved.heading());
    double sin = Math.sin(moved.heading());
    int sectors = 0;
    for (int i = 0; i < returns.count; i += 2) {
      double x = moved.x() + cos * points[i] - sin * points[i + 1];
      double y = moved.y() + sin * points[i] + cos * points[i + 1];
      int sector = sector(x, y);
      double bearing = Math.abs((sector + 0.5) / SECTORS - 0.5) * 2 * Math.PI;
      if (dark[sector] > scans && !lost[sector] && bearing < mount.fieldOfView() / 2) {
        lost[sector] = true;
        sectors++;
      }
    }
    return sectors;
  }

  private int sector(double x, double y) {
    double turns = Math.atan2(y - mount.y(), x - mount.x()) / (2 * Math.PI) + 0.5;
    return Math.min(SECTORS - 1, (int) (turns * SECTORS));
  }
}
