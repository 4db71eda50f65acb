package sidestep.app.internal.check;

import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.loop.Clock;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.drive.wheels.Wheels;
import sidestep.bridge.internal.guard.CommandLimits;
import sidestep.bridge.internal.guard.Guard;
import sidestep.bridge.internal.sensor.lidar.Lidar;
import sidestep.controller.internal.perception.reckoning.Channels;

/** Moves motors with no control law, through the guard, and keeps what the sensors said. */
public final class Jogger {
  public static final long PERIOD_NANOS = 20_000_000;

  private static final double LONGEST_WAIT_SECONDS = 600;

  private final Clock clock;
  private final Sensors sensors;
  private final Guard guard;
  private final StopLatch latch;
  private final Optional<Lidar> lidar;
  private final Channels channels;
  private final double[] readings;
  private final int[] travels;
  private Runnable afterRead = () -> {};
  private long tickNanos;
  private long stampNanos;

  /** The limits are those of the drives' own commands. */
  public Jogger(
      Devices devices, Sensors sensors, Channels channels, CommandLimits limits, Clock clock) {
    this.clock = clock;
    this.sensors = sensors;
    this.channels = channels;
    latch = devices.latch();
    lidar = devices.lidar();
    guard = new Guard(limits, devices.motors(), latch);
    readings = new double[channels.names().size()];
    travels =
        channels.names().stream()
            .filter(name -> Wheels.READINGS.stream().anyMatch(name::endsWith))
            .mapToInt(channels::index)
            .toArray();
    tickNanos = clock.nanos();
  }

  public Guard guard() {
    return guard;
  }

  public Optional<Lidar> lidar() {
    return lidar;
  }

  /** The newest value of a reading, or 0 if no device gives it. */
  public double reading(String name) {
    return channels.has(name) ? readings[channels.index(name)] : 0;
  }

  public boolean has(String name) {
    return channels.has(name);
  }

  /**
   * How far a wheel has rolled by its encoder, in m. Each drive has a left one and then a right.
   */
  public double travel(int wheel) {
    return readings[travels[wheel]];
  }

  /** When the readings were last read. */
  public double seconds() {
    return tickNanos / 1e9;
  }

  /** How old the drive's readings were when they were read. */
  public double ageSeconds() {
    return (tickNanos - stampNanos) / 1e9;
  }

  /** Waits for the next period, and reads the sensors. */
  public void read() {
    clock.waitUntil(tickNanos + PERIOD_NANOS);
    stampNanos = sensors.read(readings);
    tickNanos = clock.nanos();
    afterRead.run();
  }

  /** Sets a test that runs after every reading, and may throw. */
  void afterEachRead(Runnable test) {
    afterRead = test;
  }

  /**
   * Commands all the motors, once after each {@link #read}.
   *
   * @throws DeviceException if a fault or an interruption has stopped them
   */
  public void send(double[] command) {
    if (guard.apply(command, stampNanos, clock.nanos())) {
      throw new DeviceException(Objects.toString(latch.fault(), "the check was interrupted"));
    }
  }

  /** Commands one motor, and the others to rest, for a time or until {@code enough} says so. */
  void hold(int motor, double value, double seconds, BooleanSupplier enough) {
    hold(only(motor, value), seconds, enough);
  }

  /** A command for one motor, with the others at rest. */
  double[] only(int motor, double value) {
    double[] command = new double[guard.inForce().length];
    command[motor] = value;
    return command;
  }

  /** Commands all the motors, for a time or until {@code enough} says so. */
  void hold(double[] command, double seconds, BooleanSupplier enough) {
    long end = clock.nanos() + Math.round(seconds * 1e9);
    while (clock.nanos() < end) {
      read();
      if (enough.getAsBoolean()) {
        send(new double[command.length]);
        return;
      }
      send(command);
    }
  }

  /** Cuts the motors' power for good. A speed of zero would leave a board's own loops running. */
  void stop() {
    latch.stop();
  }

  void rest(double seconds) {
    hold(0, 0, seconds, () -> false);
  }

  /**
   * Does slow work, such as asking a question, while the motors rest and the watchdog stays fed.
   * The result is empty after ten minutes. No simulated time passes.
   */
  public <T> Optional<T> restDuring(Supplier<Optional<T>> work) {
    if (!clock.equals(Clock.REAL)) {
      return work.get();
    }
    CompletableFuture<Optional<T>> result =
        CompletableFuture.supplyAsync(work, Jogger::startDaemon);
    hold(0, 0, LONGEST_WAIT_SECONDS, result::isDone);
    try {
      return result.getNow(Optional.empty());
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException thrown ? thrown : e;
    }
  }

  private static void startDaemon(Runnable work) {
    Thread thread = new Thread(work, "sidestep-question");
    thread.setDaemon(true);
    thread.start();
  }
}
