package sidestep.app.internal.store;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.settings.Settings;

/** Changes one place in the text of a file, and leaves the others and all comments as they are. */
final class PlacesText {
  private static final int DECIMALS = 4;
  private static final int DEGREE_DECIMALS = 9;

  private PlacesText() {}

  /**
   * Puts a place, under its new name, where the one of that name was. With no place, the name is
   * removed. Empty if that cannot be done without touching others.
   */
  static Optional<String> replacing(
      String text, String name, String newName, Optional<Map<String, Double>> place) {
    TomlParseResult before = Toml.parse(text);
    List<String> lines = new ArrayList<>(text.lines().toList());
    List<String> key = List.of(name);
    int at = lines.size();
    if (before.get(key) instanceof TomlTable table) {
      List<Integer> own = new ArrayList<>(List.of(line(before.inputPositionOf(key))));
      table.keySet().forEach(each -> own.add(line(table.inputPositionOf(List.of(each)))));
      boolean headed = lines.get(own.get(0)).strip().startsWith("[");
      int[] sorted = own.stream().mapToInt(line -> line).distinct().sorted().toArray();
      for (int i = sorted.length - 1; i >= 0; i--) {
        lines.remove(sorted[i]);
      }
      at = headed ? sorted[0] : lines.size();
    }
    List<String> added = new ArrayList<>();
    if (place.isPresent()) {
      if (at == lines.size() && at > 0 && !lines.get(at - 1).isBlank()) {
        added.add("");
      }
      added.add("[" + (newName.matches("[\\w-]+") ? newName : Settings.quoted(newName)) + "]");
      place.get().forEach((each, value) -> added.add(each + " = " + value(each, value)));
    } else if (at > 0
        && lines.get(at - 1).isBlank()
        && (at == lines.size() || lines.get(at).isBlank())) {
      lines.remove(--at);
    }
    lines.addAll(at, added);
    String changed = String.join("\n", lines) + "\n";
    return Optional.of(changed)
        .filter(
            unused -> differsOnlyIn(before, Toml.parse(changed), name, newName, place.isPresent()));
  }

  /** A number with no exponent, to a tenth of a millimetre. */
  static String plain(double value) {
    return rounded(value, DECIMALS);
  }

  static String value(String key, double value) {
    if (Geodetic.KEYS.contains(key)) {
      return rounded(value, DEGREE_DECIMALS);
    }
    return key.equals("heading")
        ? '"' + rounded(Math.toDegrees(value), 2) + " deg\""
        : plain(value);
  }

  private static String rounded(double value, int decimals) {
    return BigDecimal.valueOf(value)
        .setScale(decimals, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  private static int line(@Nullable TomlPosition position) {
    return Objects.requireNonNull(position).line() - 1;
  }

  private static boolean differsOnlyIn(
      TomlParseResult before, TomlParseResult after, String name, String newName, boolean kept) {
    return !after.hasErrors()
        && after.keySet().contains(newName) == kept
        && before.keySet().stream()
            .filter(each -> !each.equals(name))
            .allMatch(
                each ->
                    before.get(List.of(each)) instanceof TomlTable old
                        && after.get(List.of(each)) instanceof TomlTable now
                        && old.toMap().equals(now.toMap()));
  }
}
