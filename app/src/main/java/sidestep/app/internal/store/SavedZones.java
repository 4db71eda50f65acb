package sidestep.app.internal.store;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    return names().stream().map(this::get).toList();
  }

  /** Without those that were drawn outdoors at another site. */
  List<String> names() {
    return shelf.names().stream()
        .filter(name -> robot.origin().map(origin -> isAt(origin, name)).orElse(true))
        .toList();
  }

  private boolean isAt(Geodetic origin, String name) {
    try {
      return Settings.load(List.of(shelf.file(name)), List.of()).tables("zone").stream()
          .flatMap(zone -> zone.require("polygon", "").list().stream().limit(1))
          .filter(corner -> !corner.isList())
          .flatMap(corner -> Geodetic.in(corner.table()).stream())
          .allMatch(origin::isNear);
    } catch (BadInput saidWhenItIsRead) {
      return true;
    }
  }

  public Entry get(String name) {
    Path file = shelf.file(name);
    try {
      Table root = Settings.load(List.of(file), List.of()).allowing("zone");
      List<Table> tables = root.tables("zone", 1, "give each a file of its own");
      if (tables.isEmpty()) {
        throw root.error("has no [[zone]]; delete the file if the zone is to go");
      }
      Zone zone =
          ZoneTables.zone(
              tables.get(0).allowing("kind", "polygon", "speed", "name", "enabled"), robot);
      return new Entry(
          new Zone(shelf.stored(name), zone.kind(), zone.region(), zone.speed()),
          ZoneTables.isEnabled(tables.get(0)));
    } catch (BadInput e) {
      throw new StoreException(
          StoreException.Kind.CONFLICT, "a saved zone cannot be read: " + e.getMessage());
    }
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
