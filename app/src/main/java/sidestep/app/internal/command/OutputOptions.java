package sidestep.app.internal.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sidestep.app.internal.output.OutputFile;
import sidestep.app.internal.output.Outputs;
import sidestep.app.internal.scenario.Scenario;

/** The files that {@code sim} and {@code run} can write. */
final class OutputOptions {
  @Option(
      names = "--csv",
      paramLabel = "OUT",
      description = "Write the states and inputs at every tick.")
  @Nullable Path csv;

  /** Checks that the files can be written, and that none is an input. */
  Outputs reserve(Scenario scenario, List<Path> inputs, int trials) {
    return new Outputs(
        scenario, trials, Optional.ofNullable(csv).map(path -> OutputFile.reserve(path, inputs)));
  }
}
