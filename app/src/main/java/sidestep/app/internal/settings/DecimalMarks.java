package sidestep.app.internal.settings;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells the decimal mark in a CSV file's numbers from the mark between thousands. */
final class DecimalMarks {
  /** As in 1,250.5, 1.250,5 and 1 250.5, where the last mark can only be the decimal one. */
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+−]?[1-9]\\d{0,2}(?<group>[,. '’])\\d{3}(?:\\k<group>\\d{3})*(?!\\k<group>)[.,]\\d+");

  private static final Pattern COMMA_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");
  private static final Pattern POINT_THOUSANDS = Pattern.compile("[-+−]?[1-9]\\d{0,2}(\\.\\d{3})+");

  private final boolean semicolons;

  // What the file's cells show of its habits.
  private boolean groupsWithPoints;
  private boolean hasDecimalComma;
  private boolean hasDecimalPoint;

  DecimalMarks(String body, char delimiter) {
    semicolons = delimiter == ';';
    if (delimiter != ',' && body.contains(",")) {
      Pattern.compile("[;|\\t\\n\"]").splitAsStream(body).map(String::strip).forEach(this::study);
    }
  }

  private void study(String cell) {
    Matcher grouped = GROUPED.matcher(cell);
    if (grouped.matches()) {
      groupsWithPoints |= grouped.group("group").equals(".");
    } else if (cell.contains(".")) {
      hasDecimalPoint |= !POINT_THOUSANDS.matcher(cell).matches() && isNumber(cell);
    } else if (cell.contains(",")) {
      hasDecimalComma |= isNumber(withDecimalPoint(cell));
    }
  }

  private static boolean isNumber(String text) {
    return Quantity.parse(text).isPresent();
  }

  /** A cell's text with a decimal point, and with no mark between its thousands. */
  String plain(Value value) {
    String cell = value.text();
    Matcher grouped = GROUPED.matcher(cell);
    if (grouped.matches()) {
      return cell.replace(grouped.group("group"), "").replace(',', '.');
    }
    if (!hasDecimalPoint
        && (groupsWithPoints || hasDecimalComma)
        && POINT_THOUSANDS.matcher(cell).matches()) {
      if (groupsWithPoints) {
        return cell.replace(".", "");
      }
      throw value.error(
          "may be in thousands, as the file has decimal commas; write "
              + cell.replace(".", "")
              + " or "
              + cell.replace('.', ','));
    }
    return withDecimalPoint(cell);
  }

  // Where semicolons part the columns, a comma marks decimals. Elsewhere 1,234 could be either.
  private String withDecimalPoint(String cell) {
    boolean decimalComma = semicolons || !COMMA_THOUSANDS.matcher(cell).lookingAt();
    return decimalComma && !cell.contains(".") ? cell.replaceFirst(",", ".") : cell;
  }
}
