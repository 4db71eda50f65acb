package sidestep.app.internal.loop;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Clock.Moment;
import sidestep.app.internal.loop.Row.Column;
import sidestep.bridge.internal.device.Interlock;
import sidestep.bridge.internal.guard.Guard;
import sidestep.controller.internal.law.plan.FiniteCheck;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.navigation.design.Autopilot;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.navigator.Navigator;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.estimate.PoseVerdict;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.world.World;
import sidestep.controller.internal.perception.zone.Zones;

/** One run, in real, simulated or replayed time. Once built it belongs to the control thread. */
public final class ControlLoop {
  private static final String NOT_FINITE =
      "the state is no longer a finite number; check the equations, or shorten the period if they"
          + " are stiff";

  private static final String COLLIDED =
      "by its estimate, the robot has run into an obstacle; check its pose and re-arm it";

  /** A reading that never came counts as this old, so that its time fits a row exactly. */
  private static final long OLDEST_NANOS = 1L << 40;

  private final RobotIo io;
  private final TickScheduler scheduler;
  private final Stages stages;
  private final Autopilot autopilot;
  private final StateEstimate estimate;
  private final Navigator navigator;
  private final ModeSwitch modes;
  private final Interlock fence;
  private final RowWriter rows;
  private final TickMetrics metrics;
  private final double[] readings;
  private final double[] fix = new double[PoseFix.SIZE];
  private long sensedNanos;
  private boolean scanned;
  private @Nullable Outcome outcome;

  /** {@code newStages} is given the test that says when the law must cut its work short. */
  public ControlLoop(
      RobotIo io,
      long periodNanos,
      Function<BooleanSupplier, Stages> newStages,
      Recorder recorder,
      TickMetrics metrics) {
    this.io = io;
    this.metrics = metrics;
    scheduler = new TickScheduler(io.clock(), periodNanos, metrics, io.latch());
    stages = newStages.apply(scheduler::isOutOfTime);
    autopilot = stages.autopilot();
    estimate = autopilot.estimate();
    navigator = autopilot.navigator();
    modes = new ModeSwitch(io, stages);
    fence = io.latch().newInterlock();
    readings = new double[io.channels().names().size()];
    rows =
        new RowWriter(
            new Row(estimate.state().length, guard().inForce().length), readings.length, recorder);
    recorder.begin(this);
  }

  /** Ticks until the run is over. However it ends, the motors are stopped. */
  public void run() {
    runWhile(() -> true);
  }

  /** Ticks until the run is over or no longer wanted, and then stops the motors. */
  public void runWhile(BooleanSupplier wanted) {
    try {
      boolean more = true;
      while (more && wanted.getAsBoolean()) {
        more = tick();
      }
    } finally {
      io.latch().stop();
    }
  }

  /** One control period; says whether the run goes on. Allocates nothing. */
  public boolean tick() {
    scheduler.awaitTick();
    double seconds = scheduler.due() / 1e9;
    sense();
    checkState();
    obey(io.operator().order(), seconds);
    modes.update(seconds, rows);
    rows.put(Column.REROUTED, autopilot.navigate(seconds, io.operator()) ? 1 : 0);
    if (isOver()) {
      return false;
    }
    actuate(control(seconds));
    rows.endTick();
    return true;
  }

  private void sense() {
    long origin = scheduler.origin();
    sensedNanos = Math.max(io.sensors().read(readings), origin - OLDEST_NANOS) - origin;
    long now = scheduler.now(Moment.READ);
    look(now);
    // A row holds one pose, so when both have one the lidar and the operator take turns.
    Arrays.fill(fix, 0);
    boolean first = !scanned && io.perception().pose(fix, now);
    boolean posted = !first && io.operator().pose(fix);
    scanned = first || (!posted && io.perception().pose(fix, now));
    double[] pose = posted || scanned ? fix : null;
    PoseVerdict verdict = estimate.update(readings, pose, guard().inForce(), sensedNanos, now);
    io.perception().moved(estimate, sensedNanos, origin);
    double[] setpoints = navigator.parameters();
    io.perception()
        .boundFor(setpoints[Setpoint.TARGET_X.index()], setpoints[Setpoint.TARGET_Y.index()]);
    correct(verdict);
    correct(estimate.satelliteVerdict());
    if (verdict != null && posted) {
      io.operator().judged(verdict, estimate.correction(), rows.frame());
    }
    rows.putInputs(readings, pose, sensedNanos, now);
  }

