package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.bridge.internal.board.StopPin;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.model.Goal;
import sidestep.controller.internal.model.Limits;

/**
 * The {@code [safety]} table.
 *
 * @param sensorTimeoutNanos how old the newest reading may be
 * @param watchdogNanos how late a tick may be
 * @param fence the range that each of these states must stay in
 * @param maxDepth by the depth sensor; infinite if there is no limit
 */
public record Safety(
    long sensorTimeoutNanos, long watchdogNanos, Map<String, Limits> fence, double maxDepth) {
  private static final Map<String, String> PINS =
      new TreeMap<>(
          Map.of("stop_pin", "the emergency stop is pressed", "leak_pin", "there is a leak"));

  static Safety read(Table root, Robot robot, Starts starts, Goal goal) {
    Table table =
        root.table("safety")
            .allowing(
                "sensor_timeout",
                "watchdog",
                "fence",
                "max_depth",
                "min_battery",
                "stop_pin",
                "leak_pin");
    Map<String, Limits> fence = new LinkedHashMap<>();
    List<String> states = robot.model().stateNames();
    table
        .table("fence")
        .allowing(states)
        .entries()
        .forEach(
            (name, value) -> {
              Limits range = robot.range(name, value);
              Expr target = goal.target(Expr.variable(name));
              double start = starts.nominal()[states.indexOf(name)];
              if (range.clamp(start) != start
                  || (target.isConstant() && range.clamp(target.value()) != target.value())) {
                throw value.error("leaves out the start or the goal; widen it");
              }
              fence.put(name, range);
            });
    Optional<Value> maxDepth = table.find("max_depth");
    if (maxDepth.isPresent() && root.find("depth").isEmpty()) {
      throw maxDepth.get().error("needs a depth sensor; add a [depth] table, or fence z");
    }
    return new Safety(
        nanos(table, "sensor_timeout"),
        nanos(table, "watchdog"),
        fence,
        maxDepth.map(v -> v.positive(Dimension.LENGTH)).orElse(Double.POSITIVE_INFINITY));
  }

  /** The pins that stop the robot, as devices. */
  static List<Fitting> pins(Table root, Addresses addresses) {
    List<Fitting> fittings = new ArrayList<>();
    PINS.forEach(
        (key, meaning) ->
            root.table("safety")
                .find(key)
                .map(addresses::pin)
                .ifPresent(
                    pin ->
                        fittings.add(
                            new Fitting(
                                key,
                                List.of(),
                                0,
                                board -> new StopPin(board.pins(), pin, meaning),
                                (board, body) -> {}))));
    return fittings;
  }

  private static long nanos(Table table, String key) {
    return Math.round(
        1e9 * table.find(key).map(v -> v.plausible(Dimension.TIME, 0.02, 5)).orElse(0.25));
  }
}
