package sidestep.controller.internal.estimate;

import java.util.List;
import java.util.stream.Stream;
import sidestep.controller.internal.expression.Expr;

/** The names of the readings, in order. Each device's are followed by their time, as "imu_time". */
public record Channels(List<String> names) {
  public Channels {
    names = List.copyOf(names);
  }

  public boolean has(String name) {
    return names.contains(name);
  }

  public int index(String name) {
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
