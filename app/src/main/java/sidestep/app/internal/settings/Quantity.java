package sidestep.app.internal.settings;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A number and the unit written after it, which may be empty. */
public record Quantity(BigDecimal amount, String unit) {
  private static final Pattern FORM =
      Pattern.compile(
          "([-+]?(?:\\d{1,40}\\.?\\d{0,40}|\\.\\d{1,40})(?:[eE][-+]?\\d{1,3})?)\\h*([\\p{L}°%][\\p{L}°²^/·*\\h\\d]{0,16})?");

  private static final Pattern SPACE = Pattern.compile("\\h");

  /** Empty if the text is anything but a number with an optional unit. */
  public static Optional<Quantity> parse(String text) {
    Matcher matcher = FORM.matcher(SPACE.matcher(text.replace('−', '-')).replaceAll(" ").strip());
    if (!matcher.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        new Quantity(new BigDecimal(matcher.group(1)), Objects.toString(matcher.group(2), "")));
  }

  /** What kind the unit is, if it is known. */
  public Optional<Dimension> dimension() {
    return Dimension.ofUnit(unit);
  }

  /** The product is taken in decimal, so that "36 mm" is the very same number as 0.036. */
  public double in(Dimension dimension) {
    return amount.multiply(dimension.size(unit).orElse(BigDecimal.ONE)).doubleValue();
  }
}
