package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.bridge.internal.emulation.MotorSpec;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.deploy.AvrBoard.Bridge;

/** The jar in real time, with the compiled sketch under simavr on a pseudo-terminal. */
@EnabledOnOs(OS.LINUX)
@Tag("alone")
class ArduinoIT {
  /** A machine that runs other tests must not trip the watchdog. */
  private static final String PATIENT = "[safety]\nwatchdog = 2\nsensor_timeout = 2\n";

  @TempDir Path folder;

  private WheeledBody newBody(double[] pose) {
    WheeledBody body =
        new WheeledBody(
            0.17,
            new MotorSpec(
                0.12, 0.12, 0.1, 0.05, Math.toRadians(1) * 0.033, 0, Double.POSITIVE_INFINITY, 0),
            pose);
    body.setFreeSpeed(0.52);
    return body;
  }

  private Launched run(Bridge bridge, int counts, Pty pty, String task) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("robot.toml"), SketchIT.robotFile(bridge, counts, PATIENT + task));
    return new Launched("run " + file + " --set drive.port=" + pty.path);
  }

  /** Give {@code -Dposes=50} for the manual's figures. */
  @ParameterizedTest
  @CsvSource({"UNO, TB6612, 330", "NANO, DRV8833, 1320", "MEGA, CYTRON, 3500"})
  void itParksFromRandomPoses(Avr avr, Bridge bridge, int counts) throws Exception {
    SplittableRandom random = new SplittableRandom(counts);
    for (int i = 0; i < Integer.getInteger("poses", 1); i++) {
      double[] start = {
        random.nextDouble(-0.5, 0.5), random.nextDouble(-0.5, 0.5), random.nextDouble(-3, 3)
      };
      WheeledBody body = newBody(start);
      String task = "[start]\nx = %s\ny = %s\nheading = %s\n[goal]\nx = 0\ny = 0\nheading = 0\n";
      try (AvrBoard board = new AvrBoard(avr, Avr.SKETCH, bridge, body, Math.PI * 0.066 / counts);
          Pty pty = new Pty(board);
          Launched sidestep =
              run(bridge, counts, pty, task.formatted(start[0], start[1], start[2]))) {
        sidestep.finish(0);
        Launched.await(() -> !board.powered && body.speed(0) == 0 && body.speed(1) == 0);
      }
      double millimetres = 1000 * Math.hypot(body.pose()[0], body.pose()[1]);
      double degrees = Math.abs(Math.toDegrees(Math.IEEEremainder(body.pose()[2], 2 * Math.PI)));
      System.out.printf("%s parked %.1f mm and %.2f degrees off%n", avr, millimetres, degrees);
      assertThat(millimetres).isLessThan(10);
      assertThat(degrees).isLessThan(2);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pulled cable", "freeze", "noise"})
  void theMotorsAreSoonOff(String mishap) throws Exception {
    WheeledBody body = newBody(new double[3]);
    try (AvrBoard board =
            new AvrBoard(Avr.UNO, Avr.SKETCH, Bridge.TB6612, body, Math.PI * 0.066 / 1320);
        Pty pty = new Pty(board);
        Launched sidestep = run(Bridge.TB6612, 1320, pty, "[goal]\nx = 20\ny = 0\n")) {
      Launched.await(() -> body.speed(0) > 0.2);
      Random random = new Random(1);
      if (mishap.equals("freeze")) {
        Launched.signal("STOP", sidestep.deadManPid());
        Launched.signal("STOP", sidestep.process.pid());
      } else {
        board.line =
            () -> {
              byte[] noise = new byte[mishap.equals("noise") ? 11 : 0];
              random.nextBytes(noise);
              return noise;
            };
      }
      long began = board.nanos;
      Launched.await(() -> board.nanos - began > 1_000_000_000);
      System.out.printf("off %d ms after a %s%n", (board.poweredNanos - began) / 1_000_000, mishap);
      assertThat(board.powered).isFalse();
      assertThat(board.poweredNanos - began).isLessThan(150_000_000);
    }
  }
}
