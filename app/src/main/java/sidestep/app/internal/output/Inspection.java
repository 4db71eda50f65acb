package sidestep.app.internal.output;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.bracket.BracketSpan;
import sidestep.controller.internal.law.costate.Sensitivity;
import sidestep.controller.internal.law.model.Model;

/** What {@code inspect} prints. */
public final class Inspection {
  /** A smaller part of a direction would print as 0.00. */
  private static final double VISIBLE = 0.005;

  private final List<String> states;
  private final Sensitivity sensitivity;
  private final double mig;
  private final double mih;
  private final BracketSpan span;

  public Inspection(Model model, Sensitivity sensitivity, double[] needle, BracketSpan span) {
    this.states = model.stateNames();
    this.sensitivity = sensitivity;
    this.mig = sensitivity.needle().mig(needle);
    this.mih = sensitivity.needle().mih(needle);
    this.span = span;
  }

  public JsonObject json() {
    JsonObject json = Json.object("cost", Json.number(sensitivity.cost()));
    json.add("rho", Json.numbers(indices().mapToDouble(sensitivity::rho)));
    JsonArray omega = new JsonArray();
    indices().forEach(i -> omega.add(Json.numbers(omegaRow(i))));
    json.add("omega", omega);
    json.add("mig", Json.number(mig));
    json.add("mih", Json.number(mih));
    json.addProperty("rank", span.rank());
    json.addProperty("dimension", span.axes().size());
    json.add("direct", Json.tree(directions(span.direct())));
    json.add("manoeuvre", Json.tree(directions(span.manoeuvre())));
    json.add("missing", Json.tree(directions(span.missing())));
    return json;
  }

  public List<String> words() {
    List<String> lines = new ArrayList<>();
    lines.add("Cost J = " + Value.plain(sensitivity.cost()));
    lines.add("");
    int width = states.stream().mapToInt(String::length).max().orElseThrow();
    lines.add(" ".repeat(width) + cell("rho") + "  | Omega");
    indices()
        .forEach(
            i ->
                lines.add(
                    states.get(i)
                        + " ".repeat(width - states.get(i).length())
                        + cell(sensitivity.rho(i))
                        + "  |"
                        + omegaRow(i).mapToObj(Inspection::cell).collect(Collectors.joining())));
    lines.add("");
    lines.add(
        "MIG = " + Value.plain(mig) + " and MIH = " + Value.plain(mih) + ": " + verdict() + ".");
    lines.add("");
    lines.addAll(directions());
    return lines;
  }

  /** Which ways the robot can move. */
  public List<String> directions() {
    List<String> lines = new ArrayList<>();
    int dimension = span.axes().size();
    String counted = dimension < states.size() ? " (the quaternion counts for three)" : "";
    lines.add(
        String.format(
            "The inputs and their first Lie brackets %s the state here: rank %s of %s%s.",
            span.rank() == dimension ? "span" : "do not span", span.rank(), dimension, counted));
    list(lines, "The inputs move it directly along", span.direct());
    list(lines, "It needs a manoeuvre to move along", span.manoeuvre());
    list(lines, "It needs a longer manoeuvre, or cannot move at all, along", span.missing());
    return lines;
  }

  private String verdict() {
    if (mig == 0) {
      return mih == 0
          ? "this needle changes nothing to second order"
          : "this needle does nothing to first order, and "
              + (mih < 0 ? "lowers" : "raises")
              + " the cost to second";
    }
    return "a short needle of this input " + (mig < 0 ? "lowers" : "raises") + " the cost";
  }

  private void list(List<String> lines, String lead, List<SimpleMatrix> basis) {
    if (!basis.isEmpty()) {
      lines.add("  " + lead + ": " + String.join(", ", directions(basis)));
    }
  }

  private List<String> directions(List<SimpleMatrix> basis) {
    return basis.stream().map(this::direction).toList();
  }

  /** Such as "y", or "0.77 x - 0.64 y". */
  private String direction(SimpleMatrix unit) {
    int[] parts =
        IntStream.range(0, unit.getNumRows())
            .filter(i -> Math.abs(unit.get(i)) >= VISIBLE)
            .toArray();
    if (parts.length == 1) {
      return span.axes().get(parts[0]);
    }
    double sign = Math.signum(unit.get(parts[0]));
    return Arrays.stream(parts)
        .mapToObj(
            i ->
                String.format(
                    Locale.ROOT,
                    "%s %.2f %s",
                    sign * unit.get(i) < 0 ? "-" : "+",
                    Math.abs(unit.get(i)),
                    span.axes().get(i)))
        .collect(Collectors.joining(" "))
        .substring(2);
  }

  private IntStream indices() {
    return IntStream.range(0, states.size());
  }

  private DoubleStream omegaRow(int i) {
    return indices().mapToDouble(j -> sensitivity.omega(i, j));
  }

  private static String cell(double value) {
    return cell(value == 0 ? "0" : String.format(Locale.ROOT, "%.5g", value));
  }

  private static String cell(String text) {
    return String.format(Locale.ROOT, "%12s", text);
  }
}
