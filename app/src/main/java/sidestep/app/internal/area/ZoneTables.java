package sidestep.app.internal.area;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.perception.zone.Region;
import sidestep.controller.internal.perception.zone.Zone;
import sidestep.controller.internal.perception.zone.Zones;

/** Reads {@code [[zone]]} and {@code [mask]}, and joins zones into the region that they forbid. */
public final class ZoneTables {
  private static final List<String> KEYS =
      List.of("kind", "polygon", "file", "speed", "name", "enabled");

  /** The keys of a zone that is drawn on the page or saved, which cannot name a file. */
  public static final List<String> DRAWN_KEYS =
      KEYS.stream().filter(key -> !key.equals("file")).toList();

  private static final int MOST = 200;

  private ZoneTables() {}

  /** Those of the files that are switched on. */
  public static Zones read(Table root, RobotTerms robot) {
    List<Zone> all = new ArrayList<>(Masks.read(root.table("mask"), robot));
    for (Table table : root.tables("zone", MOST, "paint them into a [mask]")) {
      Zone zone = zone(table, robot);
      if (isEnabled(table)) {
        all.add(zone);
      }
    }
    return joined(all);
  }

  public static boolean isEnabled(Table zone) {
    return zone.find("enabled").map(Value::flag).orElse(true);
  }

  public static Zone zone(Table table, RobotTerms robot) {
    table.allowing(KEYS);
    Map<String, Zone.Kind> kinds = new LinkedHashMap<>();
    Stream.of(Zone.Kind.values()).forEach(kind -> kinds.put(kind.word(), kind));
    Zone.Kind kind = table.require("kind", "\"keep-out\"").choice(kinds);
    String name = table.find("name").map(v -> v.text().replaceAll("\\p{Cntrl}", " ")).orElse("");
    requireFit(table, kind, robot);
    if (kind != Zone.Kind.SLOW && table.find("speed").isPresent()) {
      throw table
          .require("speed", "")
          .error("is for a zone of kind = \"slow\"; remove one of the two");
    }
    return new Zone(
        name,
        kind,
        Polygons.read(
            table,
            robot,
            name.isEmpty() ? "" : " in the zone \"" + name + "\"",
            kind == Zone.Kind.KEEP_OUT,
            kind == Zone.Kind.KEEP_IN),
        kind == Zone.Kind.SLOW
            ? speed(table.require("speed", "\"0.1 m/s\""), robot)
            : Double.POSITIVE_INFINITY);
  }

  static double speed(Value value, RobotTerms robot) {
    value.plausible(Dimension.SPEED, 0.01, 1e6);
    return robot.units().read(Dimension.SPEED, value);
  }

  static void requireFit(Table table, Zone.Kind kind, RobotTerms robot) {
    if (robot.pose().position().size() < 2) {
      throw table.error("has no states to apply to; add position = [\"x\", \"y\"] to [robot]");
    } else if (kind == Zone.Kind.SLOW && robot.vehicle().brake().isEmpty()) {
      throw table.error(
          "is slow, and it is not known how these equations brake; write the limit under"
              + " [constraints]");
    }
  }

  public static Zones joined(List<Zone> all) {
    if (all.isEmpty()) {
      return Zones.NONE;
    }
    Geometry out = union(all, Zone.Kind.KEEP_OUT);
    Geometry in = union(all, Zone.Kind.KEEP_IN);
    return new Zones(
        List.copyOf(all),
        in.isEmpty()
            ? Polygons.region(out, false)
            : Polygons.region(OverlayNGRobust.overlay(in, out, OverlayNG.DIFFERENCE), true),
        Region.NOWHERE);
  }

  private static Geometry union(List<Zone> all, Zone.Kind kind) {
    List<Geometry> shapes =
        all.stream()
            .filter(zone -> zone.kind() == kind)
            .map(zone -> Polygons.shape(zone.region()))
            .toList();
    return shapes.isEmpty() ? Polygons.SHAPES.createPolygon() : OverlayNGRobust.union(shapes);
  }

  /** A zone that is one polygon, with the keys of its table. */
  public static JsonObject json(Zone zone) {
    JsonObject json = new JsonObject();
    json.addProperty("name", zone.name());
    json.addProperty("kind", zone.kind().word());
    JsonArray polygon = new JsonArray();
    for (List<Double> corner : Polygons.corners(zone.region()).get(0)) {
      JsonArray pair = new JsonArray();
      corner.forEach(pair::add);
      polygon.add(pair);
    }
    json.add("polygon", polygon);
    if (zone.kind() == Zone.Kind.SLOW) {
      json.addProperty("speed", zone.speed());
    }
    return json;
  }
}
