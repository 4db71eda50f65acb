package sidestep.app.internal.output;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.world.Surroundings;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.PoseStates;

/** Says where an emulated robot truly is, and what it has touched. */
public record EmulatedTruth(Scenario scenario, Body body, Surroundings surroundings) {
  public JsonObject state() {
    return Json.state(scenario.model(), pose());
  }

  /** Adds to the summary of a run that has ended, after its first line. */
  public void addTo(JsonObject json, List<String> words, double seconds) {
    List<Double> pose = pose();
    json.add("true_state", Json.state(scenario.model(), pose));
    List<String> lines = new ArrayList<>();
    if (!scenario.task().goal().targets().isEmpty() && !scenario.isServed()) {
      lines.add("The emulated robot is truly " + offGoal(pose, seconds) + ".");
    }
    double gap = surroundings.leastGap();
    if (Double.isFinite(gap)) {
      json.addProperty("true_clearance", gap);
      json.addProperty("contacts", surroundings.contacts());
      json.add("first_contact", Json.number(surroundings.firstContactSeconds()));
      lines.add(contacts(gap));
    }
    words.addAll(1, lines);
  }

  private String contacts(double gap) {
    int count = surroundings.contacts();
    if (count > 0) {
      return String.format(
          Locale.ROOT,
          "It truly touched something %sat %.2f s.",
          count == 1 ? "" : count + " times, first ",
          surroundings.firstContactSeconds());
    }
    return gap > 0
        ? "It touched nothing: its true least gap was " + scenario.units().showLength(gap) + "."
        : "It started against something, and touched nothing else.";
  }

  /** Every built-in model has its pose first. */
  private List<Double> pose() {
    Body.Motion motion = body.motion();
    PoseStates states = scenario.robot().pose();
    Rotation q = motion.attitude();
    return DoubleStream.concat(
            IntStream.range(0, states.position().size()).mapToDouble(motion.position()::get),
            states.hasQuaternion()
                ? DoubleStream.of(q.w(), q.v().x(), q.v().y(), q.v().z())
                : DoubleStream.of(q.heading()))
        .boxed()
        .toList();
  }

  private String offGoal(List<Double> pose, double seconds) {
    Goal goal = scenario.task().goal();
    PoseStates states = scenario.robot().pose();
    List<Expr> variables = Vectors.concat(states.all(), List.of(Expr.TIME));
    double[] values =
        Stream.concat(pose.stream(), Stream.of(seconds)).mapToDouble(Double::doubleValue).toArray();
    return new Summary(scenario)
        .offGoal(
            Graph.evaluate(goal.distance(states), variables, values),
            Graph.evaluate(goal.angle(states), variables, values));
  }
}
