package sidestep.app.internal.command;

import java.util.Optional;
import picocli.CommandLine.Option;
import sidestep.app.internal.scenario.Hardware;
import sidestep.bridge.internal.board.Board;
import sidestep.bridge.internal.board.RealBoard;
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
      return new Setting(new RealBoard(), Optional.empty());
    }
    EmulatedBoard board = new EmulatedBoard(System::nanoTime);
    return new Setting(board, Optional.of(hardware.emulate(board, start)));
  }
}
