package sidestep.bench.drives;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import sidestep.app.internal.loop.Row;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.navigation.search.Pose;

/** Follows a robot's true poses, and judges how it drove. */
final class Examiner {
  /**
   * How a trip went. {@code faults} is empty if it went well; {@code pace} is its time over the
   * best.
   */
  record Verdict(
      String outcome, boolean touched, List<String> faults, double pace, double shortest) {
    boolean arrived() {
      return outcome.equals("arrived");
    }
  }

  private static final double LEVEL = Math.toRadians(15);

  private final Trip trip;
  private final Body body;
  private final List<Pose> stops;
  private Pose last;
  private int next = 1;
  private double distance;
  private double reversed;
  private double turned;
  private double offLine;
  private double tilt;
  private boolean touched;

  Examiner(Trip trip) {
    this.trip = trip;
    body = trip.body();
    stops = trip.stops();
    last = stops.get(0);
  }

  /** Takes a row of a simulation, whose states are the true ones. */
  void observe(double[] row) {
    int x = Row.FIRST_STATE;
    boolean deep = trip.kind() == Trip.Kind.SUBMARINE;
    Pose now =
        new Pose(
            row[x],
            row[x + 1],
            deep ? row[x + 2] : 0,
            deep ? 2 * Math.atan2(row[x + 6], row[x + 3]) : row[x + 2]);
    tilt =
        Math.max(tilt, deep ? 2 * Math.asin(Math.min(1, Math.hypot(row[x + 4], row[x + 5]))) : 0);
    double turn = Math.IEEEremainder(now.heading() - last.heading(), 2 * Math.PI);
    double ahead =
        (now.x() - last.x()) * Math.cos(last.heading() + turn / 2)
            + (now.y() - last.y()) * Math.sin(last.heading() + turn / 2);
    distance += now.distance(last);
    reversed += Math.max(0, -ahead);
    turned += Math.abs(turn);
    while (next < stops.size() - 1 && stops.get(next).distance(last, now) <= trip.radius() + 1e-3) {
      next++;
    }
    // The lines near the next waypoint are the likely ones, and only a miss needs a look at all.
    if (offLine(now, Math.max(1, next - 8), Math.min(stops.size(), next + 1)) > offLine) {
      offLine = Math.max(offLine, offLine(now, 1, stops.size()));
    }
    touched |= trip.floor().filter(floor -> floor.touches(body, now)).isPresent();
    last = now;
  }

  private double offLine(Pose at, int first, int end) {
    return IntStream.range(first, end)
        .mapToDouble(i -> at.distance(stops.get(i - 1), stops.get(i)))
        .min()
        .orElse(0);
  }

  Verdict verdict(Result result, Tolerance tolerance) {
    List<String> faults = new ArrayList<>();
    Pose goal = trip.goal();
    boolean there =
        next == stops.size() - 1
            && last.distance(goal) <= tolerance.position()
            && !(Math.abs(Math.IEEEremainder(last.heading() - goal.heading(), 2 * Math.PI))
                > tolerance.heading());
    String outcome =
        result.outcome() == Outcome.ARRIVED && !there ? "not truly there" : result.outcome().word();
    boolean hit = touched || result.outcome() == Outcome.COLLIDED;
    if (hit || !outcome.equals("arrived")) {
      faults.add((hit ? "touched; " : "") + outcome + " " + result.reason());
    }
    double[] plain = plainWay();
    if (trip.kind() == Trip.Kind.TWO_WHEELER) {
      limit(faults, "took", result.seconds(), 1.15 * plain[0] + 2, "s");
      limit(faults, "reversed", reversed, 2 * body.length(), "m");
      limit(faults, "left the line by", offLine, trip.radius() + 0.01, "m");
    }
    if (trip.kind() == Trip.Kind.TWO_WHEELER || !trip.current().isEmpty()) {
      double crabbing =
          trip.current().stream().anyMatch(each -> each != 0) ? Math.PI * stops.size() / 2 : 0;
      limit(faults, "turned", turned, plain[1] + Math.PI + crabbing, "rad");
    }
    if (!trip.current().isEmpty()) {
      limit(faults, "leant", tilt, LEVEL, "rad");
      limit(faults, "went astern", reversed, distance / 10 + 2 * body.length(), "m");
      limit(faults, "left the line by", offLine, trip.radius() + body.length(), "m");
    }
    double best = trip.floor().isPresent() ? trip.shortest() / body.speed() : plain[0];
    return new Verdict(outcome, hit, faults, result.seconds() / best, trip.shortest());
  }

  private static void limit(
      List<String> faults, String what, double value, double most, String unit) {
    if (value > most) {
      faults.add(String.format(Locale.ROOT, "%s %.3f %s, over %.3f", what, value, unit, most));
    }
  }

  /** The seconds and the turning of stopping at each corner, turning on the spot and driving on. */
  private double[] plainWay() {
    double seconds = 0;
    double turning = 0;
    double heading = stops.get(0).heading();
    double straight = 0;
    for (int i = 1; i <= stops.size(); i++) {
      double wanted =
          i < stops.size() ? stops.get(i - 1).bearing(stops.get(i)) : trip.goal().heading();
      double turn =
          Double.isNaN(wanted) ? 0 : Math.abs(Math.IEEEremainder(wanted - heading, 2 * Math.PI));
      if (turn > 1e-6 || i == stops.size()) {
        seconds += restToRest(straight) + restToRest(turn * body.track() / 2);
        straight = 0;
      }
      straight += i < stops.size() ? stops.get(i - 1).distance(stops.get(i)) : 0;
      turning += turn;
      heading = wanted;
    }
    return new double[] {seconds, turning};
  }

  private double restToRest(double length) {
    double peak = Math.min(body.speed(), Math.sqrt(length * body.acceleration()));
    return peak > 0 ? length / peak + peak / body.acceleration() : 0;
  }
}
