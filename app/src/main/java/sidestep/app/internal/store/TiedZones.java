package sidestep.app.internal.store;

import com.google.gson.JsonElement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.area.Polygons;
import sidestep.app.internal.perception.ScanResults;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.zone.Region;
import sidestep.controller.internal.perception.zone.Zone;

/** Moves the saved zones with the map when closing a loop bends that. Each moves as a whole. */
final class TiedZones {
  /** A zone whose middle moves by less than this, in metres and radians, is not written again. */
  private static final double SLIGHT = 0.005;

  /** A zone as its file had it, and how its middle is tied; null if it is to stay where it is. */
  private record Tie(JsonElement polygon, Transform middle, Mapper.@Nullable Anchor anchor) {}

  private final SavedZones zones;
  private final Map<String, Tie> ties = new HashMap<>();

  /** On a map that is {@code fresh}, the zones that are there already owe nothing to it. */
  TiedZones(SavedZones zones, boolean fresh) {
    this.zones = zones;
    if (fresh) {
      zones
          .all()
          .forEach(
              each ->
                  ties.put(each.zone().name(), new Tie(polygon(each), Transform.IDENTITY, null)));
    }
  }

  private static JsonElement polygon(SavedZones.Entry entry) {
    return entry.json().get("polygon");
  }

  /** Ties the zones that are new, and moves the others. Says whether any has moved. */
  boolean follow(ScanResults scans) {
    boolean moved = false;
    for (SavedZones.Entry entry : zones.all()) {
      Zone zone = entry.zone();
      Tie tie = ties.get(zone.name());
      if (tie == null || !tie.polygon.equals(polygon(entry))) {
        Region region = zone.region();
        Transform middle =
            new Transform(
                (region.lowest(0) + region.highest(0)) / 2,
                (region.lowest(1) + region.highest(1)) / 2,
                0);
        scans
            .withMap(map -> map.anchor(middle))
            .ifPresent(anchor -> ties.put(zone.name(), new Tie(polygon(entry), middle, anchor)));
      } else {
        moved |= move(entry, tie, scans);
      }
    }
    return moved;
  }

  private boolean move(SavedZones.Entry entry, Tie tie, ScanResults scans) {
    Mapper.Anchor anchor = tie.anchor;
    Transform middle =
        anchor == null ? tie.middle : scans.withMap(map -> map.locate(anchor)).orElse(tie.middle);
    if (middle.distance(tie.middle) < SLIGHT
        && Math.abs(tie.middle.to(middle).heading()) < SLIGHT) {
      return false;
    }
    Zone zone = entry.zone();
    double[] ring =
        Polygons.corners(zone.region()).get(0).stream()
            .map(
                corner ->
                    middle.then(tie.middle.to(new Transform(corner.get(0), corner.get(1), 0))))
            .flatMapToDouble(corner -> DoubleStream.of(corner.x(), corner.y()))
            .map(value -> Double.parseDouble(PlacesText.plain(value)))
            .toArray();
    zones.rewrite(
        new SavedZones.Entry(
            new Zone(zone.name(), zone.kind(), new Region(List.of(ring), false), zone.speed()),
            entry.enabled()));
    ties.put(zone.name(), new Tie(polygon(zones.get(zone.name())), middle, anchor));
    return true;
  }
}
