package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;

/** The arguments that every command takes. */
final class ScenarioOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "TOML files, merged in order; a later value wins.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "TABLE.KEY=VALUE",
      description = "Override one setting, after the files.")
  List<String> overrides = new ArrayList<>();

  @Option(names = "--json", description = "Print one JSON object on stdout.")
  boolean json;

  Scenario load() {
    return Scenario.load(files, overrides);
  }

  Table settings() {
    return Settings.load(files, overrides);
  }

  /** For the head of a report. */
  String title() {
    return files.stream()
        .map(file -> String.valueOf(file.getFileName()))
        .collect(Collectors.joining(" + "));
  }

  void print(Console console, JsonObject object, List<String> words) {
    console.print(json, object, words);
  }
}
