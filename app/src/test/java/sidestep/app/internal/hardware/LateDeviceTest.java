package sidestep.app.internal.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.io.board.Board;

class LateDeviceTest {
  @Test
  void aDeviceThatComesLateIsWaitedForAndNamedOnce() {
    Hardware hardware =
        Scenario.load(List.of(Path.of("examples/roomba.toml")), List.of()).hardware();
    AtomicInteger tries = new AtomicInteger();
    List<String> said = new ArrayList<>();
    Supplier<Board> boards =
        () -> {
          if (tries.incrementAndGet() < 3) {
            throw new DeviceException("no such port");
          }
          EmulatedBoard board = new EmulatedBoard(System::nanoTime);
          hardware.emulate(board, new double[3]);
          return board;
        };
    try (Devices devices = Devices.awaited(boards, hardware.specs(), new StopLatch(), said::add)) {
      devices.start();
      assertThat(devices.areReady()).isTrue();
    }
    assertThat(said).containsExactly("no such port");
  }
}
