package sidestep.app.internal.scenario;

import static java.util.Objects.requireNonNull;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.TextFile;
import sidestep.app.internal.settings.Value;

/** A scenario's files, gathered so that they work from one folder anywhere. */
public final class Bundle {
  private static final Pattern FILE_SETTING =
      Pattern.compile("(file[\"']?\\h*=\\h*)(\"(?:[^\"\\\\]|\\\\.)++\"|'[^']++')");

  private final List<String> reserved;
  private final Map<Value, String> names = new LinkedHashMap<>();
  private final Map<String, byte[]> files = new LinkedHashMap<>();

  /** Gathers the files that the settings name. None gets one of the reserved names. */
  public Bundle(Scenario scenario, List<String> reserved) {
    this.reserved = reserved;
    for (Value setting : settingsOfFiles(scenario)) {
      Path file = setting.path();
      byte[] bytes = read(file);
      if (RosMap.isOne(file)) {
        RosMap map = new RosMap(file);
        bytes = map.withImage(add(map.image(), read(map.image()))).getBytes(StandardCharsets.UTF_8);
      }
      names.put(setting, add(file, bytes));
    }
  }

  /** The files beside its own that a scenario reads. */
  public static List<Path> sources(Scenario scenario) {
    // The true world is in no bundle, and a real robot may lack it.
    Stream<Path> world =
        scenario
            .settings()
            .table("sim")
            .find("world")
            .map(Value::path)
            .filter(Files::exists)
            .stream();
    return Stream.concat(settingsOfFiles(scenario).stream().map(Value::path), world)
        .flatMap(
            file ->
                RosMap.isOne(file) ? Stream.of(file, new RosMap(file).image()) : Stream.of(file))
        .toList();
  }

  private static List<Value> settingsOfFiles(Scenario scenario) {
    Table root = scenario.settings();
    return Stream.of(
            Stream.of("map", "reference", "path", "cover").map(root::table),
            Stream.of("keep_out", "speed").map(root.table("mask")::table),
            root.tables("zone").stream())
        .flatMap(tables -> tables)
        .flatMap(table -> table.find("file").stream())
        .toList();
  }

  /** Some settings, pointed at the bundle's copies. */
  public Table pointed(Table settings) {
    return settings.replacing(names);
  }

  /** Adds one of the scenario's own TOML files, pointed at those copies, and returns its name. */
  public String addToml(Path file) {
    String[] lines = TextFile.read(file, 1).split("\n", -1);
    for (int i = 0; i < lines.length; i++) {
      for (Value setting : names.keySet()) {
        if (setting.origin().where().equals(file + ":" + (i + 1))) {
          Matcher path = FILE_SETTING.matcher(lines[i]);
          if (!path.find()) {
            throw setting.error(
                "cannot be changed for the copy; write it as file = \"…\" on one line");
          }
          lines[i] =
              path.replaceFirst(
                  "$1"
                      + Matcher.quoteReplacement(
                          Settings.quoted(requireNonNull(names.get(setting)))));
        }
      }
    }
    return add(file, String.join("\n", lines).getBytes(StandardCharsets.UTF_8));
  }

  public Map<String, byte[]> files() {
    return Collections.unmodifiableMap(files);
  }

  private String add(Path file, byte[] bytes) {
    String plain = String.valueOf(file.getFileName()).replaceAll("[\\\\\\p{Cntrl}]", "_");
    String name = plain;
    for (int copy = 2; files.containsKey(name) || reserved.contains(name); copy++) {
      name = copy + "-" + plain;
    }
    files.put(name, bytes);
    return name;
  }

  private static byte[] read(Path file) {
    return TextFile.bytes(file, 256);
  }
}
