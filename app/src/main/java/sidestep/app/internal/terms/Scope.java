package sidestep.app.internal.terms;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Spelling;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.ExpressionException;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Parser;
import sidestep.controller.internal.law.plan.FiniteCheck;

/** What the names in a user's expressions mean. Parameters and terms may come in any order. */
public final class Scope {
  private static final int MAX_LENGTH = 20_000;
  private static final int MAX_TOTAL_LENGTH = 100_000;
  private static final int MAX_CHAIN = 200;
  private static final Pattern NAME =
      Pattern.compile("(?<![\\p{L}\\p{N}_.])[\\p{L}_][\\p{L}\\p{N}_]*");

  private final Map<String, Expr> meanings = new LinkedHashMap<>(Map.of("t", Expr.TIME));
  private final Map<String, Value> definitions = new LinkedHashMap<>();
  private final List<String> resolving = new ArrayList<>();

  private final Map<Value, Expr> parsed = new HashMap<>();
  private int totalLength;

  /** Adds a variable of a built-in model. */
  void add(Expr variable) {
    add(variable.name(), variable);
  }

  public void add(String name, Expr meaning) {
    meanings.put(name, meaning);
  }

  /** Adds a state or an input that the user named. */
  public Expr declare(Value name) {
    claim(name.text(), name);
    Expr variable = Expr.variable(name.text());
    add(variable);
    return variable;
  }

  /** Adds a parameter or a term, which is read when it is first used. */
  public void define(String name, Value definition) {
    claim(name, definition);
    definitions.put(name, definition);
  }

  private void claim(String name, Value where) {
    if (!Parser.isFreeName(name)) {
      throw where.error(
          "cannot be a name; use letters, digits and _, and not t, pi, and, or, not or a function's"
              + " name");
    }
    if (meanings.containsKey(name) || definitions.containsKey(name)) {
      throw where.error(
          "reuses the name " + name + "; give each state, input, parameter and term its own");
    }
  }

  /** The meaning of a name that has been added or defined. */
  public Expr resolve(String name) {
    Value definition = definitions.get(name);
    if (definition != null && !meanings.containsKey(name)) {
      if (resolving.contains(name)) {
        String circle =
            String.join(" → ", resolving.subList(resolving.indexOf(name), resolving.size()));
        throw definition.error(
            "depends on itself (" + circle + " → " + name + "); break the circle");
      }
      if (resolving.size() >= MAX_CHAIN) {
        throw definition.error(
            "ends a chain of over " + MAX_CHAIN + " terms; define each before its use");
      }
      resolving.add(name);
      meanings.put(name, number(definition));
      resolving.remove(name);
    }
    return requireNonNull(meanings.get(name));
  }

  public Expr number(Value value) {
    return value.isText()
        ? parse(value, text -> Parser.number(text, this::lookUp))
        : Expr.constant(value.quantity(Dimension.NUMBER));
  }

  public Expr condition(Value value) {
    return parse(value, text -> Parser.condition(text, this::lookUp));
  }

  /** What a setting was read as, if it was read as an expression. */
  public Optional<Expr> meaning(Value value) {
    return Optional.ofNullable(parsed.get(value));
  }

  /** The text of the first product, power or call that is at fault, looking into named terms. */
  public Optional<String> culprit(Value value, Predicate<Expr> faulty) {
    for (String name : namesIn(value.text())) {
      if (definitions.containsKey(name) && faulty.test(resolve(name))) {
        return culprit(requireNonNull(definitions.get(name)), faulty)
            .map(text -> text + " in the term " + name);
      }
    }
    List<String> found = new ArrayList<>();
    Parser.number(
        value.text(),
        this::lookUp,
        (text, term) -> {
          if (found.isEmpty() && faulty.test(term)) {
            found.add('"' + text + '"');
          }
        });
    return found.stream().findFirst();
  }

  /** What to say if a setting's expression stops being a number during a run. */
  public static String notFinite(Value value) {
    return String.valueOf(value.error(FiniteCheck.COMPLAINT).getMessage());
  }

  /** Refuses an expression that depends on any of some variables. */
  public static Expr without(List<Expr> forbidden, Expr expression, Value value, String remedy) {
    List<Expr> used = Graph.occurring(expression, forbidden);
    if (!used.isEmpty()) {
      throw value.error("depends on " + used.get(0).name() + "; " + remedy);
    }
    return expression;
  }

  private Expr parse(Value value, Function<String, Expr> parser) {
    String text = value.text();
    if (text.length() > MAX_LENGTH) {
      throw value.error(
          "is over the limit of " + MAX_LENGTH + " characters; name its parts in [robot.terms]");
    }
    totalLength += text.length();
    if (totalLength > MAX_TOTAL_LENGTH) {
      throw value.error(
          "takes all the expressions past the limit of "
              + MAX_TOTAL_LENGTH
              + " characters; simplify them");
    }
    // Resolving names first keeps a chain of terms from stacking one parser on another.
    for (String name : namesIn(text)) {
      if (definitions.containsKey(name)) {
        resolve(name);
      }
    }
    try {
      Expr meaning = parser.apply(text);
      parsed.put(value, meaning);
      return meaning;
    } catch (ExpressionException e) {
      Set<String> known = new LinkedHashSet<>(meanings.keySet());
      known.addAll(definitions.keySet());
      known.addAll(Parser.functions());
      throw value.error(
          e.getMessage()
              + e.unknownName().map(name -> "; " + Spelling.suggest(name, known)).orElse(""));
    }
  }

  private static List<String> namesIn(String text) {
    return NAME.matcher(text).results().map(result -> result.group()).toList();
  }

  private Optional<Expr> lookUp(String name) {
    return meanings.containsKey(name) || definitions.containsKey(name)
        ? Optional.of(resolve(name))
        : Optional.empty();
  }
}
