package sidestep.controller.internal.navigation.path;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.search.Clearance;
import sidestep.controller.internal.navigation.search.Detours;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.search.Terrain;
import sidestep.controller.internal.perception.estimate.Doubt;

/** Makes the points of a recorded or drawn line fit to lay a path along. */
final class LoosePoints {
  /** Points within this share of their radius of their mean count as one. */
  private static final double CLUSTER = 0.8;

  /** The share of its radius that a point keeps, since a mean has cut the corners a little. */
  private static final double RADIUS_KEPT = 0.75;

  /** A line that turns by more than this within a turning radius has a corner there, for a car. */
  private static final double CORNER = 0.6;

  /** A way round an obstacle comes back to the line at no more than this angle. */
  private static final double JOIN = 1.1;

  /** Spikes are cut back by at most this many radii. A longer one is a way there and back. */
  private static final double LONGEST_SPIKE = 2.5;

  private LoosePoints() {}

  /** The places that shape a leg. Those that are not loose are all kept as they are. */
  static List<Place> shaping(Pose from, List<Place> places, Terrain terrain, Detours detours) {
    Pose end = places.get(places.size() - 1).at();
    List<Place> kept = new ArrayList<>();
    Place tip = null;
    for (Place place : unblocked(from, eased(averaged(places), terrain), terrain, detours)) {
      // The robot is among the first points already, and the last may be the stop over again.
      boolean behind = kept.isEmpty() && place.at().distance(from) < terrain.handling().length();
      if (!place.loose() || !behind) {
        int before = kept.size();
        while (kept.size() > 1
            && isSpike(kept.get(kept.size() - 2), kept.get(kept.size() - 1), place)
            && isNear(tip, place)) {
          Place cut = kept.remove(kept.size() - 1);
          tip = tip == null ? cut : tip;
        }
        tip = kept.size() < before ? tip : null;
        kept.add(place);
      }
    }
    int last = kept.size() - 2;
    if (last >= 0
        && kept.get(last).loose()
        && kept.get(last).at().distance(end) < kept.get(last).radius()) {
      kept.remove(last);
    }
    if (!terrain.handling().isSteered()) {
      return kept;
    }
    kept.add(0, loose(kept.get(0), from));
    return withCorners(kept, terrain.handling().arcRadius()).subList(1, kept.size());
  }

  /**
   * Moves the points that graze an obstacle off it. Each would otherwise be reached by a detour.
   */
  private static List<Place> eased(List<Place> places, Terrain terrain) {
    Clearance clearance = terrain.clearance();
    return places.stream()
        .map(
            place ->
                !place.loose() || clearance.ofDisc(place.at()) >= terrain.spare()
                    ? place
                    : clearance
                        .nearest(place.at(), terrain.spare(), clearance.body().radius() / 3)
                        .map(
                            at ->
                                new Place(
                                    at, place.radius(), place.pace(), place.number(), false, true))
                        .orElse(place))
        .toList();
  }

  /**
   * Leaves out the loose points that an obstacle covers, and those after them that a way round it
   * would have to turn back for. A lidar sees only the near side of a thing, so they may be in it.
   */
  private static List<Place> unblocked(
      Pose from, List<Place> places, Terrain terrain, Detours detours) {
    List<Place> clear = new ArrayList<>();
    Pose before = from;
    boolean blocked = false;
    for (int i = 0; i < places.size(); i++) {
      Place place = places.get(i);
      if (place.loose() && terrain.clearance().gap(place.at()) < 0) {
        blocked = true;
        continue;
      }
      int later = i;
      while (blocked
          && places.get(later).loose()
          && places.get(later).at().distance(place.at()) < terrain.handling().length() / 2) {
        later++;
      }
      if (later > i && !isJoinedAhead(before, place.at(), places.get(later).at(), detours)) {
        i = later - 1;
      } else {
        clear.add(place);
        before = place.at();
        blocked = false;
      }
    }
    return clear;
  }

  /** The search starts at the point, and so is soon over if that is walled in. */
  private static boolean isJoinedAhead(Pose from, Pose at, Pose onward, Detours detours) {
    return detours
        .between(at, from, 0, Doubt.NONE)
        .map(corners -> corners.isEmpty() ? from : corners.get(0))
        .filter(last -> Math.abs(Elementary.wrap(last.bearing(at) - at.bearing(onward))) < JOIN)
        .isPresent();
  }

  /**
   * Each run of close points becomes its mean, which takes out noise and the scribble of a pause.
   */
  private static List<Place> averaged(List<Place> places) {
    List<Place> means = new ArrayList<>();
    int count = 0;
    for (Place place : places) {
      Pose mean = count > 0 ? means.get(means.size() - 1).at() : place.at();
      if (count > 0 && place.loose() && mean.distance(place.at()) < CLUSTER * place.radius()) {
        means.set(means.size() - 1, loose(place, mean.toward(place.at(), 1.0 / ++count)));
      } else {
        means.add(place.loose() ? loose(place, place.at()) : place);
        count = place.loose() ? 1 : 0;
      }
    }
    return means;
  }

  private static Place loose(Place place, Pose at) {
    return new Place(at, RADIUS_KEPT * place.radius(), place.pace(), place.number(), false, true);
  }

  private static boolean isNear(@Nullable Place tip, Place place) {
    return tip == null || tip.at().distance(place.at()) < LONGEST_SPIKE * tip.radius();
  }

  /** Whether a point lies back along the way, or just beside it, by no more than noise. */
  private static boolean isSpike(Place before, Place at, Place after) {
    double turn = Elementary.wrap(at.at().bearing(after.at()) - before.at().bearing(at.at()));
    return at.loose()
        && Math.abs(turn) > 1.7
        && at.at().distance(before.at(), after.at()) < 1.5 * at.radius();
  }

  /**
   * A car must swing wide through each corner as through a waypoint, or it would cut far across.
   */
  private static List<Place> withCorners(List<Place> places, double radius) {
    double[] turns = new double[places.size()];
    for (int i = 1; i + 1 < turns.length; i++) {
      Pose at = places.get(i).at();
      Pose before = places.get(beyond(places, i, -1, radius / 2)).at();
      Pose after = places.get(beyond(places, i, 1, radius / 2)).at();
      turns[i] = Math.abs(Elementary.wrap(at.bearing(after) - before.bearing(at)));
    }
    List<Place> marked = new ArrayList<>(places);
    for (int i = 1; i + 1 < turns.length; i++) {
      int here = i;
      boolean sharpest =
          turns[i] > CORNER
              && IntStream.range(beyond(places, i, -1, radius) + 1, beyond(places, i, 1, radius))
                  .allMatch(j -> turns[j] < turns[here] || (turns[j] == turns[here] && j >= here));
      Place place = places.get(i);
      marked.set(
          i,
          sharpest
              ? new Place(
                  place.at(), place.radius(), place.pace(), place.number(), place.stop(), false)
              : place);
    }
    return marked;
  }

  /** The first place on one side that is more than a length along the line, or else the last. */
  private static int beyond(List<Place> places, int from, int side, double length) {
    int i = from;
    for (double left = length; left > 0 && i + side >= 0 && i + side < places.size(); i += side) {
      left -= places.get(i).at().distance(places.get(i + side).at());
    }
    return i;
  }
}
