package sidestep.app.internal.terms;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Quantity;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.model.PoseStates;

/**
 * How a model's numbers are written: a built-in model is in SI, and equations are in their own
 * units.
 *
 * @param si whether every state is in SI, with z upward
 */
public record Units(Map<String, Dimension> dimensions, String lengthUnit, boolean si) {
  /** More than two turns in bare radians is a number of degrees that has lost its unit. */
  private static final double LARGEST_BARE_ANGLE = 4 * Math.PI;

  /** SI, with the kind of each input and of each state beyond the pose. */
  static Units si(PoseStates pose, Map<String, Dimension> others) {
    Map<String, Dimension> all = dimensions(pose);
    all.putAll(others);
    return new Units(all, "m", true);
  }

  /** The equations' own; {@code lengthUnit} is empty if the user has not said what it is. */
  public static Units own(PoseStates pose, String lengthUnit) {
    return new Units(dimensions(pose), lengthUnit, false);
  }

  private static Map<String, Dimension> dimensions(PoseStates pose) {
    Map<String, Dimension> all = new HashMap<>();
    pose.position().forEach(state -> all.put(state.name(), Dimension.LENGTH));
    Dimension attitude = pose.hasQuaternion() ? Dimension.NUMBER : Dimension.ANGLE;
    pose.attitude().forEach(state -> all.put(state.name(), attitude));
    return all;
  }

  public Units withAlias(String name, String like) {
    Map<String, Dimension> more = new HashMap<>(dimensions);
    Optional.ofNullable(dimensions.get(like)).ifPresent(dimension -> more.put(name, dimension));
    return new Units(more, lengthUnit, si);
  }

  /** A metre in the units of the position, which are taken as metres if they are not known. */
  double meter() {
    return 1 / Dimension.LENGTH.size(lengthUnit).orElse(BigDecimal.ONE).doubleValue();
  }

  /** A value of the named state or input. */
  double read(String name, Value value) {
    Dimension dimension = dimensions.get(name);
    return read(dimension != null ? dimension : writtenIn(value), value);
  }

  public double read(Dimension dimension, Value value) {
    double number = value.quantity(dimension);
    boolean bare = writtenIn(value) == Dimension.NUMBER;
    if (bare && si && dimension == Dimension.ANGLE && Math.abs(number) > LARGEST_BARE_ANGLE) {
      throw value.error(
          "is over two turns, because a bare number is in radians; for degrees write \""
              + Value.plain(number)
              + " deg\"");
    }
    if (bare || si) {
      return number;
    }
    return switch (dimension) {
      case ANGLE, TURN_RATE, TIME, FREQUENCY -> number;
      case LENGTH, SPEED, ACCELERATION ->
          number
              / Dimension.LENGTH
                  .size(lengthUnit)
                  .orElseThrow(
                      () ->
                          value.error(
                              "has a unit, but the equations' units are not known; give a bare"
                                  + " number, or add length_unit = \"m\" (or \"mm\", …) to"
                                  + " [robot]"))
                  .doubleValue();
      default -> throw value.error("has a unit; give a bare number in the equations' own units");
    };
  }

  /** A length that may be 0, which needs no unit. */
  public double gap(Value value) {
    return value.notNegative(Dimension.LENGTH) == 0 ? 0 : read(Dimension.LENGTH, value);
  }

  public double positive(Dimension dimension, Value value) {
    value.positive(dimension);
    return read(dimension, value);
  }

  private static Dimension writtenIn(Value value) {
    return value.isText()
        ? Quantity.parse(value.text()).flatMap(Quantity::dimension).orElse(Dimension.NUMBER)
        : Dimension.NUMBER;
  }

  /** A distance for people to read. */
  public String showLength(double length) {
    if (si) {
      return Math.abs(length) < 1
          ? String.format(Locale.ROOT, "%.1f mm", length * 1000)
          : String.format(Locale.ROOT, "%.2f m", length);
    }
    return (Value.plain(length) + " " + lengthUnit).strip();
  }

  /** The unit that a state or input is given in, if it is known. */
  public String unitOf(String name) {
    Dimension dimension = dimensions.getOrDefault(name, Dimension.NUMBER);
    return dimension == Dimension.LENGTH ? lengthUnit : dimension.siUnit();
  }
}
