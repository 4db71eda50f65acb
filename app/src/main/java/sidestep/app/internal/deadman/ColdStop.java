package sidestep.app.internal.deadman;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import sidestep.app.internal.loop.Devices;
import sidestep.app.internal.scenario.Fitting;
import sidestep.bridge.internal.board.Board;
import sidestep.bridge.internal.device.DeviceBusyException;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.device.Stopwatch;

/** Stops a drive that this process has never talked to. */
public final class ColdStop {
  private static final long RETRY_NANOS = 5_000_000;

  private ColdStop() {}

  /**
   * Returns the drive's name. While it is held by another controller, {@code onBusy} is told, and
   * this keeps trying.
   *
   * @throws DeviceException if it cannot be reached within the time
   */
  public static String stop(
      Fitting drive, double patienceSeconds, Consumer<DeviceBusyException> onBusy) {
    Stopwatch began = new Stopwatch();
    StopLatch latch = new StopLatch();
    latch.stop();
    while (true) {
      String name;
      try (Devices devices = new Devices(Board.attached(), List.of(drive), latch)) {
        name = devices.drivers().get(0).name();
        devices.start();
      } catch (DeviceException e) {
        // A process that is ending lets go of its lock and of its port at different moments.
        if (began.seconds(System.nanoTime())
            > (e instanceof DeviceBusyException ? 1 : 0.25) * patienceSeconds) {
          throw e;
        }
        if (e instanceof DeviceBusyException busy) {
          onBusy.accept(busy);
        }
        LockSupport.parkNanos(RETRY_NANOS);
        continue;
      }
      String fault = latch.fault();
      if (fault != null) {
        throw new DeviceException(fault);
      }
      return name;
    }
  }
}
