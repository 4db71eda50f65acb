package sidestep.controller;

import java.math.BigDecimal;
import java.util.List;

/** Refuses bad arguments with a plain sentence. A check that passes allocates nothing. */
final class Arguments {
  private Arguments() {}

  static double finite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(name + " is " + value + "; give a finite number");
    }
    return value;
  }

  static double within(String name, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new IllegalArgumentException(
          name + " is " + value + "; give a number from " + plain(least) + " to " + plain(most));
    }
    return value;
  }

  /** The place of a name among those of its kind, such as "state". */
  static int indexOf(String name, List<String> names, String kind) {
    int index = names.indexOf(name);
    if (index < 0) {
      throw new IllegalArgumentException(
          "there is no "
              + kind
              + " \""
              + name
              + (names.isEmpty()
                  ? "\"; declare it in the builder"
                  : "\"; give one of " + String.join(", ", names)));
    }
    return index;
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
