package sidestep.app.internal.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Gets one table out of settings that have mistakes in them, for a job that must not refuse. */
public final class LenientReader {
  /** A table's heading, even one that lacks a bracket. The group is its dotted name. */
  private static final Pattern HEADING =
      Pattern.compile("(?=[^#]*[\\[\\]])[\\h\\[]*\"?([A-Za-z_][\\w. -]*)[^=,#]*(#.*)?");

  private final String name;
  private final Consumer<BadInput> passedOver;

  /** {@code name} is the table that is wanted. Each mistake that is passed over is reported. */
  public LenientReader(String name, Consumer<BadInput> passedOver) {
    this.name = name;
    this.passedOver = passedOver;
  }

  /** Merges what can be read of the table, from the files in order and then the overrides. */
  public Table load(List<Path> files, List<String> overrides) {
    String names = files.stream().map(Path::toString).collect(Collectors.joining(", "));
    Table root = new Table(new Origin(names, Path.of("")), "");
    files.forEach(file -> attempt(() -> read(file, root)));
    for (String override : overrides) {
      attempt(() -> take(Settings.load(List.of(), List.of(override)), root));
    }
    return root;
  }

  /**
   * Applies a reader to the table. A key that the reader refuses is read as the one that it is a
   * slip for, or else left out, until the reader succeeds or lacks something.
   */
  public <T> T read(Table root, Function<Table, T> reader) {
    Table left = root;
    while (true) {
      try {
        return reader.apply(left);
      } catch (BadInput e) {
        left = mended(left, e).orElseThrow(() -> e);
        passedOver.accept(e);
      }
    }
  }

  /** Whether a mistake is in this dotted key, or in one beneath it. */
  public static boolean concerns(BadInput mistake, String key) {
    return (mistake.key + ".").startsWith(key + ".");
  }

  /** Empty if the key at fault is not in the table. */
  private static Optional<Table> mended(Table table, BadInput mistake) {
    for (String key : table.entries().keySet()) {
      Value value = table.require(key, "");
      Table rest = table.without(List.of(key));
      if (value.key().equals(mistake.key)) {
        if (!mistake.meant.isEmpty()) {
          rest.merge(mistake.meant, renamed(value, table.qualified(mistake.meant)));
        }
        return Optional.of(rest);
      }
      if (value.raw() instanceof Table inner && concerns(mistake, value.key())) {
        return mended(inner, mistake)
            .map(
                each -> {
                  rest.merge(key, new Value(value.origin(), value.key(), each));
                  return rest;
                });
      }
    }
    return Optional.empty();
  }

  private static Value renamed(Value value, String key) {
    if (!(value.raw() instanceof Table table)) {
      return new Value(value.origin(), key, value.raw());
    }
    Table copy = new Table(value.origin(), key);
    table
        .entries()
        .forEach((each, inner) -> copy.merge(each, renamed(inner, copy.qualified(each))));
    return new Value(value.origin(), key, copy);
  }

  private void take(Table from, Table root) {
    from.entries()
        .forEach(
            (key, value) -> {
              if (Spelling.isSlip(key, name) && value.raw() instanceof Table) {
                root.merge(name, renamed(value, name));
              }
            });
  }

  private void read(Path file, Table root) {
    String text = TextFile.readSettings(file, Settings.MAX_MEGABYTES);
    if (attempt(() -> take(Settings.parse(file, text, 0), root))) {
      return;
    }
    // Each line is read alone under its heading, so that a broken one spoils no other. The lines of
    // a value that spans several are lost.
    List<String> lines = text.lines().toList();
    String heading = "";
    for (int i = 0; i < lines.size(); i++) {
      Matcher found = HEADING.matcher(lines.get(i));
      if (found.matches()) {
        heading = found.group(1).strip();
      } else if (Spelling.isSlip(
          (heading.isEmpty() ? lines.get(i) : heading).replaceAll("\\h*[.=].*", ""), name)) {
        String alone = (heading.isEmpty() ? "" : "[" + heading + "]") + "\n" + lines.get(i);
        int linesBefore = i - 1;
        attempt(() -> take(Settings.parse(file, alone, linesBefore), root));
      }
    }
  }

  private boolean attempt(Runnable step) {
    try {
      step.run();
      return true;
    } catch (BadInput e) {
      passedOver.accept(e);
      return false;
    }
  }
}
