package sidestep.app.internal.settings;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Merged settings as one TOML file, which reads back to the same values. */
public final class TomlText {
  private TomlText() {}

  public static String of(Table root) {
    StringBuilder lists = new StringBuilder();
    StringBuilder tables = new StringBuilder();
    root.entries()
        .forEach(
            (name, value) -> {
              if (value.raw() instanceof Table table) {
                tables.append('[').append(key(name)).append("]\n");
                pairs(table).forEach(pair -> tables.append(pair).append('\n'));
                tables.append('\n');
              } else {
                lists.append(key(name)).append(" = ").append(text(value)).append("\n\n");
              }
            });
    return lists.append(tables).toString();
  }

  /** Some tables, each headed as one of a list. */
  public static String ofList(String name, List<Table> tables) {
    return tables.stream()
        .map(
            table ->
                pairs(table).collect(Collectors.joining("\n", "[[" + key(name) + "]]\n", "\n")))
        .collect(Collectors.joining("\n"));
  }

  private static Stream<String> pairs(Table table) {
    return table.entries().entrySet().stream()
        .map(entry -> key(entry.getKey()) + " = " + text(entry.getValue()));
  }

  private static String key(String name) {
    return name.matches("[\\w-]+") ? name : Settings.quoted(name);
  }

  private static String text(Value value) {
    if (value.raw() instanceof Table table) {
      return pairs(table).collect(Collectors.joining(", ", "{ ", " }"));
    }
    if (value.isList()) {
      return value.list().stream().map(TomlText::text).collect(Collectors.joining(", ", "[", "]"));
    }
    return value.isText()
        ? Settings.quoted(value.text())
        : value.raw().toString().replace("Infinity", "inf").replace("NaN", "nan");
  }
}
