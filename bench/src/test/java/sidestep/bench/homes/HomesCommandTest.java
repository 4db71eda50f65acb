package sidestep.bench.homes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.output.Console;
import sidestep.bench.Bench;
import sidestep.bench.drives.ZonesCommand;

class HomesCommandTest {
  @Test
  @Tag("slow")
  void aRoombaExploresTheExampleFlatAndFindsItsPlacesAgain() {
    assertThat(Bench.run(HomesCommand::new, "homes examples/maps/flat.yaml --count 1 --restarts 2"))
        .contains("2 restarts", "1 of 1 homes went well");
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
    Map<String, Function<Console, Callable<Integer>>> commands =
        Map.of("zones", ZonesCommand::new, "covers", CoverCommand::new, "days", DaysCommand::new);
    assertThat(Bench.run(commands.get(line.substring(0, line.indexOf(' '))), line))
        .contains(verdict);
  }
}
