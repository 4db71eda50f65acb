package sidestep.app.internal.area;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.zone.Region;
import sidestep.controller.internal.perception.zone.Zone;

/** Reads Nav2's keep-out and speed masks as zones. */
final class Masks {
  private static final int FULL = 100;

  /** A picture with more runs of cells than this is a photograph or noise, and no mask. */
  private static final int MOST_RUNS = 20_000;

  private Masks() {}

  static List<Zone> read(Table masks, RobotTerms robot) {
    masks.allowing("keep_out", "speed");
    List<Zone> zones = new ArrayList<>();
    Table out = masks.table("keep_out").allowing("file");
    if (!out.isEmpty()) {
      ZoneTables.requireFit(out, Zone.Kind.KEEP_OUT, robot);
      // Nav2 takes a lower value as a cost, and so for floor that may be crossed.
      regions(out, robot, value -> value == FULL)
          .forEach(
              (value, region) ->
                  zones.add(
                      new Zone("mask", Zone.Kind.KEEP_OUT, region, Double.POSITIVE_INFINITY)));
    }
    Table slow = masks.table("speed").allowing("file", "base", "multiplier", "speed");
    if (!slow.isEmpty()) {
      ZoneTables.requireFit(slow, Zone.Kind.SLOW, robot);
      double base = slow.number("base", Dimension.NUMBER, -1e4, 1e4, FULL);
      double multiplier = slow.number("multiplier", Dimension.NUMBER, -1e4, 1e4, -1);
      double whole =
          slow.find("speed")
              .map(v -> ZoneTables.speed(v, robot))
              .orElse(robot.vehicle().topSpeed());
      // To Nav2, a value of 0 and a limit of 0 both mean no limit.
      regions(slow, robot, value -> value > 0 && base + multiplier * value > 0)
          .forEach(
              (value, region) ->
                  zones.add(
                      new Zone(
                          "mask",
                          Zone.Kind.SLOW,
                          region,
                          whole * (base + multiplier * value) / FULL)));
    }
    return zones;
  }

  /** The cells of each value that counts. */
  private static Map<Integer, Region> regions(Table table, RobotTerms robot, IntPredicate counts) {
    Value file = table.require("file", "\"mask.yaml\"");
    RosMap.Values mask = new RosMap(file.path()).values(robot.robot().meter());
    Grid grid = mask.corners();
    Map<Integer, List<Geometry>> runs = new TreeMap<>();
    int count = 0;
    for (int row = 0; row + 1 < grid.rows(); row++) {
      for (int first = 0, column = 1; column < grid.columns(); column++) {
        int value = mask.at(first, row);
        if (column + 1 == grid.columns() || mask.at(column, row) != value) {
          if (counts.test(value)) {
            count++;
            runs.computeIfAbsent(value, unused -> new ArrayList<>())
                .add(Polygons.SHAPES.toGeometry(new Envelope(first, column, row, row + 1)));
          }
          first = column;
        }
      }
      if (count > MOST_RUNS) {
        throw file.error(
            "is too speckled for a mask; paint its zones in plain shades, with no dithering");
      }
    }
    double cos = grid.spacing() * grid.cos();
    double sin = grid.spacing() * grid.sin();
    AffineTransformation placing =
        new AffineTransformation(cos, -sin, grid.x(), sin, cos, grid.y());
    Map<Integer, Region> regions = new TreeMap<>();
    runs.forEach(
        (value, cells) ->
            regions.put(
                value,
                Polygons.region(
                    placing.transform(
                        DouglasPeuckerSimplifier.simplify(OverlayNGRobust.union(cells), 0)),
                    false)));
    return regions;
  }
}
