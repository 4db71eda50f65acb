package sidestep.bench.faults;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import sidestep.bench.draws.Draws;
import sidestep.bench.faults.site.Clutter;
import sidestep.bench.faults.site.Outline;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A goal from a millimetre to twenty metres from the origin, with things in the way of most.
 *
 * @param seconds about how long the robot will be on its way, if it is left to finish
 * @param notFiniteFrom the time at which one of its expressions stops being a number; infinite if
 *     none does
 */
record RandomTask(List<String> settings, Clutter clutter, double seconds, double notFiniteFrom) {
  /** What is written into the expression that stops being a number, for the reason to repeat. */
  static final String CULPRIT = "sqrt(";

  /** The shares of the way that wheels, and a car with no encoders, may reckon wrongly by. */
  private static final double DRIFT = 0.03;

  private static final double CAR_DRIFT = 0.15;

  /** Map files go into the folder. */
  static RandomTask draw(Draws draws, RandomRobot robot, Path folder) throws IOException {
    return new Builder(draws, robot).build(folder);
  }

  /** The walls and things of a task with a lidar, which need no files. */
  static Clutter room(Draws draws, RandomRobot robot) {
    return new Builder(draws, robot).furnish().truth();
  }

  /**
   * A room as its map shows it, and the things in it that no map shows.
   *
   * @param cell of the map
   */
  private record Room(Clutter mapped, double cell, List<Clutter.Disc> hidden) {
    /** A mapper marks the cell that a surface passes through, so that lies inside the cell. */
    Clutter truth() {
      List<Clutter.Box> boxes = mapped.boxes().stream().map(box -> box.inset(cell / 2)).toList();
      return new Clutter(hidden, boxes, mapped.room());
    }
  }

  private static final class Builder {
    private final Draws draws;
    private final RandomRobot robot;
    private final List<String> settings = new ArrayList<>();
    private final double size;
    private final double distance;
    private final double goalX;
    private final double goalY;

    /** How far the robot can get in a run. */
    private final double range;

    /** What a careful owner would keep clear, if the pose is only reckoned. */
    private final double clearance;

    Builder(Draws draws, RandomRobot robot) {
      this.draws = draws;
      this.robot = robot;
      size = robot.outline().reach();
      distance =
          draws.chance(robot.has(Trait.LIDAR) ? 0.05 : 0.3)
              ? draws.logUniform(0.001, 2 * size)
              : draws.logUniform(3 * size, Math.min(robot.has(Trait.LIDAR) ? 6 : 20, 40 * size));
      double bearing = draws.uniform(-Math.PI, Math.PI) * (draws.chance(0.5) ? 1 : 0.25);
      goalX = Draws.rounded(distance * Math.cos(bearing));
      goalY = Draws.rounded(distance * Math.sin(bearing));
      range = Math.min(distance + size, robot.topSpeed() * Trial.LONGEST_SECONDS);
      double drift = (robot.has(Trait.CAR) ? CAR_DRIFT : DRIFT) * (size + range);
      clearance = robot.has(Trait.DEVICES) && !robot.has(Trait.LIDAR) ? drift : 0;
    }

    RandomTask build(Path folder) throws IOException {
      boolean sees = robot.has(Trait.LIDAR);
      double notFiniteFrom =
          !sees && draws.chance(0.08) ? draws.uniform(0.2, 5) : Double.POSITIVE_INFINITY;
      addGoal();
      List<String> obstacles = new ArrayList<>();
      Clutter clutter =
          sees ? addRoom(folder) : draws.chance(0.2) ? Clutter.NONE : addClutter(folder, obstacles);
      if (Double.isFinite(notFiniteFrom)) {
        double far = 100 * robot.perMeter();
        obstacles.add(
            "{x='" + far + " + " + CULPRIT + notFiniteFrom + " - t)', y=" + far + ", radius=1}");
      }
      settings.add("obstacle=[" + String.join(", ", obstacles) + "]");
      if (clearance > 0) {
        settings.add("avoidance.clearance=" + Draws.rounded(clearance * robot.perMeter()));
      }
      // With no weight, nothing but the braking check keeps the robot off.
      if (draws.chance(0.5)) {
        settings.add("avoidance.weight=0");
      }
      return new RandomTask(settings, clutter, 1 + distance / robot.topSpeed(), notFiniteFrom);
    }

