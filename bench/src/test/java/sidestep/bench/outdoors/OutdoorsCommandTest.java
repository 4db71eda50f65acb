package sidestep.bench.outdoors;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.command.Sidestep;
import sidestep.app.internal.mission.Interruption;
import sidestep.app.internal.output.Console;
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
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said, true);
    Console console = new Console(out, out, false, new Interruption());
    assertThat(
            Sidestep.execute(
                console,
                List.of(new OutdoorsCommand(console), new FaultsCommand(console)),
                line.split(" ")))
        .as(said.toString())
        .isZero();
    assertThat(said.toString()).contains(verdict);
  }
}
