package sidestep.app.internal.terms;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Outline;

/** Reads the shape of a wheeled robot: a disc, a rectangle or a polygon. */
public final class FootprintKeys {
  /** Those beside {@code radius}. */
  public static final List<String> NAMES = List.of("length", "width", "rear_overhang", "footprint");

  private static final int MAX_CORNERS = 64;
  private static final double LARGEST = 20;

  private FootprintKeys() {}

  /** With none of the keys, it is a disc of the usual radius. */
  public static Footprint read(Table table, double usualRadius) {
    Optional<Value> rectangle =
        Stream.of("length", "width", "rear_overhang")
            .flatMap(key -> table.find(key).stream())
            .findFirst();
    List<Value> shapes =
        Stream.of(table.find("radius"), rectangle, table.find("footprint"))
            .flatMap(Optional::stream)
            .toList();
    if (shapes.size() > 1) {
      throw shapes
          .get(1)
          .error(
              "gives the body a second shape beside "
                  + shapes.get(0).key()
                  + "; keep a radius, a length and width, or a footprint");
    }
    if (rectangle.isPresent()) {
      double length =
          table.require("length", "\"60 cm\"").plausible(Dimension.LENGTH, 0.01, LARGEST);
      double width =
          table.require("width", "\"40 cm\"").plausible(Dimension.LENGTH, length / 20, 20 * length);
      return Outline.rectangle(
              length, width, table.number("rear_overhang", Dimension.LENGTH, 0, length, length / 2))
          .footprint();
    }
    return table
        .find("footprint")
        .map(value -> polygon(value).footprint())
        .orElseGet(
            () ->
                Footprint.round(
                    PoseStates.PLANAR.position(), RobotKeys.radius(table, usualRadius)));
  }

  private static Outline polygon(Value value) {
    List<Outline.Corner> corners = new ArrayList<>();
    for (Value each : value.list()) {
      List<Double> xy =
          each.list(2, "[x, y], with x ahead and y to the left").stream()
              .map(v -> v.plausible(Dimension.LENGTH, -LARGEST, LARGEST))
              .toList();
      corners.add(new Outline.Corner(xy.get(0) + 0.0, xy.get(1) + 0.0));
    }
    // Many tools repeat the first corner at the end.
    List<Outline.Corner> distinct = corners.stream().distinct().toList();
    if (distinct.size() < 3 || distinct.size() > MAX_CORNERS) {
      throw value.error(
          "has " + distinct.size() + " corners; give 3 to " + MAX_CORNERS + ", each as [x, y]");
    }
    Outline outline = new Outline(distinct);
    if (outline.crossesItself()
        || !(outline.area() > 1e-3 * outline.length() * outline.length())
        || outline.length() < 0.01) {
      throw value.error(
          "crosses itself or has no area; list the corners in their order round the body");
    }
    return outline;
  }
}