    private void addGoal() {
      double x = goalX * robot.perMeter();
      double y = goalY * robot.perMeter();
      double tolerance = Draws.rounded(Math.min(distance / 3, size / 10) * robot.perMeter());
      if (robot.has(Trait.OWN_EQUATIONS)) {
        String away = "hypot(x - (" + x + "), y - (" + y + ")";
        settings.add("cost.running=" + away + ", " + tolerance + ")");
        settings.add("arrival.when=" + away + ") < " + tolerance);
        return;
      }
      String heading = draws.chance(0.7) ? ", heading=" + draws.uniform(-3, 3) : "";
      String depth = robot.has(Trait.SUBMARINE) ? ", z=0" : "";
      settings.add("goal={x=" + x + ", y=" + y + depth + heading + "}");
      settings.add("arrival.position=" + tolerance);
      double spread = Draws.rounded(Math.min(distance / 3, size));
      // A car's manoeuvres are searched from its [start].
      double turn = robot.has(Trait.CAR) ? 0.3 : 3.14;
      settings.add(
          String.format(
              Locale.ROOT,
              "trials={x=[-%1$s, %1$s], y=[-%1$s, %1$s], heading=[-%2$s, %2$s]}",
              spread,
              turn));
    }

    private Clutter addClutter(Path folder, List<String> obstacles) throws IOException {
      boolean isRound = robot.outline().isRound();
      if (isRound && draws.chance(0.35)) {
        double cell = Draws.rounded(size * draws.logUniform(0.1, 0.5));
        Clutter walls = walls(cell, 0);
        settings.add("map.file=" + walls.writeRosMap(folder, cell));
        return walls;
      }
      boolean inMap = draws.chance(0.4);
      Clutter discs =
          new Clutter(
              scatter(
                  inMap ? 12 : 5,
                  (x, y) -> new Clutter.Disc(x, y, Draws.rounded(size * draws.logUniform(0.03, 2))),
                  Clutter::of),
              List.of(),
              Optional.empty());
      if (inMap && !discs.discs().isEmpty()) {
        settings.add("map.file=" + discs.writeCircles(folder));
      } else {
        obstacles.addAll(discs.obstacleTables(robot.perMeter()));
      }
      return discs;
    }

    private Clutter addRoom(Path folder) {
      Room room = furnish();
      Path map = room.mapped().writeRosMap(folder, room.cell());
      settings.add((robot.has(Trait.MAP_OF_THE_ROOM) ? "map.file=" : "sim.world=") + map);
      Clutter truth = room.truth();
      settings.add("sim.obstacle=[" + String.join(", ", truth.obstacleTables(1)) + "]");
      if (draws.chance(0.3)) {
        double low = Draws.rounded(Math.min(0, goalY) - size * draws.uniform(2, 3));
        double high = Draws.rounded(Math.max(0, goalY) + size * draws.uniform(2, 3));
        settings.add("safety.fence.y=[" + low + ", " + high + "]");
      }
      return truth;
    }

