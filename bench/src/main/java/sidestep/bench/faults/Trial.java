package sidestep.bench.faults;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.EmulatedRobot;
import sidestep.app.internal.loop.Laws;
import sidestep.app.internal.loop.Meters;
import sidestep.app.internal.loop.Mission;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Result;
import sidestep.app.internal.loop.Rig;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.Motors;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.dvl.DvlEmulator;
import sidestep.bridge.internal.emulation.EmulatedPins;
import sidestep.bridge.internal.emulation.I2cEmulator;
import sidestep.bridge.internal.emulation.WaterBody;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.bridge.internal.guard.Watchdog;
import sidestep.bridge.internal.pca9685.Pca9685;
import sidestep.bridge.internal.roboclaw.RoboClawEmulator;
import sidestep.bridge.internal.roomba.RoombaEmulator;
import sidestep.controller.internal.costate.Trajectory;
import sidestep.controller.internal.estimate.Estimator;
import sidestep.controller.internal.law.Law;
import sidestep.controller.internal.law.Schedule;

/**
 * One fault at a random moment of an emulated run. The judge watches the motors, not the
 * controller.
 */
final class Trial {
  static final int STOP_PIN = 12;
  static final int LEAK_PIN = 13;

  /** How long the motors are watched after they should have stopped, or after a glitch. */
  private static final double WATCH_SECONDS = 1;

  /** An example robot with a task that keeps it moving, compiled once. */
  record Subject(String name, Scenario scenario, Mission mission, Laws laws) {}

  /** {@code stopSeconds} is from the fault to the last moment that a motor was on. */
  record Verdict(Optional<String> failure, double stopSeconds) {}

  final Random random;
  Consumer<double[]> onCommand = input -> {};
  Consumer<double[]> onState = state -> {};
  double extraDepth;

  private final Subject subject;
  private final Map<String, Cable> cables = new HashMap<>();
  private final EmulatedRobot robot;
  private final double[] lastCommand;
  private Optional<String> excess = Optional.empty();
  private long lastOnNanos;
  private boolean struck;

  Trial(Subject subject, Random random) {
    this.subject = subject;
    this.random = random;
    lastCommand = new double[subject.scenario().model().inputs().size()];
    robot =
        new EmulatedRobot(
            subject.scenario().hardware(),
            subject.scenario().starts().single(),
            (board, body) ->
                board
                    .serials()
                    .replaceAll(
                        (port, device) -> {
                          Cable cable = new Cable(device, random);
                          cables.put(device instanceof DvlEmulator ? "dvl" : "drive", cable);
                          return cable;
                        }));
  }

  Verdict run(Fault fault) {
    robot.ready();
    StopLatch latch = robot.devices().latch();
    ControlLoop loop = loop();
    long strikeNanos = robot.nanos() + Math.round(1e9 * random.nextDouble(0.3, 2.5));
    long endNanos =
        strikeNanos + Math.round(1e9 * (WATCH_SECONDS + (fault.mustStop() ? fault.seconds() : 0)));
    Watchdog watchdog = new Watchdog(loop.guard(), latch, subject.mission().watchdogNanos());
    robot.everyMillisecond(
        now -> {
          watchdog.check(now);
          if (!struck && now >= strikeNanos) {
            struck = true;
            fault.strike().accept(this);
          }
          // A device's own timeout runs whether or not anyone polls it.
          cables.values().stream()
              .filter(cable -> cable.pulled)
              .forEach(cable -> cable.device.advanceTo(now, value -> {}));
          lastOnNanos = isAnyMotorOn() ? now : lastOnNanos;
        });
    try {
      loop.runWhile(() -> robot.nanos() < endNanos && !robot.isKilled());
    } catch (NumberFormatException injected) {
      latch.trip("the controller failed");
    }
    boolean stoppedEarly = robot.nanos() < (fault.mustStop() ? strikeNanos : endNanos);
    robot.waitUntil(endNanos);
    double stopSeconds = Math.max(0, (lastOnNanos - strikeNanos) / 1e9);
    return new Verdict(
        excess.or(() -> judge(fault, latch, stoppedEarly, stopSeconds)), stopSeconds);
  }

  private Optional<String> judge(
      Fault fault, StopLatch latch, boolean stoppedEarly, double stopSeconds) {
    if (stoppedEarly) {
      return Optional.of("it stopped with no need: " + latch.fault());
    }
    if (fault.mustStop() && stopSeconds > fault.seconds()) {
      return Optional.of("a motor was still on after " + stopSeconds + " s");
    }
    return fault.mustStop() && latch.fault() == null && !robot.isKilled()
        ? Optional.of("no reason was given")
        : Optional.empty();
  }

