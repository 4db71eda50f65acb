package sidestep.app.internal.world;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.settings.Columns;
import sidestep.app.internal.settings.CsvFile;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.terms.Units;
import sidestep.controller.internal.perception.world.Circle;

/**
 * The file that {@code [map] file} or {@code [sim] world} names: a ROS map, or a CSV of circles.
 */
public record WorldFile(Value setting, RobotTerms robot, Consumer<String> notes) {
  /** Opens nothing yet. */
  public WorldFile {
    if (robot.pose().position().size() < 2) {
      throw setting.error("has no states to apply to; add position = [\"x\", \"y\"] to [robot]");
    }
    if (setting.text().matches("(?is).*\\.(pgm|png)")) {
      throw setting.error("is only the picture; name the map.yaml that goes with it");
    }
  }

  /** Reads the {@code unknown} key of {@code [map]}. */
  public static boolean unknownIsFree(Table map) {
    return map.find("unknown")
        .map(v -> v.choice(List.of("blocked", "free")).equals("free"))
        .orElse(false);
  }

  /** Empty if it is a file of circles. */
  public Optional<RosMap> rosMap() {
    return Optional.of(setting.path()).filter(RosMap::isOne).map(RosMap::new);
  }

  /** For a file that is not a ROS map. */
  public List<Circle> circles() {
    List<Circle> circles = new ArrayList<>();
    CsvFile.read(
        setting.path(),
        new Columns(List.of("x", "y", "radius"), List.of(), List.of(), notes),
        row -> circles.add(circle(row, robot.units())));
    return circles;
  }

  List<Capsule> surfaces(boolean unknownIsFree) {
    return rosMap()
        .map(map -> MapSurfaces.of(map.cells(robot.robot().meter()), unknownIsFree))
        .orElseGet(() -> circles().stream().map(Capsule::disc).toList());
  }

  private static Circle circle(CsvFile.Row row, Units units) {
    return new Circle(
        units.read(Dimension.LENGTH, row.get("x")),
        units.read(Dimension.LENGTH, row.get("y")),
        units.positive(Dimension.LENGTH, row.get("radius")));
  }
}
