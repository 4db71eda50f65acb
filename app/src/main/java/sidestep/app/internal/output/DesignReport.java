package sidestep.app.internal.output;

import com.google.gson.JsonObject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.goal.GoalDesign;

/** What {@code inspect} prints of the settings that were derived from a goal. */
public record DesignReport(Model model, GoalDesign design) {
  public JsonObject json() {
    Timing timing = design.settings().timing();
    JsonObject json = Json.object("horizon", timing.steps() * timing.step());
    json.add("step", Json.number(timing.step()));
    json.add("manoeuvre_time", Json.number(design.manoeuvre().seconds()));
    json.add("holding_input", Json.tree(byInput(design.holdingInput())));
    json.add("effort", Json.tree(byInput(design.settings().cost().effort())));
    json.add("targets", Json.tree(design.targets()));
    json.addProperty("running", running());
    return json;
  }

  public List<String> words() {
    Timing timing = design.settings().timing();
    return List.of(
        "There is no [cost], so these were derived from the goal:",
        "  holding input  " + listed(design.holdingInput()),
        "  manoeuvre      arrives after " + Value.plain(design.manoeuvre().seconds()) + " s",
        "  horizon        " + Value.plain(timing.steps() * timing.step()) + " s",
        "  step           " + Value.plain(timing.step()) + " s",
        "  running cost   " + running(),
        "  effort         " + listed(design.settings().cost().effort()));
  }

  private String running() {
    StringJoiner sum =
        new StringJoiner(
            " + ", "log(1 + (", ") / " + Value.plain(GoalDesign.KNEE * GoalDesign.KNEE) + ")");
    design
        .targets()
        .forEach(
            (name, target) -> {
              double value = rounded(target.value(), target.tolerance());
              String error =
                  value == 0
                      ? name
                      : String.format(
                          "(%s %s %s)", name, value < 0 ? "+" : "-", Value.plain(Math.abs(value)));
              sum.add("(" + error + " / " + Value.plain(target.tolerance()) + ")^2");
            });
    return sum.toString();
  }

  private String listed(List<Double> values) {
    return IntStream.range(0, values.size())
        .mapToObj(
            j ->
                model.inputNames().get(j)
                    + " = "
                    + Value.plain(rounded(values.get(j), 1e-6 * model.limits().get(j).reach())))
        .collect(Collectors.joining(", "));
  }

  /** What Newton's method leaves of a zero is not worth reading. */
  private static double rounded(double value, double small) {
    return Math.abs(value) < 1e-3 * small ? 0 : value;
  }

  private Map<String, Double> byInput(List<Double> values) {
    Map<String, Double> named = new LinkedHashMap<>();
    IntStream.range(0, values.size())
        .forEach(j -> named.put(model.inputNames().get(j), values.get(j)));
    return named;
  }
}
