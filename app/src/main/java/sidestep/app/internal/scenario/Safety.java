package sidestep.app.internal.scenario;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.navigation.constraint.DepthLimit;
import sidestep.controller.internal.navigation.constraint.Fence;
import sidestep.controller.internal.perception.estimate.FixSources;
import sidestep.controller.internal.perception.reckoning.Channels;

/**
 * The {@code [safety]} table.
 *
 * @param sensorTimeoutNanos how old the newest reading may be
 * @param watchdogNanos how late a tick may be
 * @param fence the range that each of these states must stay in
 * @param inner the part of each range in which there is room for the body
 * @param maxDepth by the depth sensor; infinite if there is no limit
 * @param lowest the z that this depth stands for; −∞ if there is none
 * @param waits whether the robot waits to be re-armed after a stop, as only a served one can, and
 *     none that must be held in some way to arm
 * @param blindMeters how far it may drive once its fixes have ceased
 */
public record Safety(
    long sensorTimeoutNanos,
    long watchdogNanos,
    Map<String, Limits> fence,
    Map<String, Limits> inner,
    double maxDepth,
    double lowest,
    boolean waits,
    double blindMeters) {
  private static final double FENCE_SLACK = 2e-4;
  private static final double ROUNDING = 1e-9;

  static Safety read(Table root, RobotTerms robot, Starts starts, Goal goal, boolean served) {
    Table table =
        root.table("safety")
            .allowing(
                "sensor_timeout",
                "watchdog",
                "fence",
                "max_depth",
                "min_battery",
                "on_stop",
                "blind_distance",
                "stop_pin",
                "leak_pin");
    FenceTable fence = new FenceTable(root, robot);
    fence
        .ranges()
        .forEach(
            (name, range) -> {
              Expr target = goal.target(Expr.variable(name));
              double start = starts.nominal()[robot.model().stateNames().indexOf(name)];
              if ((range.clamp(start) != start && !starts.isAnywhere(starts.nominal()))
                  || (target.isConstant() && range.clamp(target.value()) != target.value())) {
                throw table
                    .table("fence")
                    .require(name, "")
                    .error("leaves out the start or the goal; widen it");
              }
            });
    Optional<Value> maxDepth = table.find("max_depth");
    if (maxDepth.isPresent() && root.find("depth").isEmpty()) {
      throw maxDepth.get().error("needs a depth sensor; add a [depth] table, or fence z");
    }
    return new Safety(
        nanos(table, "sensor_timeout"),
        nanos(table, "watchdog"),
        fence.ranges(),
        fence.inner(),
        fence.maxDepth(),
        fence.lowest(),
        table
                .find("on_stop")
                .map(v -> v.choice(List.of("exit", "wait")).equals("wait"))
                .orElse(true)
            && served
            && root.table("connect").find("arm").isEmpty(),
        table
            .find("blind_distance")
            .map(Safety::blindMeters)
            .orElse(FixSources.USUAL.blindMeters()));
  }

  private static double blindMeters(Value value) {
    return value.isText() && value.text().strip().equalsIgnoreCase("unlimited")
        ? Double.POSITIVE_INFINITY
        : value.plausible(Dimension.LENGTH, 0, 1000);
  }

  /** Whether the body has room inside the fence where a state has a value. */
  public boolean admits(String name, double value) {
    Limits range = inner.get(name);
    return range == null || range.clamp(value) == value;
  }

  /** Why the robot may not be sent to where a state has a value, if it may not. */
  Optional<String> refusal(String name, double value) {
    Limits range = inner.get(name);
    if (range != null && !(Math.abs(range.clamp(value) - value) <= ROUNDING)) {
      return Optional.of(
          String.format(
              "%s outside the fence, with %s = %s; keep it from %s to %s, or widen the fence in"
                  + " [safety]",
              requireNonNull(fence.get(name)).clamp(value) == value
                  ? "would put a part of the robot"
                  : "is",
              name,
              Value.plain(value),
              Value.plain(range.lower()),
              Value.plain(range.upper())));
    }
    if (name.equals("z") && value < lowest) {
      return Optional.of(
          String.format(
              "is %s m deep, past the max_depth of %s m; raise it, or change that in [safety]",
              Value.plain(lowest + maxDepth - value), Value.plain(maxDepth)));
    }
    return Optional.empty();
  }

  /** The fence, over a model's states. With no sensor to read the depth, z stands for that. */
  public Fence onStates(Model model, boolean onDevices) {
    List<Fence.Bound> bounds = new ArrayList<>();
    fence.forEach(
        (name, range) ->
            bounds.add(
                new Fence.Bound(
                    model.stateNames().indexOf(name),
                    widened(range),
                    "the robot left its fence in "
                        + name
                        + "; bring it back and "
                        + (waits ? "set its pose" : "start again"))));
    if (!onDevices && Double.isFinite(lowest)) {
      bounds.add(
          new Fence.Bound(
              model.stateNames().indexOf("z"),
              new Limits(lowest, Double.POSITIVE_INFINITY),
              tooDeep()));
    }
    return new Fence(bounds);
  }

  /** The limit on depth, over the readings. */
  public DepthLimit onReadings(Model model, Channels channels) {
    return new DepthLimit(
        channels.names().indexOf("depth"),
        Double.isFinite(lowest) ? model.stateNames().indexOf("z") : -1,
        maxDepth,
        lowest,
        tooDeep());
  }

  private String tooDeep() {
    return "the robot is deeper than " + Value.plain(maxDepth) + " m; bring it up and start again";
  }

  /** A robot that starts on its fence, or drives along it, is not stopped for a hair's breadth. */
  private static Limits widened(Limits range) {
    double slack = FENCE_SLACK * (range.upper() - range.lower());
    return new Limits(range.lower() - slack, range.upper() + slack);
  }

  private static long nanos(Table table, String key) {
    return Math.round(1e9 * table.number(key, Dimension.TIME, 0.02, 5, 0.25));
  }
}
