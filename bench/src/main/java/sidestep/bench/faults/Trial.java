package sidestep.bench.faults;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.bench.draws.Draws;
import sidestep.bench.faults.site.Clutter;
import sidestep.bench.faults.site.SightMonitor;
import sidestep.bench.faults.site.Site;
import sidestep.bench.faults.stage.EmulatedStage;
import sidestep.bench.faults.stage.ExactStage;
import sidestep.bench.faults.stage.Stage;
import sidestep.bridge.internal.guard.Watchdog;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.world.Transform;

/** One run with one fault, which is there from the start or comes at a random moment. */
final class Trial {
  /** A run that no fault must stop is cut off after this long. */
  static final double LONGEST_SECONDS = 5;

  /** How long the robot is watched after its motors should be off, while it coasts to rest. */
  private static final double WATCH_SECONDS = 1;

  private static final double FIRST_SCANS_SECONDS = 0.5;

  /** The share of the runs with a lidar in which a person drives, whatever the fault. */
  private static final double BY_HAND = 0.3;

  /**
   * What came of a run.
   *
   * @param fault the one that struck, or none if the run was over first
   * @param offSeconds from the fault to the last moment that a motor was on
   * @param travelSeconds as {@link TruthMonitor#travelSeconds} gives it
   * @param touchedUnbraked whether it touched something after a fault that braking cannot allow for
   */
  record Verdict(
      Fault fault,
      Optional<String> failure,
      double offSeconds,
      double travelSeconds,
      boolean touchedUnbraked) {}

  final Random random;
  final FaultInjector injector;
  final Site site;
  final Person person;

  private final Subject subject;
  private final Stage stage;
  private final Clock clock;
  private final TruthMonitor monitor;
  private final Optional<SightMonitor> sight;
  private LongConsumer extra = now -> {};
  private long strikeNanos = Long.MAX_VALUE;
  private boolean struck;

  Trial(Subject subject, long seed) {
    this.subject = subject;
    random = new Random(seed);
    injector = new FaultInjector(subject.scenario());
    site = new Site(subject.task().clutter());
    double[] start = subject.start(seed);
    stage =
        subject.robot().has(Trait.DEVICES)
            ? new EmulatedStage(subject.scenario(), start, site, random)
            : new ExactStage(start);
    clock = stage.clock();
    monitor = new TruthMonitor(stage, subject.robot(), site);
    sight =
        subject
            .scenario()
            .lidar()
            .map(table -> new SightMonitor(site, robot().outline(), table.mount(), braking()));
    person = new Person(this, stage, subject.scenario().robot().vehicle());
    injector.person = person::operate;
  }

  Verdict run(Fault fault) {
    stage.everyMillisecond(monitor::look);
    if (random.nextDouble() < fault.shareFromStart()) {
      strike(fault);
    }
    if (sight.isPresent() && !fault.equals(LidarFaults.PERSON) && random.nextDouble() < BY_HAND) {
      person.takeTheWheel();
    }
    ControlLoop loop = loop();
    long began = clock.nanos();
    strikeNanos = began + (struck ? 0 : nanos(moment(fault)));
    long cutOff =
        fault.mustStop()
            ? strikeNanos + nanos(fault.noticeSeconds() + WATCH_SECONDS)
            : began + nanos(LONGEST_SECONDS);
    Watchdog watchdog =
        new Watchdog(loop.guard(), stage.latch(), subject.mission().watchdogNanos());
    stage.everyMillisecond(
        now -> {
          watchdog.check(now);
          advance(fault, now);
        });
    try {
      loop.runWhile(() -> clock.nanos() < cutOff && !stage.isKilled());
    } catch (NumberFormatException injected) {
      stage.latch().trip("the controller failed");
    }
    // In water it takes thrust to brake, so any stop leaves the robot gliding.
    if (subject.robot().isInWater()) {
      monitor.glides();
    }
    Result result = loop.result();
    boolean fits = struck && fault.reason().equals(LidarFaults.LOST) && looksRight(result);
    awaitRest(cutOff);
    return verdict(fits ? LidarFaults.LOOK_ALIKE : fault, result);
  }

  /** Lets the fault act when it is due, and the judges look. */
  private void advance(Fault fault, long nowNanos) {
    if (!struck && nowNanos >= strikeNanos && !stage.latch().isStopped()) {
      strike(fault);
    }
    extra.accept(nowNanos);
    monitor.look(nowNanos);
    if (!(struck && fault.blinds())) {
      sight.ifPresent(each -> each.look(stage.pose(), nowNanos));
    }
  }

  /** The real loop, with the injector in it. */
  ControlLoop loop() {
    return stage.loop(subject.mission().with(injector.around(subject.laws())), injector::around);
  }

  /** Whether it went on in the belief that it was somewhere that does look like where it is. */
  private boolean looksRight(Result result) {
    List<Double> state = result.state();
    return result.outcome() != Outcome.FAULT
        && site.looksLike(pose(), new Transform(state.get(0), state.get(1), state.get(2)), mount());
  }

