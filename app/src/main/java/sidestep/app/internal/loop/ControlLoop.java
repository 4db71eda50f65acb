package sidestep.app.internal.loop;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.guard.Guard;
import sidestep.controller.internal.estimate.Estimator;
import sidestep.controller.internal.estimate.Predictor;
import sidestep.controller.internal.kernel.Dial;
import sidestep.controller.internal.law.Law;
import sidestep.controller.internal.law.Schedule;
import sidestep.controller.internal.route.Guide;

/** One run, in real or simulated time. Once built it belongs to the control thread. */
public final class ControlLoop {
  private static final String OVERLOADED =
      "the computer keeps missing its deadlines; close other programs, or lengthen the period";

  /** Of the last 32 ticks, this many may have skipped a period. */
  private static final int MOST_LATE_TICKS = 11;

  private final Clock clock;
  private final Fence fence;
  private final Sensors sensors;
  private final Estimator estimator;
  private final StopLatch latch;
  private final Predictor predictor;
  private final Law law;
  private final Guard guard;
  private final Referee referee;
  private final Guide guide;
  private final Recorder recorder;
  private final Meters meters;
  private final long periodNanos;
  private final Row layout;
  private final double[] readings;
  private final double[] state;
  private final double[] predicted;
  private final double[] row;

  private long originNanos;
  private long dueNanos;
  private long sensedNanos;
  private long missedTicks;
  private int lateTickBits;
  private boolean started;
  private @Nullable Outcome outcome;

  ControlLoop(Mission mission, Rig rig, Referee referee, Recorder recorder, Meters meters) {
    this.referee = referee;
    this.recorder = recorder;
    this.meters = meters;
    clock = rig.clock();
    sensors = rig.sensors();
    estimator = rig.estimator();
    latch = rig.latch();
    guard = new Guard(mission.envelope(), rig.motors(), latch);

    predictor = mission.newPredictor();
    guide = referee.guide();
    law = mission.newLaw(guard.inForce(), guide.dials(), this::isOutOfTime);
    fence = new Fence(mission.scenario(), rig.channels(), latch);
    periodNanos = mission.envelope().periodNanos();
    layout = Row.of(mission.scenario().model());
    readings = new double[rig.channels().names().size()];
    state = new double[layout.states()];
    predicted = new double[layout.states()];
    row = new double[layout.width()];
  }

  /** Ticks until the run is over. However it ends, the motors are stopped. */
  public void run() {
    runWhile(() -> true);
  }

  /** The same, ending early when told to. */
  public void runWhile(BooleanSupplier wanted) {
    try {
      boolean more = true;
      while (more && wanted.getAsBoolean()) {
        more = tick();
      }
    } finally {
      latch.stop();
    }
  }

  /** One control period; says whether the run goes on. Allocates nothing. */
  public boolean tick() {
    awaitDeadline();
    double seconds = dueNanos / 1e9;
    sense();
    fence.check(state, readings);
    guide.update(state, predicted, seconds);
    outcome = referee.judge(seconds, state, guard.inForce(), law.cost());
    if (outcome != null) {
      latch.stop();
      record(dueNanos);
      return false;
    }
    Schedule schedule = control(seconds);
    actuate(schedule.input(0), dueNanos);
    for (int segment = 1; segment < schedule.segments(); segment++) {
      long at = dueNanos + Math.round(schedule.offset(segment) * 1e9);
      clock.waitUntil(originNanos + at);
      sense();
      actuate(schedule.input(segment), at);
    }
    return true;
  }

  // Deadlines are absolute, so lateness does not add up. Periods that have passed are skipped.
  private void awaitDeadline() {
    if (!started) {
      started = true;
      originNanos = clock.nanos();
      return;
    }
    dueNanos += periodNanos;
    clock.waitUntil(originNanos + dueNanos);
    long lateNanos = clock.nanos() - originNanos - dueNanos;
    meters.woke(lateNanos, periodNanos);
    long missed = lateNanos / periodNanos;
    missedTicks += missed;
    dueNanos += missed * periodNanos;
    lateTickBits = (lateTickBits << 1) | (missed > 0 ? 1 : 0);
    if (Integer.bitCount(lateTickBits) > MOST_LATE_TICKS) {
      latch.trip(OVERLOADED);
    }
  }

  /** Simulated time stands still during a tick, so only a real one is ever cut short. */
  private boolean isOutOfTime() {
    return clock.nanos() - originNanos - dueNanos > periodNanos / 2;
  }

  private void sense() {
    sensedNanos = sensors.read(readings);
    long now = clock.nanos();
    double seconds = (now - originNanos) / 1e9;
    estimator.update(readings, guard.inForce(), seconds, state);
    predictor.acrossDelay(state, (now - sensedNanos) / 1e9, guard.inForce(), seconds, predicted);
    guide.dials()[Dial.LEAD.ordinal()] = predictor.lagSeconds();
  }

  private Schedule control(double seconds) {
    long began = System.nanoTime();
    Schedule schedule = law.update(predicted, seconds);
    meters.computed(System.nanoTime() - began);
    return schedule;
  }

  private void actuate(double[] command, long nanos) {
    long now = clock.nanos();
    guard.apply(command, sensedNanos, now);
    meters.commanded(now - sensedNanos);
    record(nanos);
  }

  private void record(long nanos) {
    row[Row.TIME] = nanos / 1e9;
    System.arraycopy(state, 0, row, Row.FIRST_STATE, layout.states());
    System.arraycopy(guard.inForce(), 0, row, layout.firstInput(), layout.inputs());
    row[layout.cost()] = law.cost();
    row[layout.distance()] = referee.distance();
    row[layout.angle()] = referee.angle();
    recorder.append(row);
  }

  /** For the watchdog. */
  public Guard guard() {
    return guard;
  }

  /** Once the control thread is done. */
  public Result result() {
    return referee.result(
        Objects.requireNonNullElse(outcome, Outcome.INTERRUPTED),
        dueNanos / 1e9,
        state,
        guard.inForce(),
        missedTicks);
  }
}
