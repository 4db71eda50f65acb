package sidestep.app.internal.settings;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One setting, which knows where it came from so that it can explain a mistake.
 *
 * @param key the dotted key
 * @param raw a String, Long, Double, Boolean, list of values or {@link Table}
 */
public record Value(Origin origin, String key, Object raw) {
  private static final int LONGEST_SHOWN = 70;
  private static final Pattern COMMA_IN_NUMBER = Pattern.compile("\\h*[-+]?[\\d.]*\\d,\\d[^,]*");

  /** The complaint continues "file:line: key = value". */
  public BadInput error(String complaint) {
    String shown = shown();
    if (shown.length() > LONGEST_SHOWN) {
      shown = shown.substring(0, LONGEST_SHOWN) + "…";
    }
    return new BadInput(
        origin.where() + ": " + key + (raw instanceof Table ? "" : " = " + shown) + " " + complaint,
        key,
        "");
  }

  private String shown() {
    if (raw instanceof List<?>) {
      return list().stream().map(Value::shown).collect(Collectors.joining(", ", "[", "]"));
    }
    if (raw instanceof String text) {
      return '"' + text.replaceAll("\\p{Cntrl}", " ") + '"';
    }
    return raw instanceof Table ? "{…}" : raw.toString();
  }

  public boolean isText() {
    return raw instanceof String;
  }

  public boolean isList() {
    return raw instanceof List<?>;
  }

  public String text() {
    if (raw instanceof String text) {
      return text;
    }
    throw error("is not text; put it in quotes");
  }

  /** One of a few words, in any case. */
  public String choice(Collection<String> words) {
    String word = text().strip();
    return words.stream()
        .filter(word::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(() -> error("is not known; " + Spelling.suggest(word, words)));
  }

  /** What one of a few words stands for. */
  public <T> T choice(Map<String, T> meanings) {
    return requireNonNull(meanings.get(choice(meanings.keySet())));
  }

  public boolean flag() {
    if (raw instanceof Boolean flag) {
      return flag;
    }
    throw error("is not a switch; write true or false, without quotes");
  }

  /** A path, relative to the file that it was written in. */
  public Path path() {
    try {
      return origin.directory().resolve(text());
    } catch (InvalidPathException e) {
      throw error("is not a path: " + e.getReason());
    }
  }

  public Table table() {
    if (raw instanceof Table table) {
      return table;
    }
    throw error("is not a table; write [" + key + "] with its keys below");
  }

  public List<Value> list() {
    if (raw instanceof List<?> list) {
      return list.stream().map(Value.class::cast).toList();
    }
    throw error("is not a list; write it in square brackets, as in [1, 2]");
  }

  /** A list of a fixed length, where {@code meaning} is such as "[low, high]". */
  public List<Value> list(int size, String meaning) {
    if (!isList() || list().size() != size) {
      throw error("is not a list of " + size + "; give " + meaning);
    }
    return list();
  }

  /** Three quantities, as [x, y, z]. */
  public List<Double> vector(Dimension dimension) {
    return list(3, "[x, y, z]").stream().map(each -> each.quantity(dimension)).toList();
  }

  public int whole(int least, int most) {
    double number = quantity(Dimension.NUMBER);
    if (number != Math.rint(number) || number < least || number > most) {
      throw error("is out of range; give a whole number from " + least + " to " + most);
    }
    return (int) number;
  }

  /** In SI: a bare number, or a string with a unit of the right kind. */
  public double quantity(Dimension dimension) {
    double number = raw instanceof Number bare ? bare.doubleValue() : converted(dimension);
    if (!Double.isFinite(number)) {
      throw error("is not finite; " + dimension.advice());
    }
    return number;
  }

  public double positive(Dimension dimension) {
    double number = quantity(dimension);
    if (number <= 0) {
      throw error("must be above zero; " + dimension.advice());
    }
    return number;
  }

  public double notNegative(Dimension dimension) {
    double number = quantity(dimension);
    if (number < 0) {
      throw error("must not be negative; " + dimension.advice());
    }
    return number;
  }

  /** A quantity in the range that real robots have, which catches a forgotten unit. */
  public double plausible(Dimension dimension, double least, double most) {
    double number = least > 0 ? positive(dimension) : quantity(dimension);
    if (number < least || number > most) {
      String unit = dimension.siUnit().isEmpty() ? "" : " " + dimension.siUnit();
      String cause = isText() || unit.isEmpty() ? "" : " (a bare number is in" + unit + ")";
      throw error(
          String.format(
              "is outside the plausible %s to %s%s%s; %s",
              plain(least), plain(most), unit, cause, dimension.advice()));
    }
    return number;
  }

  /** A number for a message: five figures, and no exponent. */
  public static String plain(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).round(new MathContext(5)).stripTrailingZeros().toPlainString()
        : String.valueOf(number);
  }

  private double converted(Dimension dimension) {
    String text = raw instanceof String string ? string : "";
    if (COMMA_IN_NUMBER.matcher(text).matches()) {
      throw error(
          "has a comma, which could mark decimals or thousands; write a point, as in 0.5, and no"
              + " separators");
    }
    Quantity quantity =
        Quantity.parse(text)
            .orElseThrow(() -> error("is not " + dimension.noun() + "; " + dimension.advice()));
    if (!quantity.unit().isEmpty() && dimension.size(quantity.unit()).isEmpty()) {
      String what =
          quantity
              .dimension()
              .map(other -> "is " + other.noun())
              .orElse("has the unknown unit \"" + quantity.unit() + '"');
      throw error(what + "; " + dimension.advice());
    }
    return quantity.in(dimension);
  }
}