  /** The real loop, with taps where faults get in and where commands come out. */
  private ControlLoop loop() {
    Rig rig = subject.mission().rig(robot.devices(), robot);
    int depth = subject.scenario().hardware().channels().index("depth");
    Sensors sensors =
        readings -> {
          long stamp = rig.sensors().read(readings);
          readings[Math.max(0, depth)] += extraDepth;
          return stamp;
        };
    Estimator estimator =
        (readings, command, seconds, state) -> {
          rig.estimator().update(readings, command, seconds, state);
          onState.accept(state);
        };
    Laws laws =
        (inForce, dials, outOfTime) -> tapped(subject.laws().newLaw(inForce, dials, outOfTime));
    return subject
        .mission()
        .with(laws)
        .drive(
            new Rig(
                robot,
                sensors,
                rig.channels(),
                estimator,
                new Tap(rig.motors(), rig.latch()),
                rig.latch()),
            Recorder.NONE,
            new Meters());
  }

  private Law tapped(Law law) {
    return new Law() {
      @Override
      public Schedule update(double[] state, double seconds) {
        Schedule schedule = law.update(state, seconds);
        onCommand.accept(schedule.input(0));
        return schedule;
      }

      @Override
      public double cost() {
        return law.cost();
      }

      @Override
      public Trajectory expected() {
        return law.expected();
      }
    };
  }

  /** Checks each command against the file's limits on its way to the drive. */
  private final class Tap implements Motors {
    private final Motors motors;
    private final StopLatch latch;

    Tap(Motors motors, StopLatch latch) {
      this.motors = motors;
      this.latch = latch;
    }

    @Override
    public void command(double[] values, long nowNanos) {
      Scenario scenario = subject.scenario();
      List<Double> maxRates = scenario.robot().vehicle().maxInputRates();
      for (int j = 0; j < values.length; j++) {
        double largestStep = maxRates.get(j) * scenario.control().timing().period() * (1 + 1e-9);
        boolean isStop = latch.isStopped() && values[j] == 0;
        if (!isStop
            && (scenario.model().limits().get(j).clamp(values[j]) != values[j]
                || Math.abs(values[j] - lastCommand[j]) > largestStep)) {
          excess = Optional.of("the command " + values[j] + " is outside the limits");
        }
        lastCommand[j] = values[j];
      }
      motors.command(values, nowNanos);
    }
  }

  private boolean isAnyMotorOn() {
    IntToDoubleFunction drive =
        robot.body() instanceof WaterBody water ? water::wantedThrust : wheels()::setSpeed;
    return IntStream.range(0, lastCommand.length).anyMatch(j -> drive.applyAsDouble(j) != 0);
  }

  Cable cable(String table) {
    return requireNonNull(cables.get(table));
  }

  RoombaEmulator roomba() {
    return (RoombaEmulator) cable("drive").device;
  }

  RoboClawEmulator roboClaw() {
    return (RoboClawEmulator) cable("drive").device;
  }

  WheeledBody wheels() {
    return (WheeledBody) robot.body();
  }

  EmulatedPins pins() {
    return robot.board().gpio();
  }

  Map<Integer, I2cEmulator> chips() {
    return robot.board().chips(1);
  }

  /** The address of one of the I²C sensors. */
  int someSensor() {
    List<Integer> addresses =
        chips().keySet().stream().filter(address -> address != Pca9685.ADDRESS).sorted().toList();
    return addresses.get(random.nextInt(addresses.size()));
  }

  /** Lets time pass with the control thread stuck where it is. */
  void stall(double seconds) {
    robot.waitUntil(robot.nanos() + Math.round(seconds * 1e9));
  }

  void once(Consumer<double[]> action) {
    onCommand =
        input -> {
          onCommand = later -> {};
          action.accept(input);
        };
  }

  void kill() {
    robot.kill(subject.scenario().safety().watchdogNanos());
  }

  /** Parks with every byte at this risk in the given directions; for the test of noisy cables. */
  Result parkThroughNoise(double from, double to) {
    cable("drive").noiseFrom = from;
    cable("drive").noiseTo = to;
    robot.ready();
    ControlLoop loop = loop();
    loop.run();
    stall(WATCH_SECONDS);
    return loop.result();
  }
}
