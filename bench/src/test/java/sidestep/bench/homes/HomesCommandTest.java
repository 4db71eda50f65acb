package sidestep.bench.homes;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.command.Sidestep;
import sidestep.app.internal.mission.Interruption;
import sidestep.app.internal.output.Console;
import sidestep.bench.drives.ZonesCommand;

class HomesCommandTest {
  @Test
  @Tag("slow")
  void aRoombaExploresTheExampleFlatAndFindsItsPlacesAgain() {
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said, true);
    Console console = new Console(out, out, false, new Interruption());
    String[] words = "homes examples/maps/flat.yaml --count 1 --restarts 2".split(" ");
    assertThat(Sidestep.execute(console, List.of(new HomesCommand(console)), words))
        .as(said.toString())
        .isZero();
    assertThat(said.toString()).contains("2 restarts", "1 of 1 homes went well");
  }

  @Test
  void aSeededFlatHasMostOfItsAreaAsFloor() {
    for (long seed = 0; seed < 3; seed++) {
      assertThat(new Flat(seed, 60).drawn().floorArea()).isBetween(40.0, 60.0);
    }
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      textBlock =
"""
zones --count 6 | kept to their zones
covers --field roomba --count 1 --width 0.2 | 1 of 1 floors
days examples/maps/flat.yaml --dockings 2 | docked in 2 of 2
""")
  void aRobotKeepsToZonesCoversAndDocks(String line, String verdict) {
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said, true);
    Console console = new Console(out, out, false, new Interruption());
    assertThat(
            Sidestep.execute(
                console,
                List.of(
                    new ZonesCommand(console), new CoverCommand(console), new DaysCommand(console)),
                line.split(" ")))
        .as(said.toString())
        .isZero();
    assertThat(said.toString()).contains(verdict);
  }
}
