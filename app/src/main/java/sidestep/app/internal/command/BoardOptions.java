package sidestep.app.internal.command;

import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine.Option;
import sidestep.app.internal.deadman.Lifeline;
import sidestep.app.internal.loop.Devices;
import sidestep.app.internal.scenario.Hardware;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.board.Board;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;

/** Real devices or emulated ones. */
final class BoardOptions {
  @Option(
      names = "--emulate",
      description = "Put an emulator behind each device's real driver. No robot is needed.")
  boolean emulate;

  /** A board, and the body behind it if it is emulated. */
  record Setting(Board board, Optional<Body> body) {}

  Setting open(Hardware hardware, double[] start) {
    if (!emulate) {
      return new Setting(Board.attached(), Optional.empty());
    }
    EmulatedBoard board = new EmulatedBoard(System::nanoTime);
    return new Setting(board, Optional.of(hardware.emulate(board, start)));
  }

  /** An emulated robot ends with this process, and needs no dead man. */
  Optional<Lifeline> lifeline(Scenario scenario, StopLatch latch) {
    return emulate ? Optional.empty() : Optional.of(Lifeline.start(scenario, latch));
  }

  /**
   * Does something that arms the dead man and moves the robot. Then it stops the devices, and
   * disarms him if that worked.
   */
  static <T> T moving(Devices devices, Optional<Lifeline> lifeline, Supplier<T> motion) {
    try (devices) {

      return motion.get();
    } finally {
      if (devices.areStopped()) {
        lifeline.ifPresent(Lifeline::disarm);
      }
    }
  }
}
