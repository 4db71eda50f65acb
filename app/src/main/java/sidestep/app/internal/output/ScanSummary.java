package sidestep.app.internal.output;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Locale;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;

/** Says what a run's lidar has found: how much floor, and how well its scans fitted the map. */
public final class ScanSummary {
  /** A true map with some furniture that it lacks fits better than this. */
  private static final double POOR_FIT = 0.7;

  private ScanSummary() {}

  /** Adds to the end of the summary of a run. */
  public static void add(
      ScanResults scans, Scenario scenario, boolean explored, JsonObject json, List<String> words) {
    if (explored) {
      scans
          .wholeMap()
          .ifPresent(
              map -> {
                json.addProperty("floor_area", map.floorArea());
                words.add(
                    String.format(
                        Locale.ROOT, "Its map has %.1f square metres of floor.", map.floorArea()));
              });
    }
    scans
        .twin()
        .ifPresent(
            twin -> {
              json.addProperty("twin", twin);
              words.add("Beware: " + twin + ".");
            });
    if (scenario.lidarMap().isPresent()) {
      scans.fit().ifPresent(fit -> tellFit(fit, json, words));
    }
  }

  private static void tellFit(double fit, JsonObject json, List<String> words) {
    json.addProperty("map_fit", fit);
    if (fit < POOR_FIT) {
      words.add(
          "The scans fitted the map poorly ("
              + Math.round(100 * fit)
              + "%), so the pose may be well out. Check the map's resolution, or make a new map"
              + " with --save-map.");
    }
  }
}
