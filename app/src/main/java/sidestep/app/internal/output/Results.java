package sidestep.app.internal.output;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import sidestep.controller.internal.navigation.constraint.Margin;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** Figures over a list of runs. */
public final class Results {
  private Results() {}

  public static long count(List<Result> results, Outcome outcome) {
    return results.stream().filter(result -> result.outcome() == outcome).count();
  }

  /** The seconds that those which arrived took. */
  public static DoubleSummaryStatistics arrivalTimes(List<Result> results) {
    return results.stream()
        .filter(result -> result.outcome() == Outcome.ARRIVED)
        .mapToDouble(Result::seconds)
        .summaryStatistics();
  }

  public static double meanDistance(List<Result> results) {
    return results.stream().mapToDouble(Result::meanDistance).average().orElseThrow();
  }

  public static double maxDistance(List<Result> results) {
    return results.stream().mapToDouble(Result::maxDistance).max().orElseThrow();
  }

  public static double clearance(List<Result> results) {
    return results.stream().mapToDouble(Result::clearance).min().orElseThrow();
  }

  public static int exitStatus(List<Result> results) {
    return results.stream().mapToInt(result -> result.outcome().exitStatus()).max().orElseThrow();
  }

  /** The least gap to each bound, constraint and fence, with the tightest first. */
  public static List<Margin> margins(List<Result> results) {
    return Margin.worst(results.stream().flatMap(result -> result.margins().stream()));
  }
}