    /** The hidden things are from a table's leg to a crate, and many stand behind a wall. */
    private Room furnish() {
      double cell = draws.among(List.of(0.025, 0.05));
      Clutter inner = walls(cell, draws.uniform(0, 1));
      // The true walls lie half a cell further in, and must be left with some thickness.
      List<Clutter.Box> boxes = new ArrayList<>();
      inner.boxes().forEach(box -> boxes.add(box.grown(cell)));
      Clutter.Box floor = inner.room().orElseThrow();
      boxes.addAll(floor.walls(2 * cell));
      boxes.addAll(scatter(6, (x, y) -> cupboard(floor, cell), Clutter::of));
      return new Room(
          new Clutter(List.of(), boxes, inner.room()),
          cell,
          scatter(5, (x, y) -> new Clutter.Disc(x, y, draws.logUniform(0.02, 0.3)), Clutter::of));
    }

    /** It stands against one of the walls, so that the room looks different from either end. */
    private Clutter.Box cupboard(Clutter.Box floor, double cell) {
      Clutter.Box strip =
          draws.among(floor.walls(cell * Math.rint(draws.uniform(0.3, 0.8) / cell)));
      double wide = cell * Math.rint(draws.uniform(0.8, 2) / cell);
      double left = cell * Math.rint(draws.uniform(floor.left(), floor.right()) / cell);
      double bottom = cell * Math.rint(draws.uniform(floor.bottom(), floor.top()) / cell);
      left = Math.max(strip.left(), Math.min(left, strip.right() - wide));
      bottom = Math.max(strip.bottom(), Math.min(bottom, strip.top() - wide));
      return new Clutter.Box(
          left, bottom, Math.min(strip.right(), left + wide), Math.min(strip.top(), bottom + wide));
    }

    /** Posts, and walls that may be a single cell thick. */
    private Clutter walls(double cell, double beyond) {
      DoubleUnaryOperator snapped = length -> cell * Math.rint(length / cell);
      BiFunction<Double, Double, Clutter.Box> wall =
          (x, y) -> {
            double thick = cell * draws.among(List.of(1, 1, 2, 4));
            double length = cell + snapped.applyAsDouble(size * draws.logUniform(0.1, 6));
            boolean upright = draws.chance(0.5);
            double left = snapped.applyAsDouble(x - (upright ? 0 : length / 2));
            double bottom = snapped.applyAsDouble(y - (upright ? length / 2 : 0));
            return new Clutter.Box(
                left,
                bottom,
                left + (upright ? thick : length),
                bottom + (upright ? length : thick));
          };
      double border = beyond + 2 * clearance + size * draws.uniform(3, 6);
      return new Clutter(
          List.of(),
          scatter(8, wall, Clutter::of),
          Optional.of(
              new Clutter.Box(
                  snapped.applyAsDouble(Math.min(0, goalX) - border),
                  snapped.applyAsDouble(Math.min(0, goalY) - border),
                  snapped.applyAsDouble(Math.max(0, goalX) + border),
                  snapped.applyAsDouble(Math.max(0, goalY) + border))));
    }

    /** Things beside and on the part of the way that a run covers, clear of the starts and goal. */
    private <T> List<T> scatter(
        int count, BiFunction<Double, Double, T> thing, Function<T, Clutter> alone) {
      // A robot with a lidar takes the floor just round its start to be free.
      double startRoom =
          Math.min(distance / 3, size) * Math.sqrt(2)
              + (robot.has(Trait.LIDAR) ? 0.4 * size + 0.1 : 0);
      Outline any = Outline.round(1.1 * size + 1.5 * clearance);
      List<T> things = new ArrayList<>();
      for (int tries = 0; tries < 20 * count && things.size() < count; tries++) {
        double along = draws.uniform(-2 * size, range + 2 * size) / distance;
        double across = draws.uniform(-4, 4) * draws.uniform(0, 1) * size / distance;
        T candidate =
            thing.apply(
                Draws.rounded(along * goalX - across * goalY),
                Draws.rounded(along * goalY + across * goalX));
        Clutter one = alone.apply(candidate);
        if (one.gap(any, new Transform(0, 0, 0)) > startRoom
            && one.gap(any, new Transform(goalX, goalY, 0)) > 0) {
          things.add(candidate);
        }
      }
      return things;
    }
  }
}
