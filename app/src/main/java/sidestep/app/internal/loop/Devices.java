package sidestep.app.internal.loop;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import sidestep.app.internal.scenario.Fitting;
import sidestep.bridge.internal.board.Board;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Motors;
import sidestep.bridge.internal.device.Port;
import sidestep.bridge.internal.device.Sensors;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.guard.SensorSet;

/** A robot's devices, open. Closing stops them. */
public final class Devices implements AutoCloseable {
  private static final long WAIT_NANOS = 1_000_000;

  private final Board board;
  private final List<Fitting> fittings;
  private final StopLatch latch;
  private final List<Driver> drivers = new ArrayList<>();
  private final List<Port> ports = new ArrayList<>();

  private boolean closed;

  /** Opens them all or, if one fails, none. Nothing is sent until they are served. */
  public Devices(Board board, List<Fitting> fittings, StopLatch latch) {
    this.board = board;
    this.fittings = List.copyOf(fittings);
    this.latch = latch;
    try {
      fittings.forEach(fitting -> drivers.add(fitting.open().apply(board)));
    } catch (RuntimeException e) {
      drivers.forEach(Driver::close);
      board.close();
      throw e;
    }
    drivers.forEach(driver -> ports.add(new Port(driver, latch)));
    if (board instanceof Driver emulated) {
      ports.add(new Port(emulated, latch));
    }
  }

  /**
   * Gives each its thread, and waits until all are ready or the latch stops. A driver gives up on
   * its own.
   */
  public void start() {
    ports.forEach(Port::start);
    while (!areReady() && !latch.isStopped()) {
      LockSupport.parkNanos(WAIT_NANOS);
    }
  }

  /** Serves them once on this thread, in place of {@link #start}, for simulated time. */
  public void poll(long nowNanos) {
    for (int i = 0; i < ports.size(); i++) {
      ports.get(i).poll(nowNanos);
    }
  }

  public boolean areReady() {
    return drivers.stream().allMatch(driver -> driver.exchange().isReady());
  }

  /** Whether the stop has gone out to the drive. */
  public boolean areStopped() {
    return ports.get(0).isStopSent();
  }

  /** In the order of the fittings. */
  public List<Driver> drivers() {
    return Collections.unmodifiableList(drivers);
  }

  public StopLatch latch() {
    return latch;
  }

  public Sensors sensors(Clock clock, long timeoutNanos) {
    List<SensorSet.Member> members =
        IntStream.range(0, drivers.size())
            .mapToObj(
                i ->
                    new SensorSet.Member(
                        drivers.get(i),
                        fittings.get(i).readings().size(),
                        Math.max(timeoutNanos, fittings.get(i).leastPatienceNanos())))
            .toList();
    return new SensorSet(members, clock::nanos, latch);
  }

  public Motors drive() {
    return drivers.get(0).exchange();
  }

  public long glitches() {
    return drivers.stream().mapToLong(driver -> driver.exchange().glitches()).sum();
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      latch.stop();
      ports.forEach(Port::close);
      board.close();
    }
  }
}
