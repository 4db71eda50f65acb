package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import sidestep.app.internal.hardware.LidarTable;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.world.WorldFile;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.perception.costmap.LiveMap;
import sidestep.controller.internal.perception.matching.CircleMap;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.CircleDistances;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.Obstacle;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.TiledField;
import sidestep.controller.internal.perception.zone.Region;

/** Reads {@code [map]} and its file. */
final class MapTable {
  private static final int MOST_CIRCLE_NODES = 8_000_000;

  /** The circles' squares may cover the grid this many times over. */
  private static final double MOST_OVERLAP = 2e8;

  /** Spacings in the radius of the robot's smallest part. */
  private static final double FINENESS = 8;

  /** The least spacing of an open floor, in metres, which then reaches over 300 m each way. */
  private static final double FINEST_OPEN = 0.02;

  private MapTable() {}

  /** The fixed obstacles go into it too, so that a route leads round them. */
  static Optional<DistanceField> read(
      Table table, RobotTerms robot, List<Obstacle> obstacles, Consumer<String> notes) {
    if (table.allowing("file", "unknown", "walls").isEmpty()) {
      return Optional.empty();
    }
    Value file = table.require("file", "\"map.yaml\"");
    if (mayChange(table)) {
      return Optional.empty();
    }
    boolean unknownIsFree = WorldFile.unknownIsFree(table);
    WorldFile source = new WorldFile(file, robot, notes);
    List<Circle> circles =
        obstacles.stream()
            .flatMap(each -> each.pillar().stream())
            .collect(Collectors.toCollection(ArrayList::new));
    double part = robot.robot().footprint().discs().get(0).radius();
    Optional<RosMap> rosMap = source.rosMap();
    if (rosMap.isPresent()) {
      return Optional.of(
          rosMap.get().distances(robot.robot().meter(), part / FINENESS, unknownIsFree, circles));
    }
    circles.addAll(source.circles());
    return circles.isEmpty() ? Optional.empty() : Optional.of(field(circles, robot, file));
  }

  /**
   * Whether beams may clear the map's cells. It is then no more than where the robot's own begins.
   */
  private static boolean mayChange(Table table) {
    boolean mayChange =
        table
            .find("walls")
            .map(v -> v.choice(List.of("fixed", "may-change")).equals("may-change"))
            .orElse(false);
    if (mayChange && table.find("unknown").isPresent() && !WorldFile.unknownIsFree(table)) {
      throw table
          .require("unknown", "")
          .error(
              "cannot hold where walls may change, since the robot maps what it finds; remove it");
    }
    return mayChange;
  }

  /** Present if the robot has a lidar, and drives on a floor as a lidar needs. */
  static Optional<LiveMap> live(
      Table root, RobotTerms robot, Optional<DistanceField> map, List<Obstacle> obstacles) {
    Optional<Value> lidar = root.find("lidar");
    if (lidar.isEmpty() && mayChange(root.table("map"))) {
      throw root.table("map")
          .require("walls", "")
          .error("needs a lidar to see the changes with; add a [lidar] table, or remove it");
    }
    if (lidar.isEmpty() || !LidarTable.drivesOnAFloor(robot.vehicle())) {
      return Optional.empty();
    }
    Handling handling = robot.vehicle().handling(robot.vehicle().tolerance()).orElseThrow();
    double speed = handling.speed();
    double braking = handling.acceleration();
    Footprint body = robot.robot().footprint();
    if (map.isPresent() && RosMap.isOne(root.table("map").require("file", "").path())) {
      return Optional.of(LiveMap.within(map.get(), body, speed, braking));
    }
    if (map.isPresent()) {
      return Optional.of(LiveMap.amid(map.get(), body, speed, braking));
    }
    List<Circle> pillars = obstacles.stream().flatMap(each -> each.pillar().stream()).toList();
    if (!pillars.isEmpty()) {
      return Optional.of(LiveMap.amid(field(pillars, robot, lidar.get()), body, speed, braking));
    }
    Optional<Grid> file = cells(root.table("map"), robot).map(OccupancyMap::corners);
    return Optional.of(
        LiveMap.open(
            file.map(grid -> middle(grid, grid::worldX)).orElseGet(() -> start(root, "x", robot)),
            file.map(grid -> middle(grid, grid::worldY)).orElseGet(() -> start(root, "y", robot)),
            body,
            speed,
            braking));
  }

  /** The floor that zones lie on, for a robot with no lidar. Only a ROS map has an end. */
  static DistanceField forZones(
      Table root,
      RobotTerms robot,
      Optional<DistanceField> map,
      List<Obstacle> obstacles,
      Value cause) {
    if (map.isPresent() && RosMap.isOne(root.table("map").require("file", "").path())) {
      return map.get();
    }
    List<Circle> pillars = obstacles.stream().flatMap(each -> each.pillar().stream()).toList();
    double spacing =
        Math.max(FINEST_OPEN * robot.robot().meter(), robot.vehicle().radius() / FINENESS);
    return map.or(
            () ->
                Optional.of(pillars)
                    .filter(all -> !all.isEmpty())
                    .map(all -> field(all, robot, cause)))
        .<DistanceField>map(field -> TiledField.amid(field, Region.FAR))
        .orElseGet(
            () ->
                TiledField.open(
                    start(root, "x", robot), start(root, "y", robot), spacing, Region.FAR));
  }

  private static double middle(Grid grid, IntToDoubleFunction coordinate) {
    return coordinate.applyAsDouble(grid.node(grid.columns() / 2, grid.rows() / 2));
  }

  private static double start(Table root, String axis, RobotTerms robot) {
    return robot
        .local(root.table("start"))
        .find(axis)
        .map(v -> robot.units().read(Dimension.LENGTH, v))
        .orElse(0.0);
  }

  /** The map's cells, for a lidar to be matched to. It reads the file again. */
  static Optional<OccupancyMap> cells(Table table, RobotTerms robot) {
    Optional<Value> file = table.find("file");
    if (file.isEmpty()) {
      return Optional.empty();
    }
    WorldFile source = new WorldFile(file.get(), robot, toldAlready -> {});
    Optional<RosMap> rosMap = source.rosMap();
    if (rosMap.isPresent()) {
      return Optional.of(rosMap.get().cells(robot.robot().meter()));
    }
    List<Circle> circles = source.circles();
    return circles.isEmpty() ? Optional.empty() : Optional.of(CircleMap.of(circles));
  }

  private static DistanceField field(List<Circle> circles, RobotTerms robot, Value file) {
    double part = robot.robot().footprint().discs().get(0).radius();
    double size =
        part > 0 ? part : circles.stream().mapToDouble(Circle::radius).min().orElseThrow();
    Grid grid =
        CircleDistances.around(
            circles,
            4 * Math.max(size, robot.vehicle().radius()),
            size / FINENESS,
            MOST_CIRCLE_NODES);
    double covered =
        circles.stream()
            .mapToDouble(each -> 2 * each.radius() / grid.spacing())
            .map(side -> side * side)
            .sum();
    if (!(grid.spacing() <= 2 * size) || covered > MOST_OVERLAP) {
      throw file.error(
          "is too large for a robot of this size; check its units, or leave out the circles that"
              + " are far away");
    }
    return CircleDistances.on(grid, circles);
  }
}
