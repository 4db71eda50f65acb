package sidestep.app.internal.settings;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A cell of a CSV file's header, read as one of the known columns.
 *
 * @param unit empty if the cell gives none
 * @param liberty how freely it was read. Of two cells that could be one column, the lower is it
 */
record ColumnName(String name, String unit, int liberty) {
  private static final int LONGEST = 200;

  /** What other tools call a column, the likeliest first. */
  private static final Map<String, List<String>> ALIASES =
      Map.of(
          "t",
          List.of("time", "seconds", "elapsed", "timestamp", "stamp", "datetime"),
          "heading",
          List.of("yaw", "theta", "psi"),
          "radius",
          List.of("r"),
          "latitude",
          List.of("lat"),
          "longitude",
          List.of("lon", "lng", "long"));

  /** As in "x (mm)" and "x [mm]". */
  private static final Pattern BRACKETED =
      Pattern.compile("(.+?)[\\s_]*[(\\[]\\s*(?:in )?([^()\\[\\]]*?)\\s*[)\\]]");

  /** As in "x_mm", "x / mm" and "x in mm". */
  private static final Pattern SUFFIXED =
      Pattern.compile("(.+?)(?: in | ?[/,] ?|[_ .-])([\\p{L}°]+(?:/s)?)");

  /** As in "pos_x", "/odom/pose/position/x" and "x_pos". */
  private static final Pattern COORDINATE =
      Pattern.compile(
          "(?i)(?:.*[./_ ])?(?:position|pose?|cent(?:er|re))[./_ -]?([xyz])"
              + "|([xyz])[_ -]?(?:position|pos|coord|coordinate|cent(?:er|re))");

  /** Empty if the cell is none of the known columns. */
  static Optional<ColumnName> read(String cell, List<String> known) {
    if (cell.length() > LONGEST) {
      return Optional.empty();
    }
    String text = unmarked(cell);
    List<ColumnName> readings = new ArrayList<>();
    named(text, "", 0, known).ifPresent(readings::add);
    Matcher bracketed = BRACKETED.matcher(text);
    if (bracketed.matches()) {
      String unit = bracketed.group(2).matches("[-1]") ? "" : bracketed.group(2);
      named(bracketed.group(1), unit, 0, known).ifPresent(readings::add);
    }
    Matcher suffixed = SUFFIXED.matcher(text);
    if (suffixed.matches()) {
      named(suffixed.group(1), suffixed.group(2), 1, known)
          .filter(ColumnName::hasLikelyUnit)
          .ifPresent(readings::add);
    }
    return readings.stream().min(Comparator.comparingInt(ColumnName::liberty));
  }

  /** The absent column that a cell seems to be a slip for. */
  static Optional<String> slipFor(String cell, List<String> absent) {
    String word = unmarked(cell).replaceFirst("(?s)\\s*[(\\[].*", "");
    Matcher suffixed = SUFFIXED.matcher(word.substring(0, Math.min(word.length(), LONGEST)));
    String bare =
        suffixed.matches() && new ColumnName("", suffixed.group(2), 0).hasLikelyUnit()
            ? suffixed.group(1)
            : word;
    return absent.stream()
        .filter(
            name ->
                Stream.concat(Stream.of(name), aliases(name).stream())
                    .anyMatch(meant -> Spelling.isSlipAmongOthers(bare, meant)))
        .findFirst();
  }

  /** NumPy, MATLAB and ROS put a comment mark before the header. */
  static String unmarked(String cell) {
    return cell.replaceFirst("^(?:[#%\\s]|//)++", "");
  }

  private static Optional<ColumnName> named(
      String word, String unit, int liberty, List<String> known) {
    Optional<String> same =
        known.contains(word)
            ? Optional.of(word)
            : known.stream().filter(word::equalsIgnoreCase).findFirst();
    if (same.isPresent()) {
      return Optional.of(new ColumnName(same.get(), unit, liberty));
    }
    String plain = word.toLowerCase(Locale.ROOT);
    Matcher coordinate = COORDINATE.matcher(plain);
    String axis = coordinate.matches() ? coordinate.replaceFirst("$1$2") : "";
    for (String name : known) {
      int rank = name.equals(axis) ? 0 : aliases(name).indexOf(plain.replaceAll("[_ ]", ""));
      if (rank >= 0) {
        return Optional.of(new ColumnName(name, unit, liberty + 2 * (rank + 1)));
      }
    }
    return Optional.empty();
  }

  private static List<String> aliases(String name) {
    return ALIASES.getOrDefault(name, List.of());
  }

  /** Without brackets, "z_min" is a least height and not a height in minutes. */
  private boolean hasLikelyUnit() {
    Stream<Dimension> likely =
        name.equals("t")
            ? Stream.of(Dimension.TIME)
            : Stream.of(Dimension.LENGTH, Dimension.ANGLE, Dimension.SPEED, Dimension.TURN_RATE);
    return unit.matches("m?s") || likely.anyMatch(each -> each.size(unit).isPresent());
  }
}
