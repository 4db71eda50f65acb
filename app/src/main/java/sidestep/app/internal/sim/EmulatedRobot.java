package sidestep.app.internal.sim;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import sidestep.app.internal.hardware.DeviceSpec;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.world.Surroundings;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.controller.internal.perception.world.Transform;

/** The real drivers and their emulators on one thread, in simulated time. It is its own clock. */
public final class EmulatedRobot implements Clock {
  private static final long POLL_NANOS = 1_000_000;

  private final EmulatedBoard board = new EmulatedBoard(this::nanos);
  private final Hardware hardware;
  private final Surroundings surroundings;
  private final Body body;
  private final Devices devices;
  private final List<DeviceSpec> drives;
  private Devices served;
  private LongConsumer observer = now -> {};
  private long silentUntilNanos = Long.MIN_VALUE;
  private long nanos;

  /** {@code tamper} may change what is on the board before the drivers open it. */
  public EmulatedRobot(Hardware hardware, double[] start, BiConsumer<EmulatedBoard, Body> tamper) {
    this(hardware, hardware.surroundings(start), new StopLatch(), tamper);
  }

  /** In other surroundings than its files give. */
  public EmulatedRobot(Hardware hardware, Surroundings surroundings, StopLatch latch) {
    this(hardware, surroundings, latch, (board, body) -> {});
  }

  private EmulatedRobot(
      Hardware hardware,
      Surroundings surroundings,
      StopLatch latch,
      BiConsumer<EmulatedBoard, Body> tamper) {
    this.hardware = hardware;
    this.surroundings = surroundings;
    body = hardware.emulate(board, surroundings);
    tamper.accept(board, body);
    devices = new Devices(board, hardware.specs(), latch);
    served = devices;
    drives = hardware.specs().stream().filter(DeviceSpec::isDrive).toList();
  }

  public EmulatedBoard board() {
    return board;
  }

  public void everyMillisecond(LongConsumer action) {
    observer = action;
  }

  /**
   * Ends the drivers where they are. After a while a new one stops the drive, as the dead man's
   * does.
   */
  public void kill(long silenceNanos) {
    silentUntilNanos = nanos + silenceNanos;
    StopLatch stopped = new StopLatch();
    stopped.stop();
    board.pins().close();
    served = new Devices(board, drives, stopped);
  }

  public boolean isKilled() {
    return !served.equals(devices);
  }

  public Body body() {
    return body;
  }

  /** Where its body truly is, seen from above. */
  public Transform truePose() {
    Body.Motion motion = body.motion();
    return new Transform(motion.position().x(), motion.position().y(), motion.attitude().heading());
  }

  public Surroundings surroundings() {
    return surroundings;
  }

  public Devices devices() {
    return devices;
  }

  /**
   * Lets time pass until the devices are ready and the robot may be armed, or they have failed. The
   * true world's t starts then.
   */
  public EmulatedRobot ready() {
    while (!devices.areReady() && !devices.latch().isStopped()) {
      waitUntil(nanos + POLL_NANOS);
    }
    hardware.awaitArming(
        hardware.sensors(devices, this, Long.MAX_VALUE / 4), this, devices.latch(), text -> {});
    surroundings.begin(nanos);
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
      if (nanos >= silentUntilNanos) {
        served.poll(nanos);
      }
      // Motors go on doing as they were told after their drivers have finished.
      board.poll(nanos);
      body.advanceTo(nanos);
      observer.accept(nanos);
    }
  }
}
