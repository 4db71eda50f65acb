package sidestep.app.internal.store;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import sidestep.app.internal.area.Polygons;
import sidestep.app.internal.area.ZoneTables;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.TomlText;
import sidestep.app.internal.store.disk.DurableFile;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.perception.zone.Zone;

/**
 * The zones that have been drawn on one map. People may edit their files, so each use reads them.
 */
public record SavedZones(Shelf shelf, RobotTerms robot) {
  /** One zone, which is named as its file is. */
  public record Entry(Zone zone, boolean enabled) {
    /** With the keys of its table. */
    public JsonObject json() {
      JsonObject json = ZoneTables.json(zone);
      json.addProperty("enabled", enabled);
      return json;
    }
  }

  public List<Entry> all() {
    List<Entry> here = new ArrayList<>();
    for (String name : shelf.names()) {
      Table root = load(name);
      if (isHere(root)) {
        here.add(entry(name, root));
      }
    }
    return List.copyOf(here);
  }

  /** Without those that were drawn outdoors at another site. */
  List<String> names() {
    return shelf.names().stream()
        .filter(name -> robot.origin().isEmpty() || mayBeHere(name))
        .toList();
  }

  private boolean mayBeHere(String name) {
    try {
      return isHere(Settings.load(List.of(shelf.file(name)), List.of()));
    } catch (BadInput saidWhenItIsRead) {
      return true;
    }
  }

  private boolean isHere(Table root) {
    try {
      return robot.origin().stream()
          .allMatch(origin -> firstCorners(root).allMatch(origin::isNear));
    } catch (BadInput saidWhenItIsRead) {
      return true;
    }
  }

  private static Stream<Geodetic> firstCorners(Table root) {
    return root.tables("zone").stream()
        .flatMap(zone -> zone.require("polygon", "").list().stream().limit(1))
        .filter(corner -> !corner.isList())
        .flatMap(corner -> Geodetic.in(corner.table()).stream());
  }

  public Entry get(String name) {
    return entry(name, load(name));
  }

  private Table load(String name) {
    Path file = shelf.file(name);
    try {
      return Settings.load(List.of(file), List.of());
    } catch (BadInput e) {
      throw unreadable(e);
    }
  }

  private Entry entry(String name, Table root) {
    try {
      List<Table> tables = root.allowing("zone").tables("zone", 1, "give each a file of its own");
      if (tables.isEmpty()) {
        throw root.error("has no [[zone]]; delete the file if the zone is to go");
      }
      Zone zone = ZoneTables.zone(tables.get(0).allowing(ZoneTables.DRAWN_KEYS), robot);
      return new Entry(
          new Zone(shelf.stored(name), zone.kind(), zone.region(), zone.speed()),
          ZoneTables.isEnabled(tables.get(0)));
    } catch (BadInput e) {
      throw unreadable(e);
    }
  }

  private static StoreException unreadable(BadInput why) {
    return new StoreException(
        StoreException.Kind.CONFLICT, "a saved zone cannot be read: " + why.getMessage());
  }

  public Change put(Entry entry, boolean replace) {
    return shelf.write(entry.zone.name(), replace, text(entry));
  }

  /** For the same zone, switched or moved, so nothing goes to the trash. */
  public Change rewrite(Entry entry) {
    Path file = shelf.file(entry.zone.name());
    DurableFile.write(file, text(entry));
    return new Change(entry.zone.name(), file, Optional.empty());
  }

  private String text(Entry entry) {
    JsonObject json = entry.json();
    if (robot.origin().isPresent()) {
      json.add(
          "polygon",
          Json.tree(
              Polygons.corners(entry.zone.region()).get(0).stream()
                  .map(at -> robot.lasting(Map.of("x", at.get(0), "y", at.get(1))))
                  .toList()));
    }
    return TomlText.ofList("zone", List.of(Settings.ofJson("request", "zone", json)));
  }
}
