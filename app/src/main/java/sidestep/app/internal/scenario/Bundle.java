package sidestep.app.internal.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.TextFile;

/** A scenario's files, gathered so that they work from one folder anywhere. */
public final class Bundle {
  private final List<String> reserved;
  private final Map<String, byte[]> files = new LinkedHashMap<>();

  /** No file gets one of the reserved names. */
  public Bundle(Scenario scenario, List<String> reserved) {
    this.reserved = reserved;
  }

  /** Adds one of the scenario's own TOML files, and returns its name in the bundle. */
  public String addToml(Path file) {
    return add(file, read(file));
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
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new BadInput(file + ": cannot be read: " + TextFile.explain(file, e), e);
    }
  }
}
