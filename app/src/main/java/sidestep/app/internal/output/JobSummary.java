package sidestep.app.internal.output;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Says what a job has done, from its report. */
public final class JobSummary {
  private JobSummary() {}

  /** Adds to the summary of a run, after its first line. */
  public static void add(JsonObject report, JsonObject json, List<String> words) {
    json.add("job", report);
    List<String> lines = new ArrayList<>();
    if (report.has("covered") && report.get("area").getAsDouble() > 0) {
      double area = report.get("area").getAsDouble();
      lines.add(
          String.format(
              Locale.ROOT,
              "It covered %.1f%% of the %.1f square metres that it could reach, and drove %.0f m"
                  + " for that.",
              100 * report.get("covered").getAsDouble() / area,
              area,
              report.get("driven").getAsDouble()));
    }
    if (report.has("visits")) {
      long misses = report.get("misses").getAsLong();
      lines.add(
          String.format(
              "It made %s in %s%s.",
              counted(report.get("visits").getAsLong(), "stop"),
              counted(report.get("lap").getAsLong(), "lap"),
              misses == 0 ? "" : ", and passed over " + counted(misses, "place")));
    }
    if (report.has("charges") && report.get("charges").getAsLong() > 0) {
      lines.add("It broke off for " + counted(report.get("charges").getAsLong(), "charge") + ".");
    }
    words.addAll(1, lines);
  }

  private static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
