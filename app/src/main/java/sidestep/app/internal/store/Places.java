package sidestep.app.internal.store;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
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
import sidestep.app.internal.store.disk.DurableFile;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.app.internal.store.disk.StoreException.Kind;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.expression.Expr;

/**
 * Named places, in a TOML file with a table for each. People edit it too, so it is read afresh for
 * every use, and one that cannot be read is never written. One thread at a time may change it.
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
  private final Trash trash;
  private final List<String> axes;

  /** The files of the maps that were saved in this run, which are in the same frame. */
  private final List<Places> copies = new ArrayList<>();

  Places(Path file, RobotTerms robot, Trash trash) {
    this.file = file;
    this.trash = trash;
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
            .forEach(
                (key, value) ->
                    places.put(
                        checked(key, value), coordinates(robot.localAnywhere(value.table()))));
      } catch (BadInput e) {
        throw new StoreException(
            Kind.CONFLICT, e.getMessage() + ". No place is used or saved until that is mended");
      }
    }
    return places;
  }

  public Map<String, Double> get(String name) {
    Map<String, Map<String, Double>> places = all();
    return requireNonNull(places.get(stored(places, name)));
  }

  /** A place that is replaced keeps its spelling. */
  public Change put(String name, Map<String, Double> place, boolean replace) {
    Map<String, Map<String, Double>> places = all();
    Optional<String> taken = Names.claim(Trash.Kind.PLACE, name, places.keySet(), replace);
    if (places.size() >= MOST && taken.isEmpty()) {
      throw new StoreException(Kind.CONFLICT, "there are " + MOST + " places; delete one first");
    }
    return set(taken.orElse(name), Optional.of(place));
  }

  public Change delete(String name) {
    return set(stored(all(), name), Optional.empty());
  }

  public Change rename(String name, String to, boolean replace) {
    Map<String, Map<String, Double>> places = all();
    String old = stored(places, name);
    Optional<Trash.Entry> trashed =
        Names.claimFor(Trash.Kind.PLACE, old, to, places.keySet(), replace)
            .flatMap(each -> delete(each).trashed());
    if (!old.equals(to)) {
      Optional<Map<String, Double>> place = Optional.ofNullable(places.get(old));
      DurableFile.write(file, edited(old, to, place));
      for (Places copy : copies) {
        copy.set(to, place);
        copy.set(old, Optional.empty());
      }
    }
    return new Change(to, file, trashed);
  }

  /** The zones and rounds that go with these places. */
  Annexes annexes() {
    return new Annexes(trash, file);
  }

  /** Passes a change of those on to the other maps that have these places in this run. */
  void mirrorAnnexes(Trash.Kind kind, Optional<String> deleted) {
    for (Places copy : copies) {
      deleted.ifPresent(name -> copy.annexes().drop(kind, name));
      annexes().mirrorTo(copy.file);
    }
  }

  SavedZones zones() {
    return new SavedZones(annexes().shelf(Trash.Kind.ZONE), robot);
  }

  /** Makes the file, with no place in it. */
  void create() {
    DurableFile.write(file, PREFACE);
  }

  /**
   * Gives some places other coordinates, in one write. They are the same places, so none is
   * trashed.
   */
  void move(Map<String, Map<String, Double>> moved) {
    String text = TextFile.readSettings(file, 1);
    for (Map.Entry<String, Map<String, Double>> each : moved.entrySet()) {
      String name = each.getKey();
      text =
          PlacesText.replacing(text, name, name, Optional.of(each.getValue()))
              .orElseThrow(() -> tangled(name));
    }
    DurableFile.write(file, text);
    copies.forEach(copy -> copy.move(moved));
  }

  /** Puts these places into another file too, now and whenever they change in this run. */
  void mirrorIn(Path other) {
    if (!other.equals(file)) {
      Places copy = copyTo(other);
      copies.removeIf(each -> each.file.equals(other));
      copies.add(copy);
    }
  }

  /** Gives the places of a map that is being renamed to the file for its new name. */
  void carry(Path from, Path to) {
    if (!from.equals(to)) {
      Places copy = new Places(from, robot, trash).copyTo(to);
      copies.replaceAll(each -> each.file.equals(from) ? copy : each);
    }
  }

  /** The places that the other file has under other names stay in it. */
  private Places copyTo(Path other) {
    Places copy = new Places(other, robot, trash);
    Map<String, Map<String, Double>> places = all();
    if (exists() && !copy.exists()) {
      DurableFile.copy(file, other);
    }
    annexes().copyTo(other);
    Map<String, Map<String, Double>> there = copy.all();
    places.forEach(
        (name, place) -> {
          if (!place.equals(there.get(name))) {
            copy.set(name, Optional.of(place));
          }
        });
    return copy;
  }

  /** Reads a place's name from a request. */
  public static String name(Value value) {
    return checked(value.text().strip(), value);
  }

  /** Reads the coordinates and the heading from a table that has nothing else. */
  public Map<String, Double> coordinates(Table given) {
    Table table = robot.local(given);
    if (axes.isEmpty()) {
      throw table.error("has no states to apply to; add position = [\"x\", \"y\"] to [robot]");
    }
    table.allowing(keys().toList());
    axes.stream().limit(2).forEach(axis -> table.require(axis, "1"));
    Map<String, Double> place = new LinkedHashMap<>();
    keys().forEach(key -> table.find(key).ifPresent(value -> place.put(key, number(key, value))));
    return place;
  }

  /** The coordinates of a place that was saved, as this run has them. */
  Map<String, Double> local(Map<String, Double> saved) {
    JsonObject json = new JsonObject();
    saved.forEach(json::addProperty);
    return robot.origin().isEmpty()
        ? saved
        : coordinates(robot.localAnywhere(Settings.ofJson("the trash", "place", json)));
  }

  /** The keys of a place. Only a built-in model can be sent to a heading. */
  public Stream<String> keys() {
    return Stream.concat(
        axes.stream(), Stream.of(HEADING).filter(unused -> robot.vehicle().derivesCost()));
  }

  private double number(String key, Value value) {
    double number = robot.constant(key, value);
    if (Math.abs(number) > FURTHEST && robot.origin().isEmpty()) {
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

  private static String stored(Map<String, Map<String, Double>> places, String name) {
    return Names.find(name, places.keySet())
        .orElseThrow(
            () ->
                new StoreException(
                    Kind.MISSING,
                    "there is no place called \"%s\"; %s"
                        .formatted(
                            name,
                            places.isEmpty()
                                ? "save one first"
                                : Spelling.suggest(name, places.keySet()))));
  }

  /** A file that cannot be looked at, or a link to one that is away, may still hold places. */
  private boolean exists() {
    return !Files.notExists(file, LinkOption.NOFOLLOW_LINKS);
  }

  /** Saves or removes the place of exactly this name. The one that was there goes to the trash. */
  private Change set(String name, Optional<Map<String, Double>> place) {
    Optional<Map<String, Double>> old = Optional.ofNullable(all().get(name));
    String text = edited(name, name, place);
    Runnable write = () -> DurableFile.write(file, text);
    Optional<Trash.Entry> trashed =
        old.map(each -> trash.keepPlace(name, file, robot.lasting(each), write));
    if (old.isEmpty() && place.isPresent()) {
      write.run();
    }
    copies.forEach(copy -> copy.set(name, place));
    return new Change(name, file, trashed);
  }

  private String edited(String name, String newName, Optional<Map<String, Double>> place) {
    String old = exists() ? TextFile.readSettings(file, 1) : PREFACE;
    return PlacesText.replacing(old, name, newName, place.map(robot::lasting))
        .orElseThrow(() -> tangled(name));
  }

  private StoreException tangled(String name) {
    return new StoreException(
        Kind.CONFLICT,
        file + ": \"" + name + "\" is not written in one piece; give it a table of its own");
  }
}
