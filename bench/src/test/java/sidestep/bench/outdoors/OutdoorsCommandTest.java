package sidestep.bench.outdoors;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.bench.Bench;
import sidestep.bench.faults.FaultsCommand;

class OutdoorsCommandTest {
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "outdoors survey --count 1 --seed 2947, 1 of 1 went well",
    "outdoors parking --count 1, 1 of 1 went well",
    "faults --gnss --count 10, 0 of 10 runs",
    // A boat's fixes jump while it finds its heading, and another drifts broadside toward the edge.
    "faults --gnss --count 5000 --seed 2932 --only 3197, 0 of 1 runs",
    "faults --gnss --count 5000 --seed 2932 --only 3554, 0 of 1 runs"
  })
  void robotsDoTheirWorkOutdoors(String line, String verdict) {
    assertThat(
            Bench.run(line.startsWith("faults") ? FaultsCommand::new : OutdoorsCommand::new, line))
        .contains(verdict);
  }
}
