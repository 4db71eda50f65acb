package sidestep.app.internal.store;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Spelling;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.TextFile;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.store.StoreException.Kind;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.expression.Expr;

/**
 * Named places, in a TOML file with a table for each. People edit it too, so it is read afresh for
 * every use, and one that cannot be read is never written.
 */
public final class Places {
  private static final int MOST = 500;
  private static final int LONGEST_NAME = 40;
  private static final double FURTHEST = 1e6;
  private static final String HEADING = "heading";
  private static final String PREFACE =
      "# Named places, one table each. You may edit this file while the robot runs.\n";

  private final Path file;
  private final RobotTerms robot;
  private final List<String> axes;

  /** The files of the maps that were saved in this run, which are in the same frame. */
  private final List<Places> copies = new ArrayList<>();

  Places(Path file, RobotTerms robot) {
    this.file = file;
    this.robot = robot;
    axes = robot.pose().position().stream().map(Expr::name).toList();
  }

  public Path file() {
    return file;
  }

  /** Each place's coordinates and any heading, by name and in the file's order. */
  public Map<String, Map<String, Double>> all() {
    Map<String, Map<String, Double>> places = new LinkedHashMap<>();
    if (exists()) {
      try {
        Settings.load(List.of(file), List.of())
            .entries()
            .forEach((key, value) -> places.put(checked(key, value), coordinates(value.table())));
      } catch (BadInput e) {
        throw new StoreException(
            Kind.CONFLICT, e.getMessage() + ". No place is used or saved until that is mended");
      }
    }
    return places;
  }

  public Map<String, Double> get(String name) {
    return find(all(), name);
  }

  /** Saves a place, instead of any of that name. */
  public synchronized void put(String name, Map<String, Double> place) {
    Map<String, Map<String, Double>> places = all();
    if (places.size() >= MOST && !places.containsKey(name)) {
      throw new StoreException(Kind.CONFLICT, "there are " + MOST + " places; delete one first");
    }
    write(name, Optional.of(place));
  }

  public synchronized void delete(String name) {
    find(all(), name);
    write(name, Optional.empty());
  }

  /** Puts these places into another file too, now and whenever they change in this run. */
  synchronized void copyTo(Path other) {
    if (!other.equals(file)) {
      Places copy = new Places(other, robot);
      all().forEach(copy::put);
      copies.removeIf(each -> each.file.equals(other));
      copies.add(copy);
    }
  }

  /** Reads a place's name from a request. */
  public static String name(Value value) {
    return checked(value.text().strip(), value);
  }

  /** Reads the coordinates and the heading from a table that has nothing else. */
  public Map<String, Double> coordinates(Table table) {
    if (axes.isEmpty()) {
      throw table.error("has no states to apply to; add position = [\"x\", \"y\"] to [robot]");
    }
    table.allowing(keys().toList());
    axes.stream().limit(2).forEach(axis -> table.require(axis, "1"));
    Map<String, Double> place = new LinkedHashMap<>();
    keys().forEach(key -> table.find(key).ifPresent(value -> place.put(key, number(key, value))));
    return place;
  }

  /** The keys of a place. Only a built-in model can be sent to a heading. */
  public Stream<String> keys() {
    return Stream.concat(
        axes.stream(), Stream.of(HEADING).filter(unused -> robot.vehicle().derivesCost()));
  }

  private double number(String key, Value value) {
    double number = robot.constant(key, value);
    if (Math.abs(number) > FURTHEST) {
      throw value.error("is too large; check its unit");
    }
    return number;
  }

  private static String checked(String name, Value where) {
    if (!name.matches("[^\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]{1," + LONGEST_NAME + "}")
        || !name.equals(name.strip())) {
      throw where.error(
          "is no name for a place; use 1 to "
              + LONGEST_NAME
              + " characters on one line, with no space at either end");
    }
    return name;
  }

  private static Map<String, Double> find(Map<String, Map<String, Double>> places, String name) {
    Map<String, Double> place = places.get(name);
    if (place == null) {
      throw new StoreException(
          Kind.MISSING,
          "there is no place called \""
              + name
              + "\"; "
              + (places.isEmpty() ? "save one first" : Spelling.suggest(name, places.keySet())));
    }
    return place;
  }

  /** A file that cannot be looked at, or a link to one that is away, may still hold places. */
  private boolean exists() {
    return !Files.notExists(file, LinkOption.NOFOLLOW_LINKS);
  }

  private void write(String name, Optional<Map<String, Double>> place) {
    String old = exists() ? TextFile.readSettings(file, 1) : PREFACE;
    DurableFile.write(
        file, PlacesText.replacing(old, name, place).orElseThrow(() -> tangled(name)));
    for (Places copy : copies) {
      copy.all();
      copy.write(name, place);
    }
  }

  private StoreException tangled(String name) {
    return new StoreException(
        Kind.CONFLICT,
        file + ": \"" + name + "\" is not written in one piece; give it a table of its own");
  }
}
