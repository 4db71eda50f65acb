package sidestep.app.internal.output;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.Units;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** Results in plain words. */
public final class Summary {
  private final Scenario scenario;
  private final Units units;

  public Summary(Scenario scenario) {
    this.scenario = scenario;
    this.units = scenario.units();
  }

  /** A simulated run, whose state is the true one. */
  public List<String> run(Result result, Histogram computeNanos) {
    return run(result, computeNanos, List.of());
  }

  /** A run whose state was worked out from some sources; see {@link PoseSources}. */
  public List<String> run(Result result, Histogram computeNanos, List<String> sources) {
    String time = String.format(Locale.ROOT, "%.2f s", result.seconds());
    boolean lost = Double.isInfinite(result.doubt());
    String off = result.standing() || lost ? "" : offGoal(result.distance(), result.angle());
    String where = off.isEmpty() ? "" : off + by(sources);
    String comma = where.isEmpty() ? "." : ", " + where + ".";
    List<String> lines = new ArrayList<>();
    lines.add(
        switch (result.outcome()) {
          case ARRIVED -> arrived(result.seconds()) + comma;
          case TIMEOUT -> "Did not arrive within " + time + comma + asSentence(result.reason());
          case STALLED ->
              String.format(
                  "Stalled after %s%s: %s.",
                  time, where.isEmpty() ? "" : ", " + where, result.reason());
          case COLLIDED -> "Hit an obstacle after " + time + comma;
          case VIOLATED -> "Stopped after " + time + ": " + result.reason() + ".";
          case INTERRUPTED -> "Interrupted after " + time + comma;
          case FAULT ->
              String.format(
                  "%s: %s.",
                  result.seconds() > 0 ? "Stopped for safety after " + time : "Did not start",
                  result.reason());
        });
    if (where.isEmpty() && result.outcome() != Outcome.FAULT && !lost) {
      lines.add("It ended at " + state(result.state()) + by(sources) + ".");
    }
    describeDoubt(result, sources).ifPresent(lines::add);
    int waypoints = scenario.task().waypoints().size();
    if (result.waypoints() < waypoints && !scenario.isServed()) {
      lines.add(
          String.format(
              "It had reached %s of %s waypoints; the distance is from the next.",
              result.waypoints(), waypoints));
    }
    addFigures(lines, List.of(result), computeNanos, by(sources));
    return lines;
  }

  private Optional<String> describeDoubt(Result result, List<String> sources) {
    if (Double.isInfinite(result.doubt())) {
      return Optional.of("It does not know where it is.")
          .filter(unused -> result.reason().isEmpty());
    } else if (sources.contains("GNSS")) {
      return Optional.of("Its position is good to about " + units.showLength(result.doubt()) + ".")
          .filter(unused -> result.outcome() != Outcome.FAULT);
    } else if (sources.contains("lidar")) {
      return Optional.of(
              "Its position on its map is good to about " + units.showLength(result.doubt()) + ".")
          .filter(unused -> result.outcome() != Outcome.FAULT);
    }
    return Optional.of(
            "Its position may be "
                + units.showLength(result.doubt())
                + " out, since dead reckoning drifts.")
        .filter(unused -> result.doubt() > scenario.task().tolerance().position());
  }

  private static String asSentence(String reason) {
    return reason.isEmpty()
        ? ""
        : " " + Character.toUpperCase(reason.charAt(0)) + reason.substring(1) + ".";
  }

  private String arrived(double seconds) {
    double hold = scenario.task().hold();
    String after = String.format(Locale.ROOT, "Arrived after %.2f s", seconds - hold);
    return hold > 0 ? after + " and held for " + Value.plain(hold) + " s" : after;
  }

  private static String by(List<String> sources) {
    String listed = String.join(", ", sources).replaceFirst(", ([^,]*)$", " and $1");
    return sources.isEmpty() ? "" : " by " + listed;
  }

  public List<String> trials(List<Result> results, Histogram computeNanos) {
    double hold = scenario.task().hold();
    DoubleSummaryStatistics times = Results.arrivalTimes(results);
    String took =
        String.format(
            Locale.ROOT,
            ", in %.2f s on average and %.2f s at worst%s",
            times.getAverage() - hold,
            times.getMax() - hold,
            hold > 0 ? ", and held for " + Value.plain(hold) + " s" : "");
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            "%s of %s trials arrived%s.",
            times.getCount(), results.size(), times.getCount() > 0 ? took : ""));
    for (Outcome outcome : EnumSet.complementOf(EnumSet.of(Outcome.ARRIVED))) {
      IntStream.range(0, results.size())
          .filter(i -> results.get(i).outcome() == outcome)
          .findFirst()
          .ifPresent(
              first -> {
                String reason = results.get(first).reason();
                lines.add(
                    String.format(
                        "%s ended as \"%s\"; the first was trial %s%s.",
                        Results.count(results, outcome),
                        outcome.word(),
                        first,
                        reason.isEmpty() ? "" : ": " + reason));
              });
    }
    addFigures(lines, results, computeNanos, "");
    return lines;
  }

  /** Such as "3.1 mm and 0.4° from the goal"; empty if there is no goal. */
  public String offGoal(double distance, double angle) {
    Goal goal = scenario.task().goal();
    PoseStates pose = scenario.robot().pose();
    StringJoiner parts = new StringJoiner(" and ", "", " from the goal").setEmptyValue("");
    if (!goal.coordinates(pose).isEmpty() || (scenario.isServed() && !pose.position().isEmpty())) {
      parts.add(units.showLength(distance));
    }
    if (goal.hasAttitude(pose)) {
      parts.add(String.format(Locale.ROOT, "%.1f°", Math.toDegrees(angle)));
    }
    return parts.toString();
  }

  public String state(List<Double> values) {
    List<String> names = scenario.model().stateNames();
    return IntStream.range(0, values.size())
        .mapToObj(i -> names.get(i) + " = " + Value.plain(Math.rint(values.get(i) * 1e6) / 1e6))
        .collect(Collectors.joining(", "));
  }

  private void addFigures(
      List<String> lines, List<Result> results, Histogram computeNanos, String by) {
    if (scenario.task().goal().moves()) {
      lines.add(
          String.format(
              "It was %s from the moving goal on average, and %s at most.",
              units.showLength(Results.meanDistance(results)),
              units.showLength(Results.maxDistance(results))));
    }
    if (Double.isFinite(Results.clearance(results))) {
      String least = units.showLength(Results.clearance(results));
      lines.add(
          "The least clearance from an obstacle"
              + (by.isEmpty() ? "" : " in its files")
              + " was "
              + least
              + by
              + ".");
    }
    Results.margins(results).stream()
        .limit(1)
        .forEach(
            worst ->
                lines.add(
                    String.format(
                        "The worst margin was %s, on %s.",
                        Value.plain(worst.gap()), worst.name())));
    if (computeNanos.getTotalCount() > 0) {
      lines.add(
          String.format(
              Locale.ROOT,
              "The law took %.0f µs a tick on average and %.0f µs at worst, in a period of %s ms.",
              computeNanos.getMean() / 1e3,
              computeNanos.getMaxValue() / 1e3,
              Value.plain(scenario.control().timing().period() * 1e3)));
    }
  }
}
