package sidestep.app.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.settings.BadInput;
import sidestep.bridge.internal.device.Drive;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.WheeledBody;

/** Real threads and real time, with one part made to fail once the wheels turn. */
@Timeout(60)
class LiveRunTest {
  private final Mission mission = EmulatedRoomba.mission();
  private final StopLatch latch = new StopLatch();
  private final WheeledBody body = new WheeledBody(0.235, 0.1, new double[3]);
  private final Drive roomba = mission.scenario().drive().emulate(body, System::nanoTime, latch);

  private Drive failingIn(String method, Callable<?> failure) {
    AtomicBoolean failed = new AtomicBoolean();
    return (Drive)
        java.lang.reflect.Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Drive.class},
            (proxy, called, args) -> {
              if (called.getName().equals(method)
                  && Math.abs(body.speed(0)) > 0.05
                  && !failed.getAndSet(true)) {
                failure.call();
              }
              return called.invoke(roomba, args);
            });
  }

  private void assertStopped(Result result, String reason) {
    assertThat(result.outcome()).isEqualTo(Outcome.FAULT);
    assertThat(result.reason()).contains(reason);
    assertThat(body.setSpeed(0)).isZero();
    assertThat(body.setSpeed(1)).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"read", "command", "poll"})
  void anExceptionOnAnyThreadStopsTheWheels(String method) {
    Drive drive = failingIn(method, () -> Integer.parseInt("a bug"));
    assertStopped(new LiveRun(mission, drive, latch).run(Recorder.NONE), "a bug");
  }

  @Test
  void theWatchdogStopsTheWheelsWhileTheControlThreadIsFrozen() {
    CountDownLatch thaw = new CountDownLatch(1);
    Drive drive = failingIn("read", () -> thaw.await(1, TimeUnit.MINUTES));
    assertStopped(new LiveRun(mission, drive, latch).run(Recorder.NONE), "froze");
    thaw.countDown();
  }

  @Test
  void aFailingOutputStopsTheWheels() {
    Recorder fullDisk =
        row -> {
          if (row[Row.TIME] > 0.5) {
            throw new BadInput("full");
          }
        };
    assertThatThrownBy(() -> new LiveRun(mission, roomba, latch).run(fullDisk)).hasMessage("full");
    assertThat(body.travelMeters(0)).isNotZero();
    assertThat(body.setSpeed(0)).isZero();
  }
}
