package sidestep.controller.internal.perception.reckoning;

import java.util.List;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Expr;

/** The names of the readings, in order. Each device's are followed by their time, as "imu_time". */
public record Channels(List<String> names) {
  public Channels {
    names = List.copyOf(names);
  }

  public boolean has(String name) {
    return names.contains(name);
  }

  /** Throws if no device gives the reading, so that a slip fails at start-up. */
  public int index(String name) {
    if (!has(name)) {
      throw new IllegalArgumentException("no device reads " + name + "; there are " + names);
    }
    return names.indexOf(name);
  }

  /** A reading, as a variable that cannot clash with a state. */
  public static Expr reading(String name) {
    return Expr.variable("#" + name);
  }

  public static List<Expr> readings(String... names) {
    return Stream.of(names).map(Channels::reading).toList();
  }

  public List<Expr> variables() {
    return names.stream().map(Channels::reading).toList();
  }
}
