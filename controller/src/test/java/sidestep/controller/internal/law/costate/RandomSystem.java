package sidestep.controller.internal.law.costate;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Parser;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;

/** A random control-affine system and cost, as expressions and, separately, as plain Java. */
final class RandomSystem {
  /** The Java form takes the states, then the time. */
  private record Term(Expr expr, ToDoubleFunction<double[]> java) {}

  final int states;
  final int inputs;
  private final Random random;
  private final List<Expr> x;
  private final Term[][] fields;
  private final Term running;
  private final Term terminal;

  RandomSystem(Random random) {
    this.random = random;
    states = 1 + random.nextInt(5);
    inputs = 1 + random.nextInt(3);
    x = Vectors.unknowns("x", states);
    fields = new Term[states][1 + inputs];
    for (Term[] row : fields) {
      Arrays.setAll(row, j -> term(random.nextInt(3), false));
    }
    running = term(3, true);
    terminal = term(3, true);
  }

  Problem problem() {
    List<Expr> u = Vectors.unknowns("u", inputs);
    List<Expr> rates =
        Vectors.of(
            states,
            i ->
                fields[i][0]
                    .expr()
                    .plus(Vectors.dot(u, Vectors.of(inputs, j -> fields[i][1 + j].expr()))));
    Model model = new Model(x, u, rates, Collections.nCopies(inputs, Limits.symmetric(1)));
    return new Problem(model, Cost.withoutEffort(running.expr(), terminal.expr(), inputs));
  }

  /** J with u for the first {@code needle} seconds (which may be negative) and v after. */
  double cost(double[] start, double[] u, double needle, double[] v, double horizon) {
    double[] y = Arrays.copyOf(start, states + 2);
    y = integrate(integrate(y, u, needle, 4), v, horizon - needle, 100);
    return y[states + 1] + terminal.java().applyAsDouble(y);
  }

  // Kutta's 3/8 rule on (x, t, J), so that not even the method is shared with the code under test.
  private double[] integrate(double[] start, double[] u, double duration, int steps) {
    double h = duration / steps;
    double[] y = start;
    for (int step = 0; step < steps; step++) {
      double[] a = rate(y, u);
      double[] b = rate(plus(y, a, h / 3), u);
      double[] c = rate(plus(plus(y, a, -h / 3), b, h), u);
      double[] d = rate(plus(plus(plus(y, a, h), b, -h), c, h), u);
      y = plus(plus(plus(plus(y, a, h / 8), b, 3 * h / 8), c, 3 * h / 8), d, h / 8);
    }
    return y;
  }

  private double[] rate(double[] y, double[] u) {
    double[] rate = new double[states + 2];
    for (int i = 0; i < states; i++) {
      for (int j = 0; j <= inputs; j++) {
        rate[i] += fields[i][j].java().applyAsDouble(y) * (j == 0 ? 1 : u[j - 1]);
      }
    }
    rate[states] = 1;
    rate[states + 1] = running.java().applyAsDouble(y);
    return rate;
  }

  private static double[] plus(double[] y, double[] rate, double time) {
    return IntStream.range(0, y.length).mapToDouble(i -> y[i] + time * rate[i]).toArray();
  }

  private Term term(int depth, boolean timed) {
    if (depth == 0) {
      int i = random.nextInt(states + (timed ? 1 : 0));
      double scale = random.nextInt(5) * 0.5 - 1;
      double shift = random.nextBoolean() ? 0 : random.nextDouble(-1, 1);
      return new Term(
          (i < states ? x.get(i) : Expr.TIME).times(scale).plus(shift), y -> y[i] * scale + shift);
    }
    Term a = term(depth - 1, timed);
    Term b = term(depth - 1, timed);
    // Each is smooth everywhere: the kinks of abs, min and max are kept out of reach.
    return switch (random.nextInt(14)) {
      case 0 -> of("a + b", a, b, (p, q) -> p + q);
      case 1 -> of("a - b", a, b, (p, q) -> p - q);
      case 2 -> of("a * b / 2", a, b, (p, q) -> p * q / 2);
      case 3 -> of("a / (2 + b^2)", a, b, (p, q) -> p / (2 + q * q));
      case 4 -> of("sin(a) * cos(b)", a, b, (p, q) -> Math.sin(p) * Math.cos(q));
      case 5 -> of("tan(tanh(a)) - b", a, b, (p, q) -> Math.tan(Math.tanh(p)) - q);
      case 6 -> of("atan(a * b)", a, b, (p, q) -> Math.atan(p * q));
      case 7 -> of("atan2(a, 2 + sin(b))", a, b, (p, q) -> Math.atan2(p, 2 + Math.sin(q)));
      case 8 -> of("exp(-a^2) * b", a, b, (p, q) -> Math.exp(-p * p) * q);
      case 9 -> of("log(1 + a^2 + b^2)", a, b, (p, q) -> Math.log(1 + p * p + q * q));
      case 10 -> of("hypot(a, 2 + cos(b)) - 2", a, b, (p, q) -> Math.hypot(p, 2 + Math.cos(q)) - 2);
      case 11 ->
          of(
              "(2 + sin(a))^tanh(b) - (2 + a^2)^-1.5",
              a,
              b,
              (p, q) -> Math.pow(2 + Math.sin(p), Math.tanh(q)) - Math.pow(2 + p * p, -1.5));
      case 12 ->
          of(
              "abs(sin(a) - 2) * sin(b)^3",
              a,
              b,
              (p, q) -> Math.abs(Math.sin(p) - 2) * Math.pow(Math.sin(q), 3));
      default ->
          of(
              "min(sin(a), 3 + cos(b)) * max(sin(a) - 3, cos(b))",
              a,
              b,
              (p, q) -> Math.sin(p) * Math.cos(q));
    };
  }

  private static Term of(String text, Term a, Term b, DoubleBinaryOperator java) {
    Expr expr = Parser.number(text, name -> Optional.of(name.equals("a") ? a.expr() : b.expr()));
    return new Term(
        expr, y -> java.applyAsDouble(a.java().applyAsDouble(y), b.java().applyAsDouble(y)));
  }
}