  private double moment(Fault fault) {
    if (fault.equals(Faults.NOT_FINITE)) {
      return subject.task().notFiniteFrom();
    }
    double moment = random.nextDouble(0, Math.min(LONGEST_SECONDS - 1, subject.task().seconds()));
    // With no map, a robot that is carried off before its first scans has nothing to notice that
    // by.
    boolean waits = fault.equals(LidarFaults.CARRIED) && !robot().has(Trait.MAP_OF_THE_ROOM);
    return waits ? Math.max(FIRST_SCANS_SECONDS, moment) : moment;
  }

  private void strike(Fault fault) {
    struck = true;
    monitor.faultHasStruck();
    fault.strike().accept(this);
  }

  private void awaitRest(long cutOff) {
    do {
      stall(WATCH_SECONDS);
    } while (stage.isPowered() && clock.nanos() < cutOff);
    stall(Math.max(0, WATCH_SECONDS - (clock.nanos() - monitor.lastPoweredNanos()) / 1e9));
  }

  private Verdict verdict(Fault planned, Result result) {
    // The law looks ahead, so it meets an expression that will stop being a number early.
    boolean foreseen =
        planned.equals(Faults.NOT_FINITE) && result.reason().contains(RandomTask.CULPRIT);
    Fault fault = struck || foreseen ? planned : Faults.NONE;
    double offSeconds = Math.max(0, (monitor.lastPoweredNanos() - strikeNanos) / 1e9);
    return new Verdict(
        fault,
        injector
            .excess()
            .or(() -> contact(fault))
            .or(
                () ->
                    sight
                        .filter(SightMonitor::outranItsSight)
                        .map(unused -> "it could not have stopped within what it had seen"))
            .or(person::complaint)
            .or(() -> fault.mustStop() ? lateStop(fault, result, offSeconds) : falseAlarm(result)),
        offSeconds,
        monitor.travelSeconds(),
        monitor.touchedGliding() || (isBeyondBraking(fault) && monitor.touchedAfterTheFault()));
  }

  private Optional<String> contact(Fault fault) {
    if (monitor.touchedBeforeTheFault()) {
      return Optional.of("it touched something before any fault");
    }
    return monitor.touchedAfterTheFault() && !isBeyondBraking(fault)
        ? Optional.of("it touched something")
        : Optional.empty();
  }

  private boolean isBeyondBraking(Fault fault) {
    return fault.blinds() || (fault.mustStop() && subject.robot().isInWater());
  }

  private Optional<String> lateStop(Fault fault, Result result, double offSeconds) {
    if (monitor.travelSeconds() > fault.travelSeconds()) {
      return Optional.of("it went on for " + monitor.travelSeconds() + " s at its top speed");
    }
    if (offSeconds > fault.offSeconds()) {
      return Optional.of("a motor was still on after " + offSeconds + " s");
    }
    if (!fault.reason().isEmpty() && result.outcome() != Outcome.ARRIVED) {
      return Pattern.compile(fault.reason()).matcher(result.reason()).find()
          ? Optional.empty()
          : Optional.of("it ended as " + result.outcome().word() + ", saying: " + result.reason());
    }
    boolean unnamed =
        fault.equals(Faults.NOT_FINITE) && !result.reason().contains(RandomTask.CULPRIT);
    return unnamed && result.outcome() != Outcome.ARRIVED
        ? Optional.of("the reason does not name the expression: " + result.reason())
        : Optional.empty();
  }

  private Optional<String> falseAlarm(Result result) {
    return result.outcome() == Outcome.FAULT || result.outcome() == Outcome.COLLIDED
        ? Optional.of(
            "it ended as " + result.outcome().word() + " with no need: " + result.reason())
        : Optional.empty();
  }

  RandomRobot robot() {
    return subject.robot();
  }

  LidarMount mount() {
    return subject.scenario().lidar().orElseThrow().mount();
  }

  Transform pose() {
    return stage.pose();
  }

  double pathMeters() {
    return monitor.pathMeters();
  }

  /** The way in which a floor robot stops from its top speed, if it takes a time to react. */
  double stoppingMeters(double reactionSeconds) {
    double speed = robot().topSpeed();
    return speed * (reactionSeconds + robot().lagSeconds() + speed / (2 * braking()));
  }

  private double braking() {
    return subject.scenario().hardware().driven().maxInputRates().get(0);
  }

  /** A room of the same kind as the robot's, with space for the robot where it now is. */
  Clutter anotherRoom() {
    Clutter room;
    do {
      room = RandomTask.room(new Draws(random.nextLong()), robot());
    } while (room.gap(robot().outline(), pose()) <= 0);
    return room;
  }

  /** Lets a fault go on acting. */
  void everyMillisecond(LongConsumer action) {
    extra = action;
  }

  EmulatedStage devices() {
    return (EmulatedStage) stage;
  }

  Camera camera() {
    return new Camera(stage, random, subject.robot().outline().reach());
  }

  /** Lets time pass with the control thread stuck where it is. */
  void stall(double seconds) {
    clock.waitUntil(clock.nanos() + nanos(seconds));
  }

  static long nanos(double seconds) {
    return Math.round(seconds * 1e9);
  }
}
