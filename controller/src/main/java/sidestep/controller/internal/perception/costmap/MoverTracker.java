package sidestep.controller.internal.perception.costmap;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import sidestep.controller.internal.perception.world.Mover;

/**
 * Follows what moves in a run's scans. Returns that are on the map, or where things have stood for
 * a while, are background. Each of the others goes to the nearest {@link KalmanTrack}, so that two
 * legs make one track and two people side by side keep theirs. The rest begin new ones. One thread.
 */
final class MoverTracker {
  /** Further off, a cheap lidar has too few beams on a person. */
  private static final double RANGE_METERS = 8;

  /** The scans that a return is held against, in seconds before it. */
  private static final double[] LOOK_BACK = {0.15, 0.35, 0.7, 1.4};

  /** A thing is background if it has stood through the last two of those. A foot rests for less. */
  private static final int STOOD = 2;

  /** A walker's returns lie this near to its centre: half a stride, and a leg. */
  private static final double BODY_METERS = 0.42;

  /** Returns from one leg differ in range by less than its width. */
  private static final double LEG_METERS = 0.12;

  /** A return may be this many deviations further from a track's predicted centre. */
  private static final double GATE = 2;

  /**
   * How long a track is kept while it is hidden. One that has not been seen to move is worth less.
   */
  private static final double COAST_SECONDS = 1.2;

  private static final double STILL_COAST_SECONDS = 0.35;

  /** A lidar turns in at most this long. */
  private static final double LONGEST_TURN_SECONDS = 0.2;

  private final List<RangeImage> images = new ArrayList<>();
  private final List<KalmanTrack> tracks = new ArrayList<>();
  private boolean[] moving = {};

  void forget() {
    images.clear();
    tracks.clear();
  }

  /**
   * Takes a scan that ended at a time.
   *
   * @param isMapped whether the map explains a ray's return
   * @param began hears of the earlier returns of a thing that is now found to move
   */
  List<Mover> update(Rays rays, double seconds, IntPredicate isMapped, Consumer<double[]> began) {
    RangeImage image = new RangeImage(rays, seconds);
    List<List<Blob.Point>> claimed =
        Stream.<List<Blob.Point>>generate(ArrayList::new).limit(tracks.size()).toList();
    List<Blob.Point> unclaimed = new ArrayList<>();
    for (Blob.Point point : foreground(rays, seconds, isMapped)) {
      int nearest = nearestTrack(point);
      (nearest < 0 ? unclaimed : claimed.get(nearest)).add(point);
    }
    moving = new boolean[rays.count()];
    for (int i = 0; i < claimed.size(); i++) {
      follow(tracks.get(i), claimed.get(i), image, began);
    }
    tracks.removeIf(
        track ->
            track.unseenSeconds(seconds) > (track.moves() ? COAST_SECONDS : STILL_COAST_SECONDS));
    begin(unclaimed);
    images.add(image);
    while (images.size() > 1
        && seconds - images.get(1).seconds() > LOOK_BACK[LOOK_BACK.length - 1]) {
      images.remove(0);
    }
    return tracks.stream().filter(KalmanTrack::moves).map(KalmanTrack::mover).toList();
  }

  /** Whether a ray of the last scan ended on something that moves. */
  boolean isMoving(int ray) {
    return moving[ray];
  }

  private List<Blob.Point> foreground(Rays rays, double seconds, IntPredicate isMapped) {
    double turn =
        images.isEmpty()
            ? 0
            : Math.min(LONGEST_TURN_SECONDS, seconds - images.get(images.size() - 1).seconds());
    List<RangeImage> earlier = new ArrayList<>();
    for (double back : LOOK_BACK) {
      images.stream()
          .filter(each -> seconds - each.seconds() > back)
          .reduce((older, newer) -> newer)
          .ifPresent(earlier::add);
    }
    List<Blob.Point> points = new ArrayList<>();
    for (int ray = 0; ray < rays.count(); ray++) {
      double range = rays.range(ray);
      if (range > RANGE_METERS || isLone(rays, ray) || isMapped.test(ray)) {
        continue;
      }
      double x = rays.x(ray, range);
      double y = rays.y(ray, range);
      int stood = 0;
      boolean intrudes = false;
      for (int i = 0; i < earlier.size(); i++) {
        RangeImage.Sight sight = earlier.get(i).at(x, y);
        intrudes |= sight == RangeImage.Sight.FREE;
        stood += sight == RangeImage.Sight.OCCUPIED && i >= LOOK_BACK.length - STOOD ? 1 : 0;
      }
      if (stood < STOOD || intrudes) {
        points.add(
            new Blob.Point(
                ray,
                seconds - turn * (1 - rays.share(ray)),
                x,
                y,
                rays.x(ray, 1) - rays.x(ray, 0),
                rays.y(ray, 1) - rays.y(ray, 0),
                range * rays.step(),
                intrudes));
      }
    }
    return points;
  }

  /**
   * A thing that only one beam hits, such as a table's leg, slips between the beams of other scans,
   * and so seems to come and go.
   */
  private static boolean isLone(Rays rays, int ray) {
    return Math.abs(rays.range((ray + 1) % rays.count()) - rays.range(ray)) > LEG_METERS
        && Math.abs(rays.range(Math.floorMod(ray - 1, rays.count())) - rays.range(ray))
            > LEG_METERS;
  }

  /** −1 if the point is outside every gate. */
  private int nearestTrack(Blob.Point point) {
    int nearest = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < tracks.size(); i++) {
      KalmanTrack track = tracks.get(i);
      double distance = track.distance(point.x(), point.y(), point.seconds());
      if (distance < least
          && distance
              < Math.min(
                  2 * BODY_METERS,
                  BODY_METERS / 2 + GATE * track.deviation(point.seconds()) + track.radius())) {
        nearest = i;
        least = distance;
      }
    }
    return nearest;
  }

  private void follow(
      KalmanTrack track, List<Blob.Point> points, RangeImage image, Consumer<double[]> began) {
    if (points.isEmpty()) {
      return;
    }
    boolean moved = track.moves();
    track.update(Blob.of(points), image);
    if (track.moves()) {
      points.forEach(point -> moving[point.ray()] = true);
      if (!moved) {
        track.trail().forEach(blob -> began.accept(blob.points()));
      }
    }
  }

  /** Neighbouring returns make one track for as far as one body can reach. */
  private void begin(List<Blob.Point> points) {
    for (int first = 0; first < points.size(); ) {
      int end = first + 1;
      while (end < points.size()
          && points.get(end).distance(points.get(first)) < 1.5 * BODY_METERS) {
        end++;
      }
      if (end - first >= 2) {
        tracks.add(new KalmanTrack(Blob.of(points.subList(first, end))));
      }
      first = end;
    }
  }
}
