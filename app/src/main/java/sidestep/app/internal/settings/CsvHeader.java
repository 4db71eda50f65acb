package sidestep.app.internal.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which cell of a CSV file's rows holds each wanted column, and in what unit. */
final class CsvHeader {
  /** Columns that only number the rows, which nobody needs to hear of. */
  private static final Pattern INDEX =
      Pattern.compile("(?i)|#|index|idx|id|i|n|no\\.?|row|seq|trial|Unnamed: \\d+");

  private static final int MOST_NOTED = 12;

  private final List<String> cells;
  private final Origin origin;
  private final Columns wanted;
  private final Optional<String> missing;

  /** By the index of the cell, from left to right. */
  private final Map<Integer, ColumnName> taken = new TreeMap<>();

  /** Refuses a header that seems to misspell a column. */
  CsvHeader(List<String> cells, Origin origin, Columns wanted) {
    this.cells = cells;
    this.origin = origin;
    this.wanted = wanted;
    // In what --csv writes, "pitch" may be an input and not the angle of that name.
    boolean own =
        cells.containsAll(List.of("trial", "t"))
            && !wanted.inputs().isEmpty()
            && cells.containsAll(wanted.inputs());
    Map<String, Integer> places = new LinkedHashMap<>();
    for (int i = 0; i < cells.size(); i++) {
      int index = i;
      if (!(own && wanted.inputs().contains(cells.get(i)))) {
        ColumnName.read(cells.get(i), wanted.known()).ifPresent(name -> take(index, name, places));
      }
    }
    List<String> leftOut =
        IntStream.range(0, cells.size())
            .filter(i -> !own && !taken.containsKey(i))
            .mapToObj(cells::get)
            .filter(cell -> !INDEX.matcher(ColumnName.unmarked(cell)).matches())
            .toList();
    List<String> absent = new ArrayList<>(wanted.known());
    absent.removeAll(places.keySet());
    refuseSlips(leftOut, absent);
    missing = wanted.required().stream().filter(absent::contains).findFirst();
    note(leftOut);
  }

  private void take(int index, ColumnName column, Map<String, Integer> places) {
    Integer other = places.get(column.name());
    ColumnName rival = other == null ? null : taken.get(other);
    if (rival != null && rival.liberty() == column.liberty()) {
      throw error("has two columns named " + column.name() + "; keep one");
    }
    if (rival == null || column.liberty() < rival.liberty()) {
      if (other != null) {
        taken.remove(other);
      }
      places.put(column.name(), index);
      taken.put(index, column);
    }
  }

  /** An optional column that is misspelt would otherwise be left out with only a note. */
  private void refuseSlips(List<String> leftOut, List<String> absent) {
    // A lone x or y is rare, so there any near name is suspect.
    List<String> lone = absent.stream().filter(name -> name.matches("[xy]")).toList();
    boolean halfPlaced = lone.size() == 1 && wanted.known().containsAll(List.of("x", "y"));
    for (String cell : leftOut) {
      Optional<String> meant =
          ColumnName.slipFor(cell, absent)
              .or(() -> lone.stream().filter(name -> halfPlaced && isLike(cell, name)).findFirst());
      if (meant.isPresent()) {
        throw error(
            String.format(
                "unknown column \"%s\"; did you mean %s? If not, remove it or give it another name",
                shown(cell), meant.get()));
      }
    }
  }

  /** Whether a cell is one letter but t, or has the axis in a short name or as one of its words. */
  private static boolean isLike(String cell, String axis) {
    return cell.matches("(?is)[a-su-z]|(.*\\P{L})?" + axis + "(\\P{L}.*)?")
        || (cell.length() <= 3 && cell.toLowerCase(Locale.ROOT).contains(axis));
  }

  /** A required column that the file lacks. */
  Optional<String> missing() {
    return missing;
  }

  private void note(List<String> leftOut) {
    if (!leftOut.isEmpty()) {
      List<String> names =
          leftOut.stream().limit(MOST_NOTED).map(cell -> '"' + shown(cell) + '"').toList();
      wanted
          .notes()
          .accept(
              String.format(
                  "%s: note: left out the column%s %s%s",
                  origin.where(),
                  leftOut.size() == 1 ? "" : "s",
                  String.join(", ", names),
                  leftOut.size() > MOST_NOTED ? ", …" : ""));
    }
  }

  private static String shown(String cell) {
    return cell.substring(0, Math.min(cell.length(), 40)).replaceAll("\\p{Cntrl}", " ");
  }

  private BadInput error(String complaint) {
    return new BadInput(origin.where() + ": " + complaint);
  }

  /** The wanted columns, by the index of their cell. */
  Map<Integer, ColumnName> columns() {
    return Collections.unmodifiableMap(taken);
  }

  int width() {
    return cells.size();
  }

  /** Whether a row is the header again, as where two files were joined. */
  boolean isRepeatedBy(List<String> row) {
    return row.equals(cells);
  }

  /** Takes a row as the columns' units if it holds nothing else, as instruments write below it. */
  boolean takeUnits(List<String> row) {
    Map<Integer, ColumnName> withUnits = new LinkedHashMap<>();
    taken.forEach(
        (index, column) -> {
          String cell = index < row.size() ? ColumnName.unmarked(row.get(index)) : "";
          String unit = cell.replaceAll("^[(\\[]|[)\\]]$", "");
          if (unit.matches("-?") || unit.equals(column.unit())) {
            withUnits.put(index, column);
          } else if (column.unit().isEmpty() && Dimension.ofUnit(unit).isPresent()) {
            withUnits.put(index, new ColumnName(column.name(), unit, 0));
          }
        });
    boolean units =
        withUnits.size() == taken.size()
            && taken.keySet().stream().anyMatch(i -> i < row.size() && !row.get(i).isEmpty());
    if (units) {
      taken.putAll(withUnits);
    }
    return units;
  }
}
