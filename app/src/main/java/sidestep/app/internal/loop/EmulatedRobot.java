package sidestep.app.internal.loop;

import java.util.function.BiConsumer;
import sidestep.app.internal.scenario.Hardware;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;

/** The real drivers and their emulators on one thread, in simulated time. It is its own clock. */
public final class EmulatedRobot implements Clock {
  private static final long POLL_NANOS = 1_000_000;

  private final EmulatedBoard board = new EmulatedBoard(this::nanos);
  private final Body body;
  private final Devices devices;
  private long nanos;

  /** {@code tamper} may change what is on the board before the drivers open it. */
  public EmulatedRobot(Hardware hardware, double[] start, BiConsumer<EmulatedBoard, Body> tamper) {
    body = hardware.emulate(board, start);
    tamper.accept(board, body);
    devices = new Devices(board, hardware.fittings(), new StopLatch());
  }

  public Body body() {
    return body;
  }

  public Devices devices() {
    return devices;
  }

  /** Lets time pass until the devices are ready or have failed. */
  public EmulatedRobot ready() {
    while (!devices.areReady() && !devices.latch().isStopped()) {
      waitUntil(nanos + POLL_NANOS);
    }
    return this;
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public void waitUntil(long deadline) {
    while (nanos < deadline) {
      nanos = Math.min(deadline, nanos + POLL_NANOS);
      devices.poll(nanos);
      body.advanceTo(nanos);
    }
  }
}
