package sidestep.app.internal.log;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import sidestep.app.internal.scenario.Bundle;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.TomlText;
import sidestep.controller.internal.navigation.design.LawSettings;

/**
 * What a log says before its first row: enough to build the same loop again.
 *
 * @param onDevices whether the readings are the devices', and not a simulation's true state
 * @param files the merged settings, and the files that they name
 */
public record LogHeader(boolean onDevices, boolean served, Map<String, byte[]> files) {
  static final int FORMAT = 3;
  private static final String SETTINGS = "scenario.toml";

  /** No file of a scenario has a slash in its name. */
  private static final String CHECKPOINT = "sidestep/checkpoint";

  public static LogHeader of(Scenario scenario, boolean onDevices) {
    Bundle bundle = new Bundle(scenario, List.of(SETTINGS));
    Map<String, byte[]> files = new LinkedHashMap<>(bundle.files());
    files.put(
        SETTINGS,
        TomlText.of(bundle.pointed(scenario.settings())).getBytes(StandardCharsets.UTF_8));
    return new LogHeader(onDevices, scenario.isServed(), files);
  }

  /** The derived settings are for people to read; a replay derives its own. */
  Map<String, String> metadata(Scenario scenario) {
    LawSettings control = scenario.control();
    return new TreeMap<>(
        Map.of(
            "format", String.valueOf(FORMAT),
            "version",
                Objects.toString(LogHeader.class.getPackage().getImplementationVersion(), ""),
            "robot", onDevices ? "devices" : "simulated",
            "served", String.valueOf(served),
            "law", control.law().word(),
            "period", String.valueOf(control.timing().period()),
            "horizon", String.valueOf(control.timing().horizon()),
            "step", String.valueOf(control.timing().step()),
            "sweeps", String.valueOf(control.search().sweeps())));
  }

  /** The scenario, read from a copy of the files that is gone afterwards. */
  Scenario scenario(Path log, List<String> overrides) {
    return unpacked(log, overrides, settings -> Scenario.of(settings, served));
  }

  /** Enough of the scenario to read the rows by, when a file that it names is lost. */
  Scenario withoutFiles(Path log, List<String> overrides) {
    return unpacked(
        log,
        overrides,
        settings ->
            Scenario.of(
                settings.without(List.of("map", "mask", "reference", "path", "zone", "cover")),
                true));
  }

  private Scenario unpacked(Path log, List<String> overrides, Function<Table, Scenario> read) {
    try {
      Path folder = Files.createTempDirectory("sidestep-replay");
      try {
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
          Path copy = folder.resolve(file.getKey()).normalize();
          if (folder.equals(copy.getParent())) {
            Files.write(copy, file.getValue());
          }
        }
        return read.apply(Settings.load(List.of(folder.resolve(SETTINGS)), overrides));
      } catch (BadInput e) {
        throw new BadInput(
            String.valueOf(e.getMessage()).replace(folder + File.separator, log + ": "), e);
      } finally {
        try (Stream<Path> copies = Files.list(folder)) {
          for (Path copy : copies.toList()) {
            Files.delete(copy);
          }
        }
        Files.delete(folder);
      }
    } catch (IOException | InvalidPathException e) {
      throw new BadInput(
          log + ": its files cannot be unpacked into the temporary folder: " + e.getMessage(), e);
    }
  }

  /** A copy for a part that begins in the middle of a run, with the loop's state there. */
  LogHeader with(byte[] checkpoint) {
    Map<String, byte[]> all = new LinkedHashMap<>(files);
    all.put(CHECKPOINT, checkpoint);
    return new LogHeader(onDevices, served, all);
  }

  Optional<byte[]> checkpoint() {
    return Optional.ofNullable(files.get(CHECKPOINT));
  }

  long bytes() {
    return files.values().stream().mapToLong(file -> file.length).sum();
  }

  boolean isWhole() {
    return files.containsKey(SETTINGS);
  }
}
