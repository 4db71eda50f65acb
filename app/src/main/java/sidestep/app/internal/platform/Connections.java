package sidestep.app.internal.platform;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.terms.Scope;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.FiniteCheck;
import sidestep.controller.internal.law.plan.FiniteCheck.Watched;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.ModelEstimator;

/**
 * The {@code [connect]} table, which joins a user's equations to devices.
 *
 * @param feeds an expression in the readings for each state that is measured
 * @param watched the same expressions, with where each was written
 * @param mix a row for each wheel, by input; empty if the drive takes the inputs as they are
 */
record Connections(Map<Expr, Expr> feeds, List<Watched> watched, List<List<Double>> mix) {
  static Connections read(Table table, RobotTerms robot, Channels channels, boolean wheeled) {
    table.allowing(wheeled ? List.of("states", "wheels") : List.of("states"));
    Scope readings = new Scope();
    channels.names().forEach(name -> readings.add(name, Channels.reading(name)));
    Map<Expr, Expr> feeds = new LinkedHashMap<>();
    Table states = table.table("states").allowing(robot.model().stateNames());
    states
        .entries()
        .forEach(
            (name, value) ->
                feeds.put(
                    Expr.variable(name),
                    Scope.without(
                        List.of(Expr.TIME),
                        readings.number(value),
                        value,
                        "use the devices' readings only")));
    if (feeds.isEmpty()) {
      throw states.error(
          "is missing or empty, so no sensor would reach the equations; give each measured state an"
              + " expression in "
              + String.join(", ", channels.names()));
    }
    Table wheels = table.table("wheels").allowing("left", "right");
    return new Connections(
        feeds,
        states.entries().values().stream()
            .map(
                value ->
                    new Watched(
                        readings.meaning(value).orElse(Expr.ZERO), Scope.notFinite(value), false))
            .toList(),
        wheeled
            ? Stream.of("left", "right")
                .map(
                    side ->
                        row(
                            wheels.require(
                                side, "\"0.036 * " + robot.model().inputNames().get(0) + '"'),
                            robot))
                .toList()
            : List.of());
  }

  /** A feed that is not a number is a fault: the filter would skip it, and run on blind. */
  Estimator newEstimator(Model model, double[] start, Channels channels, Consumer<String> fault) {
    Estimator fed = ModelEstimator.fed(model, start, channels, feeds);
    FiniteCheck check = FiniteCheck.ofVariables(channels.variables(), watched).get();
    return (readings, command, seconds, state) -> {
      String message = check.at(seconds, readings, command);
      if (message != null) {
        fault.accept(message);
      }
      fed.update(readings, command, seconds, state);
    };
  }

  // Only a sum of multiples is sure to stay bounded, and to be zero when the guard says stop.
  private static List<Double> row(Value value, RobotTerms robot) {
    List<Expr> inputs = robot.model().inputs();
    Expr speed = robot.scope().number(value);
    List<Expr> factors = new Calculus().gradient(speed, inputs);
    Expr atRest = Graph.substitute(speed, inputs, Collections.nCopies(inputs.size(), Expr.ZERO));
    if (!Model.isAffine(speed, inputs)
        || !atRest.is(0)
        || !factors.stream().allMatch(Expr::isConstant)) {
      throw value.error(
          "is not a sum of multiples of the inputs; write the rim speed in m/s as one, such as"
              + " \"speed - 0.12 * turn\"");
    }
    return factors.stream().map(Expr::value).toList();
  }
}
