package sidestep.app.internal.loop;

import java.nio.file.Path;
import java.util.List;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.Drive;
import sidestep.bridge.internal.device.Port;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.EmulatedLink;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.bridge.internal.roomba.RoombaDriver;
import sidestep.bridge.internal.roomba.RoombaEmulator;

/** The real loop, driver and emulator on one thread, in simulated time. */
final class EmulatedRoomba implements Clock {
  private static final long MILLISECOND = 1_000_000;

  final StopLatch latch = new StopLatch();
  final WheeledBody body;
  final Drive drive;
  private long nanos;

  EmulatedRoomba(double lagSeconds, double leftCount, double rightCount) {
    body = new WheeledBody(0.235, lagSeconds, new double[3]);
    drive =
        new RoombaDriver(
            new EmulatedLink(new RoombaEmulator(body, 0.036, leftCount, rightCount), this::nanos),
            0.036,
            latch);
    waitUntil(200 * MILLISECOND);
  }

  static Mission mission(String... overrides) {
    return Mission.of(
        Scenario.load(
            List.of(Path.of("examples/roomba.toml"), Path.of("examples/sidestep.toml")),
            List.of(overrides)));
  }

  /** Runs to the end, and lets the wheels coast to rest. */
  Result run(Mission mission) {
    ControlLoop loop = mission.drive(drive, this, latch, Recorder.NONE, Mission.newHistogram());
    loop.run();
    waitUntil(nanos + 2000 * MILLISECOND);
    return loop.result();
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public void waitUntil(long deadline) {
    while (nanos < deadline) {
      nanos = Math.min(deadline, nanos + MILLISECOND);
      if (!drive.isFinished()) {
        Port.poll(drive, latch, nanos);
      }
      body.advanceTo(nanos);
    }
  }
}
