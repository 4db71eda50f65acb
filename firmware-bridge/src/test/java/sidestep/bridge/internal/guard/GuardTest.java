package sidestep.bridge.internal.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.DriverRunner;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.device.TripleBuffer;

class GuardTest {
  private static final long TICK = 50_000_000;
  private static final CommandLimits.Range WHEEL = new CommandLimits.Range(-0.3, 0.3);

  private final StopLatch latch = new StopLatch();
  private double[] sent;

  private Guard guard(double maxRate, CommandLimits.Range... limits) {
    return new Guard(
        new CommandLimits(
            List.of(limits),
            Collections.nCopies(limits.length, maxRate),
            List.of(),
            TICK,
            5 * TICK),
        (values, now) -> sent = values.clone(),
        latch);
  }

  @Test
  void saturationKeepsTheTurn() {
    guard(Double.POSITIVE_INFINITY, WHEEL, WHEEL).apply(new double[] {0.6, 1.2}, 0, 0);
    assertThat(sent).containsExactly(new double[] {0.15, 0.3}, within(1e-15));
  }

  @Test
  void aOneSidedLimitDoesNotSilenceTheOtherInputs() {
    guard(Double.POSITIVE_INFINITY, WHEEL, new CommandLimits.Range(0, 1))
        .apply(new double[] {0.2, -5}, 0, 0);
    assertThat(sent).containsExactly(0.2, 0);
  }

  @Test
  void slewKeepsTheTurnAndALateTickEarnsNothing() {
    Guard guard = guard(0.8, WHEEL, WHEEL);
    guard.apply(new double[] {0.3, -0.15}, 0, 0);
    assertThat(sent).containsExactly(new double[] {0.04, -0.02}, within(1e-15));
    guard.apply(new double[] {0.3, -0.15}, 4 * TICK, 4 * TICK);
    assertThat(sent).containsExactly(new double[] {0.08, -0.04}, within(1e-15));
  }

  @Test
  void mixedWheelsKeepTheirOwnLimitsAndTheTurn() {
    CommandLimits.Range wide = new CommandLimits.Range(-10, 10);
    Guard guard =
        new Guard(
            new CommandLimits(
                List.of(wide, wide),
                List.of(100.0, 100.0),
                List.of(
                    new CommandLimits.Mix(List.of(1.0, -0.1), 0.3, 0.8),
                    new CommandLimits.Mix(List.of(1.0, 0.1), 0.3, 0.8)),
                TICK,
                5 * TICK),
            (values, now) -> sent = values.clone(),
            latch);
    // A speed of 0.4 and a turn of 2 ask 0.2 and 0.6 of the wheels.
    guard.apply(new double[] {0.4, 2}, 0, 0);
    assertThat(sent).containsExactly(new double[] {0.04 / 3, 0.04}, within(1e-12));
    for (long now = TICK; now < 20 * TICK; now += TICK) {
      guard.apply(new double[] {0.4, 2}, now, now);
    }
    assertThat(sent).containsExactly(new double[] {0.1, 0.3}, within(1e-12));
    assertThat(guard.inForce()).containsExactly(new double[] {0.2, 1}, within(1e-12));
  }

  @Test
  void noCommandLeavesTheEnvelope() {
    Guard guard = guard(0.8, WHEEL, WHEEL);
    Random random = new Random(1);
    double[] before = new double[2];
    for (long now = 0; now < 20_000 * TICK; now += TICK) {
      guard.apply(
          random.doubles(2, -1, 1).map(v -> v * Math.pow(10, random.nextInt(-3, 300))).toArray(),
          now,
          now);
      for (int i = 0; i < 2; i++) {
        assertThat(Math.abs(sent[i])).isLessThanOrEqualTo(0.3);
        assertThat(Math.abs(sent[i] - before[i])).isLessThanOrEqualTo(0.04 + 1e-15);
      }
      before = sent;
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY})
  void aCommandThatIsNotFiniteStopsForGood(double bad) {
    Guard guard = guard(100, WHEEL, WHEEL);
    guard.apply(new double[] {0.1, 0.1}, 0, 0);
    guard.apply(new double[] {0.1, bad}, TICK, TICK);
    assertThat(sent).containsExactly(0, 0);
    guard.apply(new double[] {0.1, 0.1}, 2 * TICK, 2 * TICK);
    assertThat(sent).containsExactly(0, 0);
    assertThat(latch.fault()).contains("not a finite number");
  }

