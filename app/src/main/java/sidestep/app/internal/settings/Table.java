package sidestep.app.internal.settings;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A table of settings, merged from any number of files. */
public final class Table {
  /** A task's obstacle or zone must not make the robot forget one that is kept in its own file. */
  private static final List<String> ADDING_UP = List.of("obstacle", "sim.obstacle", "zone");

  private final Origin origin;
  private final String name;
  private final Map<String, Value> entries = new LinkedHashMap<>();

  private boolean checked;

  Table(Origin origin, String name) {
    this.origin = origin;
    this.name = name;
  }

  /**
   * A table merges into a table that is there already, and obstacles add to those that are. Any
   * other later value wins, and so does an empty list.
   */
  void merge(String key, Value later) {
    Value earlier = entries.get(key);
    if (earlier != null
        && earlier.raw() instanceof Table table
        && later.raw() instanceof Table more) {
      more.entries.forEach(table::merge);
    } else if (earlier != null
        && ADDING_UP.contains(qualified(key))
        && earlier.isList()
        && later.isList()
        && !later.list().isEmpty()) {
      List<Value> all = Stream.concat(earlier.list().stream(), later.list().stream()).toList();
      entries.put(key, new Value(later.origin(), later.key(), all));
    } else {
      entries.put(key, later);
    }
  }

  Table copy() {
    Table copy = new Table(origin, name);
    entries.forEach(
        (key, value) ->
            copy.entries.put(
                key,
                value.raw() instanceof Table table
                    ? new Value(value.origin(), value.key(), table.copy())
                    : value));
    return copy;
  }

  String qualified(String key) {
    return name.isEmpty() ? key : name + "." + key;
  }

  /** The dotted name, such as "robot.limits". */
  public String name() {
    return name;
  }

  public Table allowing(String... keys) {
    return allowing(List.of(keys));
  }

  /** Allows a list of keys that several tables share, and some more. */
  public Table allowing(Collection<String> shared, String... keys) {
    return allowing(Stream.concat(shared.stream(), Stream.of(keys)).toList());
  }

  /** Refuses any other key. Call it first, so that a typing slip is not reported as a gap. */
  public Table allowing(Collection<String> keys) {
    entries.forEach(
        (key, value) -> {
          if (!keys.contains(key)) {
            String kind = value.raw() instanceof Table ? "table " : "key ";
            throw new BadInput(
                String.format(
                    "%s: unknown %s%s; %s",
                    value.origin().where(), kind, value.key(), Spelling.suggest(key, keys)),
                value.key(),
                Spelling.meant(
                        key, keys.stream().filter(each -> !entries.containsKey(each)).toList())
                    .orElse(""));
          }
        });
    checked = true;
    return this;
  }

  public Map<String, Value> entries() {
    return Collections.unmodifiableMap(entries);
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  public Optional<Value> find(String key) {
    return Optional.ofNullable(entries.get(key));
  }

  /** The value of a key that must be there; {@code example} is a value to show if it is not. */
  public Value require(String key, String example) {
    if (!entries.containsKey(key) && !checked) {
      // The key that says which others are allowed is read before they can be checked.
      allowing(
          Stream.concat(
                  Stream.of(key),
                  entries.keySet().stream().filter(other -> !Spelling.isSlip(other, key)))
              .toList());
    }
    return find(key)
        .orElseThrow(
            () -> error("has no " + key + "; add a line such as " + key + " = " + example));
  }

  /** The table under a key, which is empty if there is none. */
  public Table table(String key) {
    return find(key).map(Value::table).orElseGet(() -> new Table(origin, qualified(key)));
  }

  /** The tables written as [[key]]. */
  public List<Table> tables(String key) {
    Optional<Value> value = find(key);
    if (value.isPresent() && !value.get().isList()) {
      throw value.get().error("is not a list of tables; head each one with [[" + key + "]]");
    }
    return value.map(Value::list).orElse(List.of()).stream().map(Value::table).toList();
  }

  /** The tables written as [[key]], of which there may be only so many. */
  public List<Table> tables(String key, int most, String remedy) {
    List<Table> tables = tables(key);
    if (tables.size() > most) {
      throw tables.get(most).error("is past the limit of " + most + " " + key + "s; " + remedy);
    }
    return tables;
  }

  /** The complaint continues "file:line: [table]". */
  public BadInput error(String complaint) {
    return new BadInput(
        String.format(
            "%s: %s %s",
            origin.where(), name.isEmpty() ? "the scenario" : "[" + name + "]", complaint));
  }

  /** A copy that lacks some keys. */
  public Table without(List<String> keys) {
    Table copy = copy();
    keys.forEach(copy.entries::remove);
    return copy;
  }

  /** A quantity in a plausible range, or the usual one if the key is absent. */
  public double number(String key, Dimension dimension, double least, double most, double usual) {
    return find(key).map(v -> v.plausible(dimension, least, most)).orElse(usual);
  }

  /** A whole number in a range, or the usual one if the key is absent. */
  public int whole(String key, int least, int most, int usual) {
    return find(key).map(v -> v.whole(least, most)).orElse(usual);
  }

  /** A switch that is off unless it is set. */
  public boolean flag(String key) {
    return find(key).map(Value::flag).orElse(false);
  }

  /** A copy that takes the keys that it lacks from another table. */
  public Table inheriting(Table parent) {
    Table copy = copy();
    parent.entries.forEach(copy.entries::putIfAbsent);
    return copy;
  }

  /** A copy with a value under a key. */
  public Table with(String key, Value value) {
    Table copy = copy();
    copy.entries.put(key, value);
    return copy;
  }

  /**
   * A copy with these merged into it. Each is a number, a text, or a map of more. It loads no TOML
   * or JSON library, which keeps the dead-man process small.
   */
  public Table with(Map<?, ?> values) {
    Table copy = copy();
    values.forEach(
        (key, raw) -> {
          String own = qualified(key.toString());
          Object held = raw instanceof Map<?, ?> more ? new Table(origin, own).with(more) : raw;
          copy.merge(key.toString(), new Value(origin, own, held));
        });
    return copy;
  }

  /** A copy in which some texts, wherever they stand, are others. */
  public Table replacing(Map<Value, String> texts) {
    Table copy = new Table(origin, name);
    entries.forEach((key, value) -> copy.entries.put(key, replacing(value, texts)));
    return copy;
  }

  private static Value replacing(Value value, Map<Value, String> texts) {
    Object raw =
        value.raw() instanceof Table table
            ? table.replacing(texts)
            : value.isList()
                ? value.list().stream().map(each -> replacing(each, texts)).toList()
                : texts.containsKey(value) ? texts.get(value) : value.raw();
    return new Value(value.origin(), value.key(), raw);
  }

  /** A copy with another table under a key. */
  public Table with(String key, Table other) {
    Table copy = copy();
    copy.entries.put(key, new Value(other.origin, other.name, other));
    return copy;
  }
}
