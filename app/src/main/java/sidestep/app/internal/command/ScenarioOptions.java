package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.scenario.Preflight;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.store.Store;
import sidestep.app.internal.store.disk.StoreException;

/** The arguments of a command that reads scenario files. */
final class ScenarioOptions extends CommonOptions {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "TOML files, merged in order; a later value wins.")
  List<Path> files = new ArrayList<>();

  @Spec(Spec.Target.MIXEE)
  @Nullable CommandSpec command;

  private final Set<String> noted = ConcurrentHashMap.newKeySet();

  Scenario load() {
    return Scenario.of(settings(), false, this::note);
  }

  /** Tells the user once of something that was passed over in a file. */
  void note(String text) {
    if (command != null && noted.add(text)) {
      command.commandLine().getErr().println(text);
    }
  }

  /** One that takes orders needs no task. */
  Scenario loadTask(SessionOptions session) {
    return loadTask(session, session.applyTo(settings()));
  }

  Scenario loadTask(SessionOptions session, Table settings) {
    Scenario scenario = Scenario.of(settings, session.takesOrders(), this::note).withTask();
    return Preflight.check(
        scenario.isServed() || scenario.task().room().isEmpty()
            ? scenario
            : withSavedZones(scenario, session));
  }

  /**
   * A run that takes orders hears of them as it goes. Any other takes them as more of its files.
   */
  private Scenario withSavedZones(Scenario scenario, SessionOptions session) {
    List<Path> zones;
    try {
      zones = new Store(scenario, title(), session.realRobot).zoneFiles();
    } catch (StoreException e) {
      throw new BadInput(
          "the zones that are saved for this map cannot be read: " + e.getMessage(), e);
    }
    if (zones.isEmpty()) {
      return scenario;
    }
    note("The zones in " + zones.get(0).getParent() + " hold too.");
    return Scenario.of(Settings.adding(scenario.settings(), zones), false, this::note);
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