  @ParameterizedTest
  @ValueSource(longs = {0, TripleBuffer.NEVER})
  void staleOrAbsentReadingsStop(long stamp) {
    guard(100, WHEEL).apply(new double[] {0.1}, stamp, 6 * TICK);
    assertThat(sent).containsExactly(0);
    assertThat(latch.fault()).contains("silent for over 250 ms");
  }

  @Test
  void aSaturatedDutyThatStandsForNoCommandStops() {
    Guard.DutyLaw law =
        new Guard.DutyLaw() {
          @Override
          public double[] duties(double[] command) {
            return new double[] {2, 2};
          }

          @Override
          public double[] command(double[] duties) {
            return new double[] {Double.NaN};
          }
        };
    Guard guard =
        new Guard(
            new CommandLimits(List.of(WHEEL), List.of(100.0), List.of(), TICK, 5 * TICK),
            (values, now) -> sent = values.clone(),
            latch,
            law);
    guard.apply(new double[] {0.1}, 0, 0);
    assertThat(sent).containsExactly(0, 0);
    assertThat(guard.inForce()[0]).isFinite();
    assertThat(latch.fault()).contains("not a finite number");
  }

  @Test
  void theWatchdogBitesOnlyWhenALiveLoopFreezes() {
    Guard guard = guard(100, WHEEL);
    Watchdog watchdog = new Watchdog(guard, latch, 3 * TICK);
    watchdog.check(100 * TICK);
    guard.apply(new double[] {0.1}, 100 * TICK, 100 * TICK);
    watchdog.check(103 * TICK);
    assertThat(latch.isStopped()).isFalse();
    watchdog.check(104 * TICK);
    assertThat(latch.fault()).contains("froze");
  }

  @Test
  void aLoopThatThawsBeforeTheWatchdogsThreadSendsAStop() {
    Guard guard = guard(100, WHEEL);
    long frozen = aheadOfTheWatchdogsThread();
    try (Watchdog watchdog = Watchdog.start(guard, latch, 3 * TICK)) {
      assertThat(guard.apply(new double[] {0.1}, frozen, frozen)).isFalse();
      assertThat(guard.apply(new double[] {0.1}, frozen + 4 * TICK, frozen + 4 * TICK)).isTrue();
    }
    assertThat(sent).containsExactly(0);
    assertThat(latch.fault()).contains("froze");
  }

  @Test
  void aPortThatThawsBeforeTheWatchdogsThreadDoesNotRepeatItsCommand() {
    List<String> calls = new ArrayList<>();
    Driver driver =
        new Driver("a drive", 0, 1) {
          @Override
          public void poll(long nowNanos) {
            calls.add("poll");
          }

          @Override
          public void stop(int round) {
            calls.add("stop");
          }
        };
    DriverRunner port = new DriverRunner(driver, latch);
    Guard guard = guard(100, WHEEL);
    long frozen = aheadOfTheWatchdogsThread();
    try (Watchdog watchdog = Watchdog.start(guard, latch, 3 * TICK)) {
      guard.apply(new double[] {0.1}, frozen, frozen);
      port.poll(frozen + 3 * TICK);
      port.poll(frozen + 4 * TICK);
    }
    assertThat(calls).containsExactly("poll", "stop");
    assertThat(latch.fault()).contains("froze");
  }

  /** A time so far off that the thread, which reads the real clock, finds nothing late. */
  private static long aheadOfTheWatchdogsThread() {
    return System.nanoTime() + 1_000_000 * TICK;
  }
}
