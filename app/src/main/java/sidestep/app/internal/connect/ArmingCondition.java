package sidestep.app.internal.connect;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.Scope;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.perception.reckoning.Channels;

/**
 * {@code [connect] arm}: what the readings must show before a run begins, such as that the robot is
 * upright.
 */
final class ArmingCondition {
  /** It must hold for this long, so that a robot that swings through it does not count. */
  private static final long HELD_NANOS = 500_000_000;

  private static final long POLL_NANOS = 5_000_000;
  private static final long PATIENCE_NANOS = 120_000_000_000L;

  private final Value written;
  private final Channels channels;
  private final Expr condition;

  ArmingCondition(Value written, Channels channels, List<Expr> states) {
    this.written = written;
    this.channels = channels;
    Scope scope = Connections.scopeOf(channels);
    states.stream()
        .filter(state -> !channels.has(state.name()))
        .forEach(state -> scope.add(state.name(), state));
    condition =
        Scope.without(
            Vectors.concat(states, List.of(Expr.TIME)),
            scope.condition(written),
            written,
            "no state is known before the run, so use the readings: "
                + String.join(", ", channels.names()));
  }

  /** Returns once it has held, or the latch has stopped. */
  void await(Sensors sensors, Clock clock, StopLatch latch, Consumer<String> status) {
    status.accept("Waiting until " + written.text() + "...");
    Formula holds = Formula.compile(channels.variables(), List.of(), List.of(condition)).get();
    double[] readings = new double[channels.names().size()];
    long began = clock.nanos();
    long since = began;
    while (clock.nanos() - since < HELD_NANOS && !latch.isStopped()) {
      clock.waitUntil(clock.nanos() + POLL_NANOS);
      sensors.read(readings);
      since = holds.at(0, readings)[0] > 0 ? since : clock.nanos();
      if (clock.nanos() - began > PATIENCE_NANOS) {
        latch.trip(
            String.valueOf(
                written
                    .error(
                        "did not hold within two minutes, and ended with "
                            + shown(readings)
                            + "; hold the robot so, or check the sensor's mounting")
                    .getMessage()));
      }
    }
  }

  private String shown(double[] readings) {
    return channels.names().stream()
        .filter(name -> !Graph.occurring(condition, Channels.readings(name)).isEmpty())
        .map(name -> String.format(Locale.ROOT, "%s = %.2f", name, readings[channels.index(name)]))
        .collect(Collectors.joining(", "));
  }
}
