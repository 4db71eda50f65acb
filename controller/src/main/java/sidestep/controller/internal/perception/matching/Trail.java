package sidestep.controller.internal.perception.matching;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.controller.internal.perception.world.Transform;

/**
 * The last few scans from different places, the newest first. Together they tell apart places that
 * one scan cannot. Immutable.
 */
public record Trail(List<Entry> entries) {
  public static final Trail EMPTY = new Trail(List.of());

  private static final int MOST = 10;

  /** A scan sees something new after so many metres and radians, added up. */
  private static final double FRESH_MOTION = 0.4;

  /** A scan, and its pose in any frame that the others share. */
  public record Entry(PointCloud scan, Transform pose) {}

  /** With a new scan first, which replaces the newest if that saw nothing new. */
  public Trail with(PointCloud scan, Transform pose) {
    boolean keeps = entries.size() < 2 || isFresh(entries.get(1).pose, entries.get(0).pose);
    return new Trail(
        Stream.concat(Stream.of(new Entry(scan, pose)), entries.stream().skip(keeps ? 0 : 1))
            .limit(MOST)
            .toList());
  }

  public Entry newest() {
    return entries.get(0);
  }

  /** Without the second, if that is from much the same place as the newest. */
  public List<Entry> distinct() {
    return IntStream.range(0, entries.size())
        .filter(i -> i != 1 || isFresh(entries.get(1).pose, newest().pose))
        .mapToObj(entries::get)
        .toList();
  }

  /** Whether a scan from one pose would see something that one from another did not. */
  public static boolean isFresh(Transform from, Transform to) {
    return from.distance(to) + Math.abs(from.to(to).heading()) >= FRESH_MOTION;
  }
}