  private void correct(@Nullable PoseVerdict verdict) {
    if (verdict != null && verdict.isUsed()) {
      navigator.correct(verdict.isJump());
    }
  }

  private void look(long now) {
    World world = io.perception().world(now);
    if (world != null) {
      if (navigator.see(world)) {
        modes.cutWheels();
      }
      rows.put(Column.SCAN, world.scan());
    }
  }

  private void checkState() {
    fence.set(navigator.pose().isLost() ? null : stages.fence().breach(estimate.trusted()));
    trip(stages.depth().breach(readings));
    navigator.parameters()[Setpoint.SURFACE_RISE.index()] =
        stages.depth().rise(readings, estimate.state());
    trip(FiniteCheck.isFinite(estimate.state()) ? null : NOT_FINITE);
  }

  private void trip(@Nullable String reason) {
    if (reason != null) {
      io.latch().trip(reason);
    }
  }

  private void obey(@Nullable Order order, double seconds) {
    if (order != null) {
      rows.put(order instanceof Order.Rezone ? Column.ZONES : Column.ORDER, order.id());
      navigator.obey(order, seconds);
    }
  }

  /** If the run ends here, this stops the motors and records the last row. */
  private boolean isOver() {
    if (io.latch().isStopped()) {
      outcome = io.latch().fault() == null ? Outcome.INTERRUPTED : Outcome.FAULT;
    } else {
      outcome = autopilot.judge();
    }
    if (outcome == Outcome.COLLIDED
        && io.latch().waits()
        && navigator.monitor().forgiveCollision()) {
      io.latch().disarm(COLLIDED);
      outcome = null;
    }
    if (outcome != null) {
      io.latch().stop();
      rows.put(Column.RUN_OUTCOME, Outcome.code(outcome));
      rows.append(scheduler.due(), stages, scheduler);
    }
    return outcome != null;
  }

  private Schedule control(double seconds) {
    long began = System.nanoTime();
    Schedule schedule = autopilot.command(seconds);
    long took = System.nanoTime() - began;
    metrics.computed(took);
    rows.put(Column.COMPUTE_NS, took);
    return schedule;
  }

  /** A single needle changes the input within a period, and each change is sent when it is due. */
  private void actuate(Schedule schedule) {
    send(schedule.input(0), scheduler.due());
    io.operator().show(autopilot.law().expected());
    for (int segment = 1; segment < schedule.segments(); segment++) {
      long due = scheduler.due() + Math.round(schedule.offset(segment) * 1e9);
      scheduler.await(due);
      sense();
      send(schedule.input(segment), due);
    }
  }

  private void send(double[] command, long dueNanos) {
    long origin = scheduler.origin();
    long now = scheduler.now(Moment.SENT);
    boolean stopped = modes.send(command, origin + sensedNanos, origin + now);
    metrics.commanded(now - sensedNanos);
    rows.put(Column.SENT_NS, now);
    rows.put(Column.GUARD_STOPPED, stopped ? 1 : 0);
    rows.append(dueNanos, stages, scheduler);
  }

  /** Those that the last order left in force. Control thread. */
  public Zones zones() {
    return navigator.world().lastingZones();
  }

  public Perception perception() {
    return io.perception();
  }

  /** The clock's reading at the first tick. */
  public long originNanos() {
    return scheduler.origin();
  }

  /** For the watchdog. */
  public Guard guard() {
    return stages.guard();
  }

  /** Call it once the control thread is done. */
  public Result result() {
    return navigator.result(
        Objects.requireNonNullElse(outcome, Outcome.INTERRUPTED),
        io.latch().fault(),
        scheduler.due() / 1e9,
        scheduler.missedTicks());
  }
}
