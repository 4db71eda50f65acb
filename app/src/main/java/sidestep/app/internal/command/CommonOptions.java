package sidestep.app.internal.command;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options of every command that reads a scenario, from files or from a log. */
class CommonOptions {
  @Option(
      names = "--set",
      paramLabel = "TABLE.KEY=VALUE",
      description = "Override one setting, after the files.")
  List<String> overrides = new ArrayList<>();

  @Option(names = "--json", description = "Print one JSON object on stdout.")
  boolean json;
}
