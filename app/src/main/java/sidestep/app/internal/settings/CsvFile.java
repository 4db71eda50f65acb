package sidestep.app.internal.settings;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of numbers with named columns, as people, spreadsheets and other tools save one.
 */
public final class CsvFile {
  private static final int MAX_MEGABYTES = 8;

  /** A spreadsheet's errors, such as #REF!, are no comments. A Markdown fence is one. */
  private static final Pattern COMMENT = Pattern.compile("```|#(?!N/A|[A-Z/0]+[!?]|#+$)");

  private static final Pattern FULL_WIDTH = Pattern.compile("[（）＋-９［］]+");

  /** The wanted cells of one line, by the name of their column. */
  public record Row(Origin origin, Map<String, Value> cells) {
    /** For a column that is required, or known to be there. */
    public Value get(String column) {
      return requireNonNull(cells.get(column));
    }

    public Optional<Value> find(String column) {
      return Optional.ofNullable(cells.get(column));
    }

    /** The complaint continues "file:line: ". */
    public BadInput error(String complaint) {
      return new BadInput(origin.where() + ": " + complaint);
    }
  }

  private final Path file;
  private final Columns wanted;
  private final CsvDialect dialect;
  private final DecimalMarks marks;
  private final TimeColumn times = new TimeColumn();
  private @Nullable CsvHeader header;
  private boolean begun;

  private CsvFile(Path file, Columns wanted, CsvDialect dialect, DecimalMarks marks) {
    this.file = file;
    this.wanted = wanted;
    this.dialect = dialect;
    this.marks = marks;
  }

  /** Gives each row to the consumer. A column named t is counted from its start. */
  public static void read(Path file, Columns wanted, Consumer<Row> rows) {
    String text = TextFile.read(file, MAX_MEGABYTES);
    Optional<CsvDialect> headed = CsvDialect.ofHeader(text, wanted.known());
    // Two numbers a line can only be the two columns that are required, so they need no header.
    CsvDialect dialect =
        headed
            .or(() -> CsvDialect.ofBarePairs(text).filter(unused -> wanted.required().size() == 2))
            .orElseThrow(
                () ->
                    new BadInput(
                        file
                            + ":1: has no header that names a known column; start with a line of"
                            + " names from "
                            + String.join(",", wanted.known())));
    String body = dialect.body(text);
    CsvFile csv = new CsvFile(file, wanted, dialect, new DecimalMarks(body, dialect.delimiter()));
    if (headed.isEmpty()) {
      csv.header = new CsvHeader(wanted.required(), csv.origin(1), wanted);
      // These are the names that pandas gives to two columns that have none.
      if (body.startsWith("0,1\n")) {
        wanted
            .notes()
            .accept(
                csv.origin(dialect.titleLines() + 1L).where()
                    + ": note: took 0,1 for a point; if it is a header, change it to "
                    + String.join(",", wanted.required()));
      }
    }
    csv.read(body, rows);
  }

  private void read(String body, Consumer<Row> rows) {
    long line = dialect.titleLines();
    try (CSVParser parser = CSVParser.parse(body, dialect.format())) {
      for (CSVRecord record : parser) {
        line = dialect.titleLines() + parser.getCurrentLineNumber();
        List<String> cells =
            record.stream().map(CsvDialect::trimmed).map(CsvFile::halfWidth).toList();
        if (header == null) {
          header = new CsvHeader(cells, origin(line), wanted);
        } else if (isData(cells, header)) {
          begun = true;
          rows.accept(readRow(cells, header, origin(line)));
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInput(
          origin(line + 1).where()
              + ": has a quote that is not closed, or text after one; mend the quotes",
          e);
    }
  }

  private Origin origin(long line) {
    return new Origin(file + ":" + line, Path.of(""));
  }

  private boolean isData(List<String> cells, CsvHeader names) {
    return !cells.stream().allMatch(String::isEmpty)
        && (begun || !names.takeUnits(cells))
        && !isComment(cells, names)
        && !names.isRepeatedBy(cells);
  }

  /** A label such as #3, in a column that is left out, does not make its row a comment. */
  private static boolean isComment(List<String> cells, CsvHeader names) {
    boolean labelled =
        !names.columns().containsKey(0) && cells.size() > 1 && !cells.get(0).startsWith("# ");
    return !labelled && COMMENT.matcher(cells.get(0)).lookingAt();
  }

  private Row readRow(List<String> cells, CsvHeader names, Origin origin) {
    Row row = new Row(origin, new LinkedHashMap<>());
    Optional<String> missing = names.missing();
    if (missing.isPresent()) {
      throw row.error(
          "has no "
              + missing.get()
              + "; add a column of that name, or rename the one that holds it");
    }
    for (int i = names.width(); i < cells.size(); i++) {
      if (!cells.get(i).isEmpty()) {
        throw row.error(
            "has a value in column "
                + (i + 1)
                + ", which has no name; remove it or name it, and write decimals with a point");
      }
    }
    names
        .columns()
        .forEach(
            (index, column) -> {
              if (index >= cells.size() || cells.get(index).isEmpty()) {
                throw row.error("has no value for " + column.name() + "; fill in every column");
              }
              row.cells().put(column.name(), value(cells.get(index), column, origin));
            });
    return row;
  }

  private Value value(String cell, ColumnName column, Origin origin) {
    String text = marks.plain(new Value(origin, column.name(), cell));
    Optional<Quantity> quantity = Quantity.parse(text);
    boolean takesUnit =
        !column.unit().isEmpty() && quantity.filter(each -> each.unit().isEmpty()).isPresent();
    Value value = new Value(origin, column.name(), takesUnit ? text + " " + column.unit() : text);
    if (column.name().equals("t")) {
      return times.elapsed(value);
    }
    if (quantity.isEmpty()) {
      // A cell is never an expression: a spreadsheet means −5 by (5). This says what is wrong.
      value.quantity(Dimension.NUMBER);
    }
    return value;
  }

  /** East Asian keyboards type digits, signs and brackets in forms of their own. */
  private static String halfWidth(String cell) {
    return FULL_WIDTH
        .matcher(cell)
        .replaceAll(wide -> Normalizer.normalize(wide.group(), Normalizer.Form.NFKC));
  }
}
