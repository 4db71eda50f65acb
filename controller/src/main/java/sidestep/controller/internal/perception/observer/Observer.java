package sidestep.controller.internal.perception.observer;

import java.util.Arrays;
import java.util.Optional;
import sidestep.controller.internal.law.costate.RungeKutta;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.perception.kalman.ExtendedKalmanFilter;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.Predictor;

/**
 * Estimates the state of a user's equations, and predicts it for when a new command will act. Each
 * reading is taken in at its own time, under the command that the motors had then. Times are on the
 * readings' clock. Control thread only; allocates nothing.
 */
public final class Observer implements Estimator, Predictor {
  /** More commands than are sent before silent sensors stop the robot, at a period of 5 ms. */
  private static final int COMMANDS = 64;

  private static final double LONGEST_STEP_SECONDS = 0.01;

  private final ExtendedKalmanFilter filter;
  private final Formula step;
  private final double delaySeconds;
  private final int driveClock;
  private final int[] clocks;
  private final double[] lastSeen;

  /** The readings, and then the inputs at their time and their age. */
  private final double[] arguments;

  /** A ring of the latest commands, and when each began to act. */
  private final double[][] commands;

  private final double[] actSeconds = new double[COMMANDS];
  private int newest;
  private double filterSeconds = Double.NaN;
  private double driveSeconds;
  private double tickSeconds = Double.NEGATIVE_INFINITY;

  Observer(ExtendedKalmanFilter filter, ObserverDesign design, Channels channels) {
    this.filter = filter;
    Model model = design.model();
    step = Formula.compile(model.states(), model.inputs(), RungeKutta.endAfterTime(model)).get();
    delaySeconds = design.delaySeconds();
    driveClock = channels.index("drive_time");
    clocks = design.sensors().stream().mapToInt(each -> channels.index(each.clock())).toArray();
    lastSeen = new double[clocks.length];
    Arrays.fill(lastSeen, Double.NaN);
    arguments = new double[channels.names().size() + model.inputs().size() + 1];
    commands = new double[COMMANDS][model.inputs().size()];
    Arrays.fill(actSeconds, Double.NEGATIVE_INFINITY);
  }

  @Override
  public void update(double[] readings, double[] command, double seconds, double[] state) {
    newest = (newest + 1) % COMMANDS;
    System.arraycopy(command, 0, commands[newest], 0, command.length);
    actSeconds[newest] = tickSeconds + delaySeconds;
    driveSeconds = readings[driveClock];
    int inputsAt = arguments.length - command.length - 1;
    System.arraycopy(readings, 0, arguments, 0, inputsAt);
    for (int sensor = oldestUnseen(readings); sensor >= 0; sensor = oldestUnseen(readings)) {
      double taken = readings[clocks[sensor]];
      lastSeen[sensor] = taken;
      filterSeconds = Double.isNaN(filterSeconds) ? taken : filterSeconds;
      while (filterSeconds < taken) {
        double until = endOfStep(filterSeconds, taken);
        filter.predict(commands[commandAt(filterSeconds)], until - filterSeconds);
        filterSeconds = until;
      }
      System.arraycopy(commands[commandAt(taken)], 0, arguments, inputsAt, command.length);
      arguments[arguments.length - 1] = filterSeconds - taken;
      filter.correct(sensor, arguments);
    }
    System.arraycopy(filter.state(), 0, state, 0, state.length);
  }

  private int oldestUnseen(double[] readings) {
    int oldest = -1;
    for (int i = 0; i < clocks.length; i++) {
      boolean older = oldest < 0 || readings[clocks[i]] < readings[clocks[oldest]];
      oldest = older && readings[clocks[i]] != lastSeen[i] ? i : oldest;
    }
    return oldest;
  }

  /** The place in the ring of the command that acted at a time. */
  private int commandAt(double seconds) {
    int place = newest;
    for (int back = 1; back < COMMANDS && actSeconds[place] > seconds; back++) {
      place = Math.floorMod(newest - back, COMMANDS);
    }
    return place;
  }

  /** A step toward a time ends early where the command changes. */
  private double endOfStep(double from, double toward) {
    double change = actSeconds[(commandAt(from) + 1) % COMMANDS];
    return Math.min(change > from ? change : toward, Math.min(toward, from + LONGEST_STEP_SECONDS));
  }

  @Override
  public void acrossDelay(
      double[] state, double age, double[] command, double seconds, double[] predicted) {
    tickSeconds = driveSeconds + age;
    System.arraycopy(state, 0, predicted, 0, state.length);
    // Readings that have stayed away for this long are about to stop the robot.
    double end =
        Math.min(tickSeconds + delaySeconds, filterSeconds + COMMANDS * LONGEST_STEP_SECONDS);
    for (double from = filterSeconds; from < end; ) {
      double until = endOfStep(from, end);
      System.arraycopy(
          step.at(until - from, predicted, commands[commandAt(from)]),
          0,
          predicted,
          0,
          state.length);
      from = until;
    }
  }

  @Override
  public double lagSeconds() {
    return delaySeconds;
  }

  @Override
  public Optional<Predictor> predictor() {
    return Optional.of(this);
  }
}
