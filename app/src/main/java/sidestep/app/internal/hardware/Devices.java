package sidestep.app.internal.hardware;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sidestep.app.internal.loop.Clock;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.DriverRunner;
import sidestep.bridge.internal.device.Motors;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.guard.MotorSet;
import sidestep.bridge.internal.guard.SensorSet;
import sidestep.bridge.internal.io.board.Board;
import sidestep.bridge.internal.sensor.lidar.Lidar;
import sidestep.bridge.internal.sensor.lidar.LidarDriver;

/** A robot's devices, open. Closing stops them. */
public final class Devices implements AutoCloseable {
  private static final long WAIT_NANOS = 1_000_000;

  private static final long RETRY_NANOS = 500_000_000;

  private final Board board;
  private final List<DeviceSpec> specs;
  private final StopLatch latch;
  private final List<Driver> drivers = new ArrayList<>();
  private final List<DriverRunner> runners = new ArrayList<>();

  private boolean closed;

  /** Opens them all or, if one fails, none. Nothing is sent until they are served. */
  public Devices(Board board, List<DeviceSpec> specs, StopLatch latch) {
    this.board = board;
    this.specs = List.copyOf(specs);
    this.latch = latch;
    try {
      specs.forEach(spec -> drivers.add(spec.open().apply(board)));
    } catch (RuntimeException e) {
      drivers.forEach(Driver::close);
      board.close();
      throw e;
    }
    for (int i = 0; i < specs.size(); i++) {
      String label =
          specs.get(i).isDrive() && drives().count() > 1 ? "[" + specs.get(i).table() + "] " : "";
      runners.add(new DriverRunner(drivers.get(i), latch, label));
    }
    if (board instanceof Driver emulated) {
      runners.add(new DriverRunner(emulated, latch));
    }
  }

  /**
   * Tries again and again until all are there, or the latch stops. {@code missing} hears of each
   * new reason.
   */
  public static Devices awaited(
      Supplier<Board> boards, List<DeviceSpec> specs, StopLatch latch, Consumer<String> missing) {
    String[] last = {""};
    return retried(
        () -> new Devices(boards.get(), specs, latch),
        RETRY_NANOS,
        why -> {
          if (latch.isStopped()) {
            return false;
          }
          if (!why.equals(last[0])) {
            last[0] = why;
            missing.accept(why);
          }
          return true;
        });
  }

  /** Repeats an attempt on a device for as long as {@code again}, told why it failed, says so. */
  static <T> T retried(Supplier<T> attempt, long pauseNanos, Predicate<String> again) {
    while (true) {
      try {
        return attempt.get();
      } catch (DeviceException e) {
        if (!again.test(String.valueOf(e.getMessage()))) {
          throw e;
        }
        LockSupport.parkNanos(pauseNanos);
      }
    }
  }

  /**
   * Gives each its thread, and waits until all are ready or the latch stops. A driver gives up on
   * its own.
   */
  public void start() {
    runners.forEach(DriverRunner::start);
    while (!areReady() && !latch.isStopped()) {
      LockSupport.parkNanos(WAIT_NANOS);
    }
  }

  /** Serves them once on this thread, in place of {@link #start}, for simulated time. */
  public void poll(long nowNanos) {
    for (int i = 0; i < runners.size(); i++) {
      runners.get(i).poll(nowNanos);
    }
  }

  public boolean areReady() {
    return drivers.stream().allMatch(driver -> driver.exchange().isReady());
  }

  /** Whether the stop has gone out to every drive. */
  public boolean areStopped() {
    return drives().allMatch(i -> runners.get(i).isStopSent());
  }

  /** In the order of the specs. */
  public List<Driver> drivers() {
    return Collections.unmodifiableList(drivers);
  }

  public Optional<Lidar> lidar() {
    return drivers.stream().filter(Lidar.class::isInstance).map(Lidar.class::cast).findFirst();
  }

  public StopLatch latch() {
    return latch;
  }

  public Sensors sensors(Clock clock, long timeoutNanos) {
    for (Driver driver : drivers) {
      if (driver instanceof LidarDriver lidar) {
        lidar.allowSilence(timeoutNanos);
      }
    }
    List<SensorSet.Member> members =
        IntStream.range(0, drivers.size())
            .mapToObj(
                i ->
                    new SensorSet.Member(
                        drivers.get(i),
                        specs.get(i).readings().size(),
                        Math.max(timeoutNanos, specs.get(i).leastPatienceNanos())))
            .toList();
    return new SensorSet(members, clock::nanos, latch);
  }

  /** Each drive takes the next of the commands, in the order of the specs. */
  public Motors motors() {
    return new MotorSet(
        drives()
            .mapToObj(i -> new MotorSet.Member(drivers.get(i).exchange(), specs.get(i).motors()))
            .toList());
  }

  private IntStream drives() {
    return IntStream.range(0, specs.size()).filter(i -> specs.get(i).isDrive());
  }

  public long glitches() {
    return drivers.stream().mapToLong(driver -> driver.exchange().glitches()).sum();
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      latch.stop();
      runners.forEach(DriverRunner::close);
      board.close();
    }
  }
}
