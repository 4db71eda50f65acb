package sidestep.app.internal.settings;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/**
 * How a CSV file is laid out, as the known names in its header show. A library that goes by the
 * counts of marks takes decimal commas, or those in "t, s;x, mm", for the delimiter.
 *
 * @param delimiter a space stands for any run of blanks
 * @param titleLines how many lines come before the header, or before the first row if it has none
 */
record CsvDialect(char delimiter, int titleLines) {
  private static final int MOST_TITLE_LINES = 100;
  private static final int MOST_COLUMNS = 1000;
  private static final List<Character> MARKS = List.of(',', ';', '\t', '|');

  /** Two numbers, which may have decimal commas if a mark other than a comma parts them. */
  private static final Pattern BARE_PAIR =
      Pattern.compile(
          "\\h*+(?:N(?: *+(,) *+| ++)N|N(?:,N)? *+([;\\t|]) *+N(?:,N)?)\\h*+"
              .replace("N", "[-+.\\deE]++"));

  /** Blanks that part two columns, and not a name from its unit. */
  private static final Pattern BLANKS = Pattern.compile("\\h++(?![(\\[])");

  /** The header is the line, and the delimiter the one, that give the most known names. */
  static Optional<CsvDialect> ofHeader(String text, List<String> known) {
    List<String> lines = text.lines().limit(MOST_TITLE_LINES).toList();
    Optional<CsvDialect> marked = best(lines, MARKS, known);
    // A title's words are parted by blanks too, so those count only where no mark parts two names.
    return marked
        .filter(dialect -> dialect.names(lines, known) > 1)
        .or(
            () ->
                best(lines, List.of(' '), known)
                    .filter(dialect -> dialect.names(lines, known) > 1 && dialect.fitsRows(lines)))
        .or(() -> marked);
  }

  /** Present if the first row, after any comments, is two bare numbers. */
  static Optional<CsvDialect> ofBarePairs(String text) {
    int comments = (int) text.lines().takeWhile(line -> line.matches("\\h*([#%].*)?")).count();
    Matcher pair = BARE_PAIR.matcher(text.lines().skip(comments).findFirst().orElse(""));
    if (!pair.matches()) {
      return Optional.empty();
    }
    String mark = pair.group(1) != null ? pair.group(1) : pair.group(2);
    return Optional.of(new CsvDialect(mark == null ? ' ' : mark.charAt(0), comments));
  }

  /** Of two lines that are as good, with no row between them, the first is a comment. */
  private static Optional<CsvDialect> best(
      List<String> lines, List<Character> delimiters, List<String> known) {
    Optional<CsvDialect> best = Optional.empty();
    long most = 0;
    boolean rowsBegan = false;
    for (int i = 0; i < lines.size(); i++) {
      boolean winsTies = most > 0 && !rowsBegan;
      for (char delimiter : delimiters) {
        CsvDialect dialect = new CsvDialect(delimiter, i);
        long names = dialect.names(lines, known);
        if (names > most || (names == most && winsTies)) {
          best = Optional.of(dialect);
          most = names;
          winsTies = false;
          rowsBegan = false;
        }
      }
      rowsBegan |=
          best.isPresent() && best.get().cells(lines.get(i)).anyMatch(CsvDialect::isNumber);
    }
    return best;
  }

  private long names(List<String> lines, List<String> known) {
    return cells(lines.get(titleLines))
        .flatMap(cell -> ColumnName.read(cell, known).stream())
        .map(ColumnName::name)
        .distinct()
        .count();
  }

  private boolean fitsRows(List<String> lines) {
    return lines.stream()
        .skip(titleLines + 1L)
        .anyMatch(line -> cells(line).filter(CsvDialect::isNumber).count() > 1);
  }

  private static boolean isNumber(String cell) {
    return Quantity.parse(cell).isPresent();
  }

  private Stream<String> cells(String line) {
    String[] cells = plain(line).split(Pattern.quote(String.valueOf(mark())), MOST_COLUMNS);
    return Arrays.stream(cells).map(cell -> trimmed(cell.replace('"', ' ')));
  }

  /** A line with one mark between its cells. */
  private String plain(String line) {
    if (delimiter != ' ') {
      return line;
    }
    String bare = trimmed(line).replaceFirst("^([#%]) +", "$1");
    return BLANKS.matcher(bare).replaceAll("\t");
  }

  private char mark() {
    return delimiter == ' ' ? '\t' : delimiter;
  }

  /** The text after the title, as {@link #format} reads it. */
  String body(String text) {
    return text.lines().skip(titleLines).map(this::plain).collect(Collectors.joining("\n"));
  }

  CSVFormat format() {
    return CSVFormat.DEFAULT
        .builder()
        .setDelimiter(mark())
        .setIgnoreSurroundingSpaces(true)
        .setIgnoreEmptyLines(false)
        .get();
  }

  static String trimmed(String cell) {
    return cell.replaceAll("\\h", " ").strip();
  }
}
