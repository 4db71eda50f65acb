package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.Main;
import sidestep.bridge.internal.emulation.WaterBody;

/**
 * However the real process ends, each drive is stopped. By default every drive meets the two
 * endings that need the dead man, and the Roomba meets all; {@code -DeveryEnding=true} tries every
 * pair.
 */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class StoppingIT {
  private static final List<String> DRIVES =
      List.of("roomba", "roboclaw", "arduino", "maestro", "pca9685", "h-bridge");
  private static final List<String> ENDINGS =
      List.of("STOP", "KILL group", "KILL", "INT", "TERM", "HUP", "exception", "silence");
  private static final String FAR_GOAL = " --set goal={x=30,y=0} --set drive.arm_time=1.6";

  /** The promise is half a second. The test allows for a busy machine, and prints what it took. */
  private static final double PATIENCE_SECONDS = 2;

  @TempDir Path folder;

  static Stream<Arguments> pairs() {
    return DRIVES.stream()
        .flatMap(
            drive ->
                ENDINGS.stream()
                    .limit(
                        Boolean.getBoolean("everyEnding") || drive.equals("roomba")
                            ? ENDINGS.size()
                            : 2)
                    .map(ending -> Arguments.of(drive, ending)));
  }

  private Workbench workbench(String drive) throws IOException {
    boolean boat = drive.equals("maestro") || drive.equals("pca9685");
    String toml =
        Files.readString(Path.of("examples", (boat ? "boat" : drive) + ".toml"))
            .replaceAll("(?s)\\[dvl].*", "");
    return new Workbench(
        drive.equals("pca9685")
            ? toml.replaceAll("type = \"maestro\"\nport.*", "type = \"pca9685\"")
            : toml,
        folder);
  }

  private static Launched launchAndAwaitMotion(Workbench bench, Class<?> main) throws Exception {
    Launched sidestep =
        bench.launch(
            "run",
            bench.body instanceof WaterBody ? FAR_GOAL : FAR_GOAL.replaceAll(" --set drive.*", ""),
            main);
    Launched.await(() -> bench.body.motion().velocity().length() > 0.15);
    return sidestep;
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void theMotorsStopAndNothingIsLeftBehind(String drive, String ending) throws Exception {
    assumeTrue(
        !ending.equals("exception") || Runtime.version().feature() < 20, "Thread.stop is gone");
    try (Workbench bench = workbench(drive);
        Launched sidestep = launchAndAwaitMotion(bench, BuggyMain.class)) {
      long pid = sidestep.process.pid();
      long deadMan = sidestep.deadManPid();
      assertThat(bench.isToldToMove()).isTrue();
      long began = System.nanoTime();
      end(ending, bench, sidestep);
      Launched.await(() -> bench.drive() == 0);
      double seconds = (System.nanoTime() - began) / 1e9;
      System.out.printf("stopped %s after %s in %.3f s%n", drive, ending, seconds);
      assertThat(seconds).isLessThan(PATIENCE_SECONDS);

      Launched.signal("CONT", pid);
      Launched.await(
          () -> {
            assertThat(bench.isToldToMove()).isFalse();
            return Launched.isGone(pid) && Launched.isGone(deadMan);
          });
      assertThat(bench.drive()).isZero();
      if (!ending.equals("STOP") && !ending.startsWith("KILL")) {
        boolean signalled = ending.equals(ending.toUpperCase(Locale.ROOT));
        assertThat(sidestep.finish(signalled ? 1 : 3).get("outcome").getAsString())
            .isEqualTo(signalled ? "interrupted" : "fault");
      }
    }
  }

  private static void end(String ending, Workbench bench, Launched sidestep) throws Exception {
    switch (ending) {
      case "KILL group" -> Launched.signal("KILL", -sidestep.process.pid());
      case "exception" -> sidestep.process.getOutputStream().close();
      case "silence" -> {
        bench.ptys.forEach(pty -> pty.muted = true);
        bench.board.chips(1).remove(0x68);
        bench.muted = true;
      }
      default -> Launched.signal(ending, sidestep.process.pid());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"KILL", "STOP"})
  void theControllerStopsIfItsDeadManIsLost(String signal) throws Exception {
    try (Workbench bench = workbench("roomba");
        Launched sidestep = launchAndAwaitMotion(bench, Main.class)) {
      long deadMan = sidestep.deadManPid();
      Launched.signal(signal, deadMan);
      assertThat(sidestep.finish(3).get("reason").getAsString()).contains("dead-man");
      assertThat(bench.drive()).isZero();
      assertThat(Launched.isGone(deadMan)).isTrue();
    }
  }

  /** Under KillMode=control-group, systemd sends these signals when the main process has died. */
  @Test
  void theDeadManOutlastsWhatSystemdSendsIt() throws Exception {
    assertThat(Files.readAllLines(Path.of("deploy/src/deb/sidestep.service")))
        .contains(
            "KillMode=control-group",
            "ExecStopPost=/usr/bin/sidestep stop $SIDESTEP_FILES $SIDESTEP_OPTIONS");
    try (Workbench bench = workbench("roomba");
        Launched sidestep = launchAndAwaitMotion(bench, Main.class)) {
      long deadMan = sidestep.deadManPid();
      // Held still, it cannot be done before the signal comes.
      Launched.signal("STOP", deadMan);
      Launched.signal("KILL", sidestep.process.pid());
      Launched.signal("TERM", deadMan);
      Launched.signal("CONT", deadMan);
      Launched.await(() -> Launched.isGone(deadMan));
      assertThat(bench.drive()).isZero();
    }
  }

  @Test
  void stopHaltsARobotThatBothProcessesLeftDriving() throws Exception {
    try (Workbench bench = workbench("roomba");
        Launched sidestep = launchAndAwaitMotion(bench, Main.class)) {
      Launched.signal("STOP", sidestep.deadManPid());
      Launched.signal("STOP", sidestep.process.pid());
      sidestep.close();
      sidestep.process.waitFor();
      assertThat(bench.drive()).isPositive();
      // Neither mistakes that are not about the drive nor the options of a run may hold it up.
      Path broken = Files.writeString(folder.resolve("task.toml"), "[goal\nx = 1 m\n");
      String more =
          " absent.toml --set gaol.x=1 --set drive.hue=1 --serve 8642 --log a.mcap --emulate ";
      bench.launch("stop", more + broken, Main.class).finish(0);
      assertThat(bench.drive()).isZero();
    }
  }

  @Test
  void aSecondControllerIsRefusedByNameAndStopEndsTheFirst() throws Exception {
    try (Workbench bench = workbench("roomba");
        Launched first = launchAndAwaitMotion(bench, Main.class)) {
      assertThat(
              bench
                  .launch("run", " --set goal.x=1", Main.class)
                  .finish(3)
                  .get("reason")
                  .getAsString())
          .contains(bench.ptys.get(0).path, "process " + first.process.pid());
      assertThat(bench.drive()).isPositive();
      bench.launch("stop", "", Main.class).finish(0);
      first.finish(1);
      assertThat(bench.drive()).isZero();
    }
  }

  /** Only root can start processes of two users. */
  @Test
  @EnabledIfSystemProperty(named = "user.name", matches = "root")
  void stopTellsAUserWhoMayNotEndTheControllerWhatWill() throws Exception {
    try (Workbench bench = workbench("roomba");
        Launched first = launchAndAwaitMotion(bench, Main.class)) {
      Files.copy(Path.of("deploy/target/sidestep.jar"), folder.resolve("sidestep.jar"));
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
      String line =
          "setpriv --reuid=65534 --regid=65534 --clear-groups "
              + Path.of(System.getProperty("java.home"), "bin", "java")
              + " -jar sidestep.jar stop robot.toml --set drive.port="
              + bench.ptys.get(0).path;
      Process stop =
          new ProcessBuilder(line.split(" "))
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .start();
      assertThat(String.join("\n", stop.inputReader().lines().toList()))
          .contains("process " + first.process.pid() + " of the user root", "with sudo")
          .doesNotContain("sidestep stop");
      assertThat(stop.waitFor()).isEqualTo(3);
    }
  }
}
