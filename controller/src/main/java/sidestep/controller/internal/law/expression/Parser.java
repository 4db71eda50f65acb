package sidestep.controller.internal.law.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Reads an expression from text. The text is only ever data: it selects among {@link Op}s and names
 * that the caller supplies.
 */
public final class Parser {
  /** Deeper brackets than any equation needs, and far too shallow to overflow the stack. */
  public static final int MAX_DEPTH = 100;

  private static final Map<String, UnaryOperator<Expr>> UNARY = new TreeMap<>();
  private static final Map<String, BinaryOperator<Expr>> BINARY = new TreeMap<>();
  private static final Set<String> KEYWORDS = Set.of("and", "or", "not", "pi");
  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=");

  static {
    for (Op op :
        List.of(Op.SIN, Op.COS, Op.TAN, Op.ATAN, Op.EXP, Op.LOG, Op.SQRT, Op.TANH, Op.ABS)) {
      UNARY.put(op.name().toLowerCase(Locale.ROOT), a -> Expr.of(op, a));
    }
    BINARY.put("atan2", (a, b) -> Expr.of(Op.ATAN2, a, b));
    BINARY.put("hypot", (a, b) -> Vectors.norm(List.of(a, b)));
    BINARY.put("min", Expr::min);
    BINARY.put("max", Expr::max);
  }

  /** Sees each product, power and call with its source text, innermost first. */
  public interface TermListener {
    void term(String text, Expr value);
  }

  private record Typed(Expr expr, boolean isCondition) {}

  private final Tokens tokens;
  private final Function<String, Optional<Expr>> names;
  private final TermListener listener;
  private int depth;

  private Parser(String text, Function<String, Optional<Expr>> names, TermListener listener) {
    this.tokens = new Tokens(text);
    this.names = names;
    this.listener = listener;
  }

  public static Expr number(String text, Function<String, Optional<Expr>> names) {
    return number(text, names, (term, value) -> {});
  }

  public static Expr number(
      String text, Function<String, Optional<Expr>> names, TermListener listener) {
    return asNumber(new Parser(text, names, listener).whole());
  }

  /** An expression that is 1 where the condition holds and 0 elsewhere. */
  public static Expr condition(String text, Function<String, Optional<Expr>> names) {
    return asCondition(new Parser(text, names, (term, value) -> {}).whole());
  }

  /** The names of the functions, in order. */
  public static Set<String> functions() {
    Set<String> all = new TreeSet<>(UNARY.keySet());
    all.addAll(BINARY.keySet());
    return all;
  }

  /** Whether an expression could use this as the name of a state, input, parameter or term. */
  public static boolean isFreeName(String name) {
    Tokens tokens = new Tokens(name);
    return tokens.atName()
        && tokens.peek().equals(name)
        && !name.equals("t")
        && !KEYWORDS.contains(name)
        && !functions().contains(name);
  }

  private Typed whole() {
    Typed result = either();
    if (!tokens.peek().isEmpty()) {
      throw tokens.unexpected("an operator or the end");
    }
    return result;
  }

  private Typed either() {
    Typed result = both();
    while (tokens.accept("or")) {
      result = new Typed(asCondition(result).max(asCondition(both())), true);
    }
    return result;
  }

  private Typed both() {
    Typed result = negation();
    while (tokens.accept("and")) {
      result = new Typed(asCondition(result).min(asCondition(negation())), true);
    }
    return result;
  }

  private Typed negation() {
    return tokens.accept("not")
        ? new Typed(Expr.ONE.minus(asCondition(nested(this::negation))), true)
        : comparison();
  }

  /** A chain such as {@code 0 < x < 1} means what it does in mathematics. */
  private Typed comparison() {
    Typed left = sum();
    if (!COMPARISONS.contains(tokens.peek())) {
      return left;
    }
    Expr all = Expr.ONE;
    Expr a = asNumber(left);
    while (COMPARISONS.contains(tokens.peek())) {
      String sign = tokens.take();
      Expr b = asNumber(sum());
      Op op = sign.endsWith("=") ? Op.UPTO : Op.BELOW;
      all = all.times(sign.startsWith("<") ? Expr.of(op, a, b) : Expr.of(op, b, a));
      a = b;
    }
    return new Typed(all, true);
  }

