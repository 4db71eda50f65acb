package sidestep.app.internal.perception;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Notices a lidar that is covered. A cover gives returns from within the robot's outline, or none
 * at all. Open space gives none too, so the second is told by the surfaces that should be in sight.
 * A cover turns with the robot, so sectors are counted by the beams' own bearings. One thread.
 */
final class CoverDetector {
  /** After so many suspect scans in a row, it is covered. */
  private static final int SCANS = 3;

  private static final int SECTORS = 72;

  /** It is covered if it sees the robot itself in more than this share of its view. */
  private static final double MOST_OWN = 0.6;

  /** Or if this share of its view goes dark at once. */
  private static final double MOST_DARKENED = 0.25;

  /** Or this share, if that leaves it seeing nothing. */
  private static final double LAST_DARKENED = 0.08;

  /**
   * A turn toward open space darkens the view too, so this much of that share must hide surfaces
   * that are known. It cannot all be asked for: a turn also brings unknown ones behind a cover.
   */
  private static final double KNOWN_SHARE = 0.4;

  /** A surface at over this share of the lidar's range may fade by itself. */
  private static final double SURE_RANGE = 0.85;

  /** In so many scans, a fast turn carries a covered sector's whole width past a wall. */
  private static final int LOOK_BACK = 6;

  /**
   * What is kept of a scan.
   *
   * @param odometry the robot's pose at its end, in whose axes the rest is
   * @param points the x and y of its sure returns from things that stay put, in turn
   * @param sighted whether each sector had a return
   * @param fixed whether each had one from such a thing
   * @param clear whether each had a beam that did not end on the robot
   * @param aims the sector that each one pointed along, given the smear; −1 if it is out of view
   */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  private record View(
      Transform odometry,
      double[] points,
      boolean[] sighted,
      boolean[] fixed,
      boolean[] clear,
      int[] aims) {}

  private final LidarMount mount;

  // The last two sound scans. A cover that comes in the middle of a turn takes only a part of its
  // share from that turn and the rest from the next, so a scan is held against the older one.
  private @Nullable View newer;
  private @Nullable View older;

  /** For how many scans in a row each sector has had no return. */
  private final int[] dark = new int[SECTORS];

  /** The last few scans, the newest first. */
  private final Deque<View> trail = new ArrayDeque<>();

  private int suspect;

  CoverDetector(LidarMount mount) {
    this.mount = mount;
  }

  /**
   * Takes a scan and its beams, and says whether they can be believed.
   *
   * @param moves whether a beam ended on something that may walk out of view
   */
  boolean accepts(Scan scan, Beams beams, Transform odometry, IntPredicate moves) {
    View present = view(scan, beams, odometry, moves);
    Arrays.setAll(dark, sector -> present.sighted[sector] ? 0 : dark[sector] + 1);
    int hits = 0;
    for (int beam = 0; beam < beams.count(); beam++) {
      hits += beams.hit(beam) ? 1 : 0;
    }
    double share = mount.fieldOfView() / (2 * Math.PI);
    double inView = share * scan.ranges().length;
    boolean sees = hits > inView / 100;
    double most = (sees ? MOST_DARKENED : LAST_DARKENED) * share * SECTORS;
    View before = older == null ? newer : older;
    boolean sound =
        beams.count() > (1 - MOST_OWN) * inView
            && (before == null ? sees : !hasDarkened(before, present, most));
    suspect = sound ? 0 : suspect + 1;
    if (sound) {
      older = newer;
      newer = present;
    }
    trail.addFirst(present);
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
    newer = null;
    older = null;
    trail.clear();
  }

  private View view(Scan scan, Beams beams, Transform odometry, IntPredicate moves) {
    double[] points = new double[2 * beams.count()];
    boolean[] sighted = new boolean[SECTORS];
    boolean[] fixed = new boolean[SECTORS];
    boolean[] clear = new boolean[SECTORS];
    int count = 0;
    for (int beam = 0; beam < beams.count(); beam++) {
      sighted[sector(beams.bearing(beam))] |= beams.hit(beam);
      clear[sector(beams.bearing(beam))] = true;
      boolean stays = beams.hit(beam) && !moves.test(beam);
      fixed[sector(beams.bearing(beam))] |= stays;
      if (stays && beams.range(beam) < SURE_RANGE * mount.range()) {
        points[count++] = beams.x(beam);
        points[count++] = beams.y(beam);
      }
    }
    int[] aims = new int[SECTORS];
    Arrays.fill(aims, -1);
    float[] bearings = scan.bearings();
    List<Transform> poses = scan.lidarPoses();
    for (int beam = 0; beam < bearings.length; beam++) {
      int sector = sector(bearings[beam]);
      double middle = 2 * Math.PI * ((sector + 0.5) / SECTORS - 0.5);
      if (Math.abs(middle) < mount.fieldOfView() / 2) {
        aims[sector] = sector(middle + poses.get(beam * poses.size() / bearings.length).heading());
      }
    }
    return new View(odometry, Arrays.copyOf(points, count), sighted, fixed, clear, aims);
  }

  /**
   * Whether so many sectors have gone dark. A dark sector hides a known surface if an earlier scan
   * saw one where it points now, or if this scan sees one where it pointed a moment ago. One that
   * now sees the robot itself hides whatever was there.
   */
  private boolean hasDarkened(View before, View present, double sectors) {
    boolean[] hides = new boolean[SECTORS];
    markHidden(before, present, 0, hides);
    int age = 0;
    for (View past : trail) {
      markHidden(present, past, ++age, hides);
    }
    int hiding = 0;
    int darkened = 0;
    for (int sector = 0; sector < SECTORS; sector++) {
      boolean lost = before.fixed[sector] && dark[sector] > 0 && present.aims[sector] >= 0;
      hiding += hides[sector] || (lost && !present.clear[sector]) ? 1 : 0;
      darkened += hides[sector] || lost ? 1 : 0;
    }
    return darkened >= sectors && hiding >= KNOWN_SHARE * sectors;
  }

  /** Marks the sectors, dark since a view so many scans ago, that aimed at another's returns. */
  private void markHidden(View seen, View blind, int scans, boolean[] hides) {
    Transform moved = blind.odometry.to(seen.odometry);
    double cos = Math.cos(moved.heading());
    double sin = Math.sin(moved.heading());
    boolean[] expected = new boolean[SECTORS];
    for (int i = 0; i < seen.points.length; i += 2) {
      double x = moved.x() + cos * seen.points[i] - sin * seen.points[i + 1] - mount.x();
      double y = moved.y() + sin * seen.points[i] + cos * seen.points[i + 1] - mount.y();
      expected[sector(Math.atan2(y, x))] |= Math.sqrt(x * x + y * y) > Beams.TOO_NEAR_METERS;
    }
    for (int sector = 0; sector < SECTORS; sector++) {
      int aim = blind.aims[sector];
      hides[sector] |= dark[sector] > scans && aim >= 0 && expected[aim];
    }
  }

  private static int sector(double bearing) {
    return Math.floorMod((int) Math.floor((bearing / (2 * Math.PI) + 0.5) * SECTORS), SECTORS);
  }
}
