package sidestep.app.internal.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.output.LatencyReport;
import sidestep.app.internal.realtime.Timings;

class LatencyCommandTest {
  /** The verdict depends on the machine, so only its agreement with the figures is checked. */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {
        "examples/roomba.toml --set drive.port=/dev/never-opened",
        "examples/paper/cart.toml"
      })
  void timesEveryTickAndJudgesByTheWorst(String arguments) {
    Cli latency = Cli.run("latency --json --seconds 1 " + arguments);
    assertThat(latency.number("ticks") + latency.number("missed_ticks")).isGreaterThanOrEqualTo(20);
    double worstMicroseconds = latency.number("jitter_us.max") + latency.number("compute_us.max");
    assertThat(latency.number("safe_rate_hz")).isCloseTo(5e5 / worstMicroseconds, within(1.0));
    assertThat(latency.status()).isEqualTo(latency.json().get("ok").getAsBoolean() ? 0 : 1);
  }

  @Test
  @Tag("slow")
  void tellsWhatALidarTakesOfACore() {
    Cli latency =
        Cli.run(
            "latency --json --seconds 1 examples/roomba.toml examples/flat.toml"
                + " --set safety.watchdog=2 --set safety.sensor_timeout=1");
    assertThat(latency.number("ticks") + latency.number("missed_ticks")).isGreaterThanOrEqualTo(20);
    assertThat(latency.number("lidar_core_share")).isStrictlyBetween(0.0, 1.0);
  }

  @Test
  void aStallCountsForEveryTickThatItSwallowed() {
    TickMetrics metrics = new TickMetrics();
    metrics.woke(350_000_000, 100_000_000);
    assertThat(metrics.wake().getTotalCount()).isEqualTo(3);
    assertThat(new LatencyReport(new Timings(metrics, 3, 0, 0, ""), 0.1).words())
        .last()
        .asString()
        .startsWith("It does not keep up safely at 10 Hz");
  }
}
