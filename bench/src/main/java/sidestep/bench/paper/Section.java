package sidestep.bench.paper;

import java.util.List;
import sidestep.app.internal.plot.Chart;

/**
 * One part of the results.
 *
 * @param table rows with a header first, or none
 */
record Section(String name, String title, List<List<String>> table, List<Chart> charts) {
  /** The table in Markdown, which reads well on a terminal too. */
  String markdown() {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < table.size(); i++) {
      text.append("| ").append(String.join(" | ", table.get(i))).append(" |\n");
      text.append(i == 0 ? "|" + "---|".repeat(table.get(0).size()) + "\n" : "");
    }
    return text.toString();
  }
}
