package sidestep.app.internal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Origin;
import sidestep.app.internal.settings.Value;
import sidestep.bridge.internal.device.StopLatch;

/** Seeded damage to what users write gives a value or a refusal, and never another exception. */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("rounds", 1500);
  private static final List<String> ODD_VALUES =
      List.of(
          "0",
          "-1",
          "1e308",
          "-1e308",
          "1e-320",
          "nan",
          "inf",
          "true",
          "[]",
          "[0]",
          "[0, 0]",
          "[0, 0, 0]",
          "[[1], 2]",
          "{}",
          "{a = 1}",
          "''",
          "' '",
          "'x'",
          "'t'",
          "'1/t'",
          "'0 mm'",
          "'1e999 m'",
          "'1,5'",
          "'sqrt(-1)'",
          "'\u00e9'",
          "1979-05-27",
          "9223372036854775807");

  @TempDir Path folder;

  private static String pieces(Random random, String words, int most) {
    String[] all = words.split("\\|", -1);
    return random
        .ints(random.nextInt(most), 0, all.length)
        .mapToObj(i -> all[i])
        .collect(Collectors.joining());
  }

  @Test
  @Tag("slow")
  void aQuantityIsFiniteOrRefused() {
    Random random = new Random(1);
    int read = 0;
    for (int i = 0; i < 100 * ROUNDS; i++) {
      Value value =
          new Value(
              new Origin("here:1", folder),
              "key",
              pieces(
                  random, "1|0|36|.|,|-|+|e|E|999| |\u00a0|m|mm|MM|s|/|^|2|²|°|deg|N|·|−|\n", 7));
      try {
        assertThat(value.quantity(Dimension.values()[i % Dimension.values().length])).isFinite();
        read++;
      } catch (BadInput refusal) {
        assertThat(refusal.getMessage()).startsWith("here:1: key = ");
      }
    }
    assertThat(read).isGreaterThan(ROUNDS);
  }

  @Test
  @Tag("slow")
  void aCsvFileIsReadOrRefused() throws IOException {
    Starts starts = Scenario.load(List.of(Path.of("examples/paper/cart.toml")), List.of()).starts();
    Random random = new Random(1);
    int read = 0;
    for (int i = 0; i < 4 * ROUNDS; i++) {
      String text =
          List.of("", "x\n", "x,y\n", "Y;x\r\n").get(i % 4)
              + pieces(random, "x|y|1|2|3|.5|,|,|;|\t|\n|\n|\r|\"|#| |-|\uFEFF", 10);
      try {
        assertThat(starts.fromCsv(Files.writeString(folder.resolve("a.csv"), text), note -> {}))
            .allMatch(start -> Arrays.stream(start).allMatch(Double::isFinite));
        read++;
      } catch (BadInput refusal) {
        assertThat(refusal.getMessage()).contains("a.csv:");
      }
    }
    assertThat(read).isGreaterThan(ROUNDS / 20);
  }

  @Test
  @Tag("slow")
  void anExampleWithAnyLineDamagedIsLoadedOrRefused() throws IOException {
    List<String> examples =
        List.of(
            "roomba",
            "sidestep",
            "roboclaw",
            "h-bridge",
            "submarine",
            "boat",
            "own-roomba",
            "underwater",
            "rigid-body",
            "trailer",
            "pendulum");
    Random random = new Random(1);
    List<String> crashes = new ArrayList<>();
    for (int i = 0; i < ROUNDS; i++) {
      String name = examples.get(i % examples.size());
      List<String> lines = new ArrayList<>(Files.readAllLines(Path.of("examples", name + ".toml")));
      int line = random.nextInt(lines.size());
      String old = lines.get(line);
      lines.set(
          line,
          i % 5 == 0 || !old.contains("=")
              ? old.substring(0, random.nextInt(old.length() + 1))
              : old.split("=")[0] + "= " + ODD_VALUES.get(random.nextInt(ODD_VALUES.size())));
      Path file = Files.write(folder.resolve("a.toml"), lines);
      try {
        Scenario scenario =
            Scenario.load(
                name.equals("sidestep")
                    ? List.of(Path.of("examples/roomba.toml"), file)
                    : List.of(file),
                List.of());
        assertThat(scenario.control().timing().steps()).isBetween(1, 5000);
        if (i % 10 == 1 && !scenario.task().goal().targets().isEmpty()) {
          Mission.of(scenario)
              .simulate(
                  scenario.starts().single(), new StopLatch(), Recorder.NONE, new TickMetrics())
              .tick();
        }
      } catch (BadInput refusal) {
        assertThat(refusal.getMessage()).contains(".toml");
      } catch (RuntimeException crash) {
        crashes.add(name + ": " + lines.get(line) + ": " + crash);
      }
    }
    assertThat(crashes).isEmpty();
  }
}