  private Typed sum() {
    int start = tokens.position();
    Typed result = product();
    while (tokens.peek().equals("+") || tokens.peek().equals("-")) {
      Op op = tokens.take().equals("+") ? Op.ADD : Op.SUBTRACT;
      result = finite(start, Expr.of(op, asNumber(result), asNumber(product())));
    }
    return result;
  }

  private Typed product() {
    int start = tokens.position();
    Typed result = signed();
    while (tokens.peek().equals("*") || tokens.peek().equals("/")) {
      Op op = tokens.take().equals("*") ? Op.MULTIPLY : Op.DIVIDE;
      Expr right = asNumber(signed());
      if (op == Op.DIVIDE && right.is(0)) {
        throw new ExpressionException(
            "divides by zero in \"" + tokens.since(start) + "\"; check the divisor");
      }
      result = term(start, Expr.of(op, asNumber(result), right));
    }
    return result;
  }

  private Typed signed() {
    if (tokens.accept("-")) {
      return new Typed(asNumber(nested(this::signed)).negated(), false);
    }
    return tokens.accept("+") ? nested(this::signed) : power();
  }

  private Typed power() {
    int start = tokens.position();
    Typed base = atom();
    return tokens.accept("^")
        ? term(start, Expr.of(Op.POW, asNumber(base), asNumber(nested(this::signed))))
        : base;
  }

  private Typed atom() {
    int start = tokens.position();
    if (tokens.atNumber()) {
      return finite(start, Expr.constant(Double.parseDouble(tokens.take())));
    }
    if (tokens.accept("(")) {
      Typed inner = nested(this::either);
      close();
      return inner;
    }
    if (tokens.accept("pi") || tokens.accept("π")) {
      return new Typed(Expr.constant(Math.PI), false);
    }
    if (!tokens.atName() || KEYWORDS.contains(tokens.peek())) {
      throw tokens.unexpected("a number or a name");
    }
    String name = tokens.take();
    if (UNARY.containsKey(name) || BINARY.containsKey(name)) {
      return term(start, call(name));
    }
    Optional<Expr> meaning = names.apply(name);
    if (meaning.isEmpty()) {
      String kind = tokens.peek().equals("(") ? "function" : "name";
      throw new ExpressionException("uses the unknown " + kind + " \"" + name + "\"", name);
    }
    return new Typed(meaning.get(), false);
  }

  private Expr call(String name) {
    List<Expr> arguments = new ArrayList<>();
    if (tokens.accept("(")) {
      do {
        arguments.add(asNumber(nested(this::either)));
      } while (tokens.accept(","));
      close();
    }
    UnaryOperator<Expr> unary = UNARY.get(name);
    if (unary != null && arguments.size() == 1) {
      return unary.apply(arguments.get(0));
    }
    BinaryOperator<Expr> binary = BINARY.get(name);
    if (binary != null && (name.equals("atan2") ? arguments.size() == 2 : arguments.size() >= 2)) {
      return arguments.stream().reduce(binary).orElseThrow();
    }
    String example = name + (unary != null ? "(a)" : "(a, b)");
    throw new ExpressionException(
        "calls " + name + " with " + arguments.size() + " argument(s); write " + example);
  }

  private void close() {
    if (!tokens.accept(")")) {
      throw tokens.unexpected("a closing )");
    }
  }

  private Typed nested(Supplier<Typed> rule) {
    if (++depth > MAX_DEPTH) {
      throw new ExpressionException(
          "is nested more than " + MAX_DEPTH + " deep; name its parts in [robot.terms]");
    }
    Typed result = rule.get();
    depth--;
    return result;
  }

  private Typed term(int start, Expr value) {
    listener.term(tokens.since(start), value);
    return finite(start, value);
  }

  private Typed finite(int start, Expr value) {
    if (value.isConstant() && !Double.isFinite(value.value())) {
      throw new ExpressionException(
          "has no finite value in \"" + tokens.since(start) + "\"; check its numbers");
    }
    return new Typed(value, false);
  }

  private static Expr asNumber(Typed typed) {
    if (typed.isCondition()) {
      throw new ExpressionException(
          "has a condition where a number should be; use min, max or abs");
    }
    return typed.expr();
  }

  private static Expr asCondition(Typed typed) {
    if (!typed.isCondition()) {
      throw new ExpressionException(
          "has a number where a condition should be; compare it, as in \"x < 1\"");
    }
    return typed.expr();
  }
}
