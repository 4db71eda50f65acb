package sidestep.controller.internal.law.expression;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Linear algebra on lists of expressions. Zero entries vanish, so every product is sparse. */
public final class Vectors {
  private Vectors() {}

  public static List<Expr> of(int size, IntFunction<Expr> entry) {
    return IntStream.range(0, size).mapToObj(entry).toList();
  }

  public static List<Expr> constants(double... values) {
    return of(values.length, i -> Expr.constant(values[i]));
  }

  public static List<Expr> variables(String... names) {
    return of(names.length, i -> Expr.variable(names[i]));
  }

  /** Variables whose names no file can spell, so they never clash with a user's. */
  public static List<Expr> unknowns(String prefix, int size) {
    return of(size, i -> Expr.variable(prefix + "#" + i));
  }

  public static List<Expr> concat(List<Expr> a, List<Expr> b) {
    return Stream.concat(a.stream(), b.stream()).toList();
  }

  public static List<Expr> plus(List<Expr> a, List<Expr> b) {
    return of(a.size(), i -> a.get(i).plus(b.get(i)));
  }

  public static List<Expr> minus(List<Expr> a, List<Expr> b) {
    return of(a.size(), i -> a.get(i).minus(b.get(i)));
  }

  public static List<Expr> times(List<Expr> a, Expr factor) {
    return of(a.size(), i -> a.get(i).times(factor));
  }

  /** Adds in pairs, which leaves the processor independent additions to overlap. */
  public static Expr sum(List<Expr> terms) {
    List<Expr> live = terms.stream().filter(term -> !term.is(0)).toList();
    if (live.size() <= 1) {
      return live.isEmpty() ? Expr.ZERO : live.get(0);
    }
    int half = live.size() / 2;
    return sum(live.subList(0, half)).plus(sum(live.subList(half, live.size())));
  }

  public static Expr dot(List<Expr> a, List<Expr> b) {
    return sum(of(a.size(), i -> a.get(i).times(b.get(i))));
  }

  public static List<Expr> cross(List<Expr> a, List<Expr> b) {
    return of(
        3,
        i ->
            a.get((i + 1) % 3)
                .times(b.get((i + 2) % 3))
                .minus(a.get((i + 2) % 3).times(b.get((i + 1) % 3))));
  }

  public static Expr squaredNorm(List<Expr> a) {
    return sum(of(a.size(), i -> a.get(i).squared()));
  }

  public static Expr norm(List<Expr> a) {
    return squaredNorm(a).sqrt();
  }
}
