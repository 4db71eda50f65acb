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
    "outdoors survey --count 1, 1 of 1 went well",
    "outdoors parking --count 1, 1 of 1 went well",
    "faults --gnss --count 10, 0 of 10 runs"
  })
  void robotsDoTheirWorkOutdoors(String line, String verdict) {
    assertThat(
            Bench.run(line.startsWith("faults") ? FaultsCommand::new : OutdoorsCommand::new, line))
        .contains(verdict);
  }
}
