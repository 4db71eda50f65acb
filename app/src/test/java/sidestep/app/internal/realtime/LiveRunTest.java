package sidestep.app.internal.realtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.reckoning.Estimator;

/** Real threads and real time, with one part made to fail once the wheels turn. */
@Timeout(60)
class LiveRunTest {
  private final Mission mission =
      Mission.of(
          Scenario.load(
              List.of(Path.of("examples/roomba.toml"), Path.of("examples/sidestep.toml")),
              List.of()));
  private final EmulatedBoard board = new EmulatedBoard(System::nanoTime);
  private final WheeledBody body =
      (WheeledBody) mission.scenario().hardware().emulate(board, new double[3]);
  private final LiveRun run =
      new LiveRun(
          mission,
          new Devices(board, mission.scenario().hardware().specs(), new StopLatch()),
          () -> {});

  private void onceMoving(Runnable failure) {
    if (Math.abs(body.speed(0)) > 0.05) {
      failure.run();
    }
  }

  private Result runWithEstimatorThat(Runnable failure) {
    return run.run(
        Recorder.NONE,
        io -> {
          Estimator failing =
              (readings, command, seconds, state) -> {
                onceMoving(failure);
                io.estimator().update(readings, command, seconds, state);
              };
          return new RobotIo(
              io.clock(), io.sensors(), io.channels(), failing, io.motors(), io.latch());
        });
  }

  private void assertStopped(Result result, String reason) {
    assertThat(result.outcome()).isEqualTo(Outcome.FAULT);
    assertThat(result.reason()).contains(reason);
    assertThat(body.setSpeed(0)).isZero();
    assertThat(body.setSpeed(1)).isZero();
  }

  @Test
  void anExceptionOnTheControlThreadStopsTheWheels() {
    assertStopped(runWithEstimatorThat(() -> Integer.parseInt("a bug")), "a bug");
  }

  @Test
  void anExceptionOnAPortsThreadStopsTheWheels() {
    board.clock(now -> onceMoving(() -> Integer.parseInt("a bug")));
    assertStopped(run.run(Recorder.NONE), "a bug");
  }

  @Test
  void theWatchdogStopsTheWheelsWhileTheControlThreadIsFrozen() {
    CompletableFuture<Void> thaw = new CompletableFuture<>();
    assertStopped(runWithEstimatorThat(thaw::join), "froze");
    thaw.complete(null);
  }

  @Test
  void aFailingOutputStopsTheWheels() {
    Recorder fullDisk =
        row -> {
          if (row[Row.TIME] > 0.5) {
            throw new BadInput("full");
          }
        };
    assertThatThrownBy(() -> run.run(fullDisk)).hasMessage("full");
    assertThat(body.travelMeters(0)).isNotZero();
    assertThat(body.setSpeed(0)).isZero();
  }
}
