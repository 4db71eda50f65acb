package sidestep.app.internal.settings;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** Reads TOML files and {@code --set} arguments into one table. */
public final class Settings {
  static final int MAX_MEGABYTES = 1;
  private static final int MAX_DEPTH = 16;
  private static final Origin COMMAND_LINE = new Origin("--set", Path.of(""));

  private Settings() {}

  /** Merges the files in order, then the overrides, each of the form table.key=value. */
  public static Table load(List<Path> files, List<String> overrides) {
    String names = files.stream().map(Path::toString).collect(Collectors.joining(", "));
    Table merged = new Table(new Origin(names, Path.of("")), "");
    for (Path file : files) {
      parse(file, TextFile.readSettings(file, MAX_MEGABYTES), 0).entries().forEach(merged::merge);
    }
    return overridden(merged, overrides);
  }

  /** A copy of the settings with more files merged in. */
  public static Table adding(Table settings, List<Path> files) {
    Table merged = settings.copy();
    load(files, List.of()).entries().forEach(merged::merge);
    return merged;
  }

  /** A copy of the settings with the overrides merged in. */
  public static Table overridden(Table settings, List<String> overrides) {
    Table merged = settings.copy();
    for (String override : overrides) {
      override(override).entries().forEach(merged::merge);
    }
    return merged;
  }

  /** A JSON object of plain values and lists as a table of this name. A null is a key left out. */
  public static Table ofJson(String where, String name, JsonObject json) {
    Origin origin = new Origin(where, Path.of(""));
    Table table = new Table(origin, name);
    json.asMap()
        .forEach(
            (key, element) -> {
              if (!element.isJsonNull()) {
                table.merge(key, ofJson(table, origin, key, element, 0));
              }
            });
    return table;
  }

  private static Value ofJson(
      Table table, Origin origin, String key, JsonElement element, int depth) {
    Object raw;
    if (element instanceof JsonPrimitive plain) {
      raw =
          plain.isNumber()
              ? plain.getAsDouble()
              : plain.isBoolean() ? plain.getAsBoolean() : plain.getAsString();
    } else if (element instanceof JsonArray list && depth < MAX_DEPTH) {
      raw =
          list.asList().stream().map(each -> ofJson(table, origin, key, each, depth + 1)).toList();
    } else if (element instanceof JsonObject object && depth == 1) {
      Table item = new Table(origin, table.qualified(key));
      object
          .asMap()
          .forEach((name, each) -> item.merge(name, ofJson(item, origin, name, each, depth + 1)));
      raw = item;
    } else {
      throw table.error("has an object or a null in its " + key + "; give a number");
    }
    return new Value(origin, table.qualified(key), raw);
  }

  /** The text as a TOML string. */
  public static String quoted(String text) {
    return '"' + Toml.tomlEscape(text).toString() + '"';
  }

  /** Reads the text, which stands in the file after so many lines. */
  static Table parse(Path file, String text, int linesBefore) {
    TomlParseResult toml = Toml.parse(text);
    if (toml.hasErrors()) {
      throw syntaxError(file, text, toml.errors().get(0), linesBefore);
    }
    Path directory = Objects.requireNonNullElse(file.getParent(), Path.of(""));
    Function<@Nullable TomlPosition, Origin> origins =
        at -> new Origin(file + ":" + (linesBefore + (at == null ? 1 : at.line())), directory);
    return convert(toml, "", null, origins, 0).table();
  }

  private static BadInput tooDeep(String where) {
    return new BadInput(
        where + ": tables or lists are nested over " + MAX_DEPTH + " deep; flatten them");
  }

  private static BadInput syntaxError(
      Path file, String text, TomlParseError error, int linesBefore) {
    int number = error.position().line();
    String line = text.lines().skip(number - 1L).findFirst().orElse("").strip();
    String problem = String.valueOf(error.getMessage());
    String remedy = "Write key = value, with text in \"quotes\"";
    if (problem.contains("previously defined")) {
      remedy = "Keep one of the two";
    } else if (problem.contains("too deep")) {
      remedy = "Flatten what is nested";
    } else if (line.matches(".*[“”‘’„].*")) {
      remedy = "Use straight quotes (\")";
    } else if (line.matches("[^=]*=\\h*[-+]?\\d+,\\d.*")) {
      remedy = "Write decimals with a point, as in 0.5";
    } else if (line.matches("[^=]*=\\h*[-+]?[\\d.]+\\h*[\\p{L}°].*")) {
      remedy = "Put a number with a unit in quotes, as in \"36 mm\"";
    }
    String shown = line.substring(0, Math.min(line.length(), 70)).replaceAll("\\p{Cntrl}", " ");
    return new BadInput(
        String.format(
            "%s:%s: cannot read `%s`: %s. %s",
            file,
            linesBefore + number,
            shown,
            problem.substring(0, Math.min(problem.length(), 160)),
            remedy));
  }

  private static Table override(String argument) {
    String[] sides = argument.split("=", 2);
    List<String> path = List.of(sides[0].strip().split("\\.", -1));
    if (sides.length < 2 || path.contains("") || path.size() > MAX_DEPTH) {
      throw new BadInput("--set " + argument + ": write table.key=value, as in --set goal.x=0.5");
    }
    TomlParseResult toml = Toml.parse("value = " + sides[1]);
    Object raw =
        toml.hasErrors() || toml.size() != 1 ? sides[1].strip() : requireNonNull(toml.get("value"));
    Value value = convert(raw, String.join(".", path), null, at -> COMMAND_LINE, path.size());
    for (int depth = path.size() - 1; depth >= 0; depth--) {
      String name = String.join(".", path.subList(0, depth));
      Table parent = new Table(COMMAND_LINE, name);
      parent.merge(path.get(depth), value);
      value = new Value(COMMAND_LINE, name, parent);
    }
    return value.table();
  }

  private static Value convert(
      Object raw,
      String key,
      @Nullable TomlPosition at,
      Function<@Nullable TomlPosition, Origin> origins,
      int depth) {
    Origin origin = origins.apply(at);
    if (depth > MAX_DEPTH) {
      throw tooDeep(origin.where());
    }
    if (raw instanceof TomlTable toml) {
      Table table = new Table(origin, key);
      for (Map.Entry<String, Object> entry : toml.entrySet()) {
        TomlPosition inner = toml.inputPositionOf(List.of(entry.getKey()));
        table.merge(
            entry.getKey(),
            convert(entry.getValue(), table.qualified(entry.getKey()), inner, origins, depth + 1));
      }
      return new Value(origin, key, table);
    }
    if (raw instanceof TomlArray array) {
      List<Value> items = new ArrayList<>();
      for (int i = 0; i < array.size(); i++) {
        items.add(convert(array.get(i), key, array.inputPositionOf(i), origins, depth + 1));
      }
      return new Value(origin, key, items);
    }
    return new Value(origin, key, raw);
  }
}
