package sidestep.app.internal.log;

import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.perception.reckoning.Channels;

/**
 * A stretch of a {@link Row}, logged as a ROS 2 message of doubles, which both Foxglove and
 * PlotJuggler decode.
 *
 * @param first the column of its first field
 */
record Topic(String name, int first, List<String> fields) {
  /** How far beyond the rows' topics the channel of the events is, and that of the scans. */
  static final int EVENTS = 0;

  static final int SCANS = 1;

  /** A row is written in this order, so its timing says that it is whole. */
  static List<Topic> of(Model model, Channels channels) {
    Row layout = Row.of(model);
    return List.of(
        new Topic("sensors", layout.width(), channels.names()),
        columns("pose", layout, Column.POSE_AGE, Column.POSE_HEADING_PER_Y),
        new Topic("estimate", Row.FIRST_STATE, model.stateNames()),
        columns("goal", layout, Column.COST, Column.GOAL_OUTCOME),
        new Topic("command", layout.firstInput(), model.inputNames()),
        columns("timing", layout, Column.FRAME, Collections.max(EnumSet.allOf(Column.class))));
  }

  private static Topic columns(String name, Row layout, Column first, Column last) {
    return new Topic(
        name,
        layout.at(first),
        EnumSet.range(first, last).stream()
            .map(column -> column.name().toLowerCase(Locale.ROOT).replace(name + "_", ""))
            .toList());
  }

  /** The outside pose has a message only when there was one. */
  boolean isIn(double[] row) {
    return !name.equals("pose") || !Double.isNaN(row[first]);
  }

  String type() {
    return "sidestep/msg/" + name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
  }

  /** ROS allows fewer names than a user's equations do. */
  String definition() {
    Set<String> names = new LinkedHashSet<>();
    for (String field : fields) {
      String plain = field.replaceAll("[^A-Za-z0-9]+", "_").replaceAll("^_|_$", "");
      String legal = plain.matches("[A-Za-z].*") ? plain : "value" + plain;
      while (!names.add(legal)) {
        legal = legal.concat("_" + names.size());
      }
    }
    return names.stream().map(each -> "float64 " + each + "\n").collect(Collectors.joining());
  }
}
