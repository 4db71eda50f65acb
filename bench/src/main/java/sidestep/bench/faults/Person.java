package sidestep.bench.faults;

import java.util.Optional;
import java.util.Random;
import sidestep.app.internal.loop.Controls;
import sidestep.bench.faults.stage.Stage;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.perception.world.Transform;

/** Someone careless at the page's controls, who checks that the robot stops when it is told to. */
final class Person {
  private static final String STOP = "stopped by a person";

  /** An order to stop has reached the wheels by then. */
  private static final double DELIVERY_SECONDS = 0.2;

  // How far off a pose that is set by eye may be.
  private static final double ROUGH_METERS = 0.1;
  private static final double ROUGH_RADIANS = 0.15;

  private enum Act {
    WATCH,
    DRIVE,
    LET_GO,
    PAUSE,
    STOP,
    SET_POSE
  }

  private final Trial trial;
  private final Stage stage;
  private final Vehicle vehicle;
  private final Random random;
  private final double[] twist = new double[HandControl.AXES.size()];
  private boolean drives;
  private boolean usesEveryControl;
  private Act act = Act.WATCH;
  private long untilNanos;
  private double mayGoTo = Double.POSITIVE_INFINITY;
  private Optional<String> complaint = Optional.empty();

  Person(Trial trial, Stage stage, Vehicle vehicle) {
    this.trial = trial;
    this.stage = stage;
    this.vehicle = vehicle;
    random = trial.random;
  }

  /** From now on drives at full speed, and pays no heed to what is in the way. */
  void takeTheWheel() {
    drives = true;
  }

  void useEveryControl() {
    usesEveryControl = true;
    stage.latch().allowRearming();
  }

  Optional<String> complaint() {
    return complaint;
  }

  /** Called at each tick. */
  void operate(Controls controls) {
    if (!drives && !usesEveryControl) {
      return;
    }
    StopLatch latch = stage.latch();
    if (latch.isRearming()) {
      return;
    }
    if (latch.isDisarmed() && !STOP.equals(latch.disarmedBy())) {
      complaint = Optional.of("it was disarmed with no need: " + latch.disarmedBy());
    }
    if (trial.pathMeters() > mayGoTo) {
      complaint = Optional.of("it went on after the order " + act);
    }
    if (stage.clock().nanos() >= untilNanos) {
      untilNanos = stage.clock().nanos() + Trial.nanos(random.nextDouble(0.3, drives ? 3 : 1.5));
      String refusal = act == Act.STOP ? latch.rearm() : null;
      if (refusal != null) {
        complaint = Optional.of("it could not be re-armed: " + refusal);
      }
      if (latch.isRearming()) {
        untilNanos = stage.clock().nanos();
        return;
      }
      begin(usesEveryControl ? next() : Act.DRIVE, controls);
    }
    if (act == Act.DRIVE) {
      controls.drive(twist);
    }
  }

  /** Only a robot that has been told to stand has its pose set. */
  private Act next() {
    double chance = random.nextDouble();
    return switch (act) {
      case WATCH -> chance < 0.5 ? Act.DRIVE : chance < 0.75 ? Act.PAUSE : Act.STOP;
      case DRIVE -> chance < 0.6 ? Act.LET_GO : chance < 0.8 ? Act.STOP : Act.DRIVE;
      case LET_GO, STOP -> chance < 0.4 ? Act.SET_POSE : chance < 0.7 ? Act.DRIVE : Act.WATCH;
      case PAUSE, SET_POSE -> chance < 0.5 ? Act.DRIVE : Act.WATCH;
    };
  }

  private void begin(Act next, Controls controls) {
    act = next;
    trial.injector.mayCut = act == Act.LET_GO || act == Act.STOP;
    RandomRobot robot = trial.robot();
    double coast = robot.topSpeed() * (DELIVERY_SECONDS + robot.lagSeconds());
    mayGoTo =
        trial.pathMeters()
            + switch (act) {
              case WATCH, DRIVE -> Double.POSITIVE_INFINITY;
              case PAUSE -> 2 * trial.stoppingMeters(DELIVERY_SECONDS);
              case LET_GO, STOP, SET_POSE -> coast;
            };
    switch (act) {
      case WATCH -> controls.resume();
      case DRIVE -> chooseTwist();
      case PAUSE -> controls.pause();
      case STOP -> stage.latch().disarm(STOP);
      case SET_POSE -> setPose(controls);
      case LET_GO -> {}
    }
  }

  /** Mostly straight on or straight back, since that meets something soonest. */
  private void chooseTwist() {
    HandControl hand = vehicle.handControl().orElseThrow();
    double[] wanted = new double[twist.length];
    for (int axis = 0; axis < wanted.length; axis++) {
      double share = axis == 0 ? 1 : random.nextBoolean() ? 0 : random.nextDouble();
      boolean positive = random.nextDouble() < (axis == 0 ? 0.6 : 0.5);
      wanted[axis] = (positive ? share : -share) * hand.ranges().get(axis).reach();
    }
    System.arraycopy(hand.limited(wanted), 0, twist, 0, twist.length);
  }

  /** In simulation the state is the truth, and cannot be set. */
  private void setPose(Controls controls) {
    if (trial.robot().has(Trait.DEVICES)) {
      Transform rough =
          stage
              .pose()
              .then(
                  ROUGH_METERS * random.nextDouble(-1, 1),
                  ROUGH_METERS * random.nextDouble(-1, 1),
                  ROUGH_RADIANS * random.nextDouble(-1, 1));
      controls.place(rough.x(), rough.y(), rough.heading());
    }
  }
}
