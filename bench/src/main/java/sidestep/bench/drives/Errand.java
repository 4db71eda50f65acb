package sidestep.bench.drives;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bench.draws.Draws;
import sidestep.bench.example.Checkout;
import sidestep.bridge.internal.emulation.Body.Motion;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.perception.estimate.Doubt;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * A Roomba's trip across a map by its lidar, through the real drivers. One of its wheels is too
 * small, it is put down a little off its start, and boxes that are not on the map stand on its way.
 *
 * @param file the task, which goes with examples/roomba.toml
 * @param lows the things under its lidar's beam
 */
record Errand(Path file, Pose goal, List<Circle> lows) {
  private static final Body ROOMBA = Body.twoWheeler(0.235, 0.17, 0.3, 0.8, 1);
  private static final int BOXES = 3;
  private static final double WHEEL_ERROR = -0.03;

  /** The boxes leave a way that is this much wider than the robot on each side. */
  private static final double LEFT_FREE = 0.07;

  /**
   * What the lidar cannot see leaves this much more room, as the robot can only guess at its size.
   */
  private static final double UNSEEN_FREE = 0.2;

  /** How often the robot may hit one low thing. */
  static final int MOST_HITS = 3;

  private static final int TRIES = 30;
  private static final long COAST_NANOS = 1_000_000_000;

  /**
   * How it ended, by the true body.
   *
   * @param contacts with anything but the low things; a fall is one
   * @param hits the most that one low thing took
   */
  record Ending(
      Result result, int contacts, int hits, double leastGap, double meters, double degrees) {
    boolean arrived() {
      return result.outcome() == Outcome.ARRIVED;
    }

    boolean isGood() {
      return arrived() && contacts == 0 && hits <= MOST_HITS;
    }

    boolean isExact() {
      return arrived() && meters <= 0.02 && degrees <= 2;
    }
  }

  /**
   * Unless {@code mapped}, the robot is given no map. With {@code unseen}, a cliff and two low
   * things lie on its way too. The files are written into a folder.
   */
  static Errand draw(Floor floor, boolean mapped, boolean unseen, Draws draws, Path folder)
      throws IOException {
    while (true) {
      List<Pose> ends = Trip.across(Trip.Kind.ROOMS, ROOMBA, floor, draws).stops();
      Path file = folder.resolve("errand.toml");
      String places = table("start", ends.get(0)) + table("goal", ends.get(1));
      String map = "[map]\nfile = '" + floor.file().toAbsolutePath() + "'\n";
      List<Pose> way = way(Files.writeString(file, places + map));
      for (int attempt = 0; attempt < TRIES; attempt++) {
        Path world = folder.resolve("world.yaml");
        OccupancyMap boxed = withBoxes(new RosMap(floor.file()).cells(1), way, draws);
        List<Circle> discs =
            unseen
                ? List.of(
                    onWay(way, draws.uniform(0.15, 0.35), draws),
                    onWay(way, draws.uniform(0.03, 0.15), draws),
                    onWay(way, draws.uniform(0.03, 0.15), draws))
                : List.of();
        RosMapWriter.write(withRoomRound(discs, boxed), world);
        double shortest =
            new Floor(world).shortest(ends.get(0), ends.get(1), ROOMBA.radius() + LEFT_FREE);
        if (Double.isFinite(shortest)) {
          RosMapWriter.write(boxed, world);
          String truth = truth(ends.get(0), mapped, draws) + tables(discs);
          return new Errand(
              Files.writeString(file, places + (mapped ? map : "") + truth),
              ends.get(1),
              discs.stream().skip(1).toList());
        }
      }
    }
  }

  private static Circle onWay(List<Pose> way, double radius, Draws draws) {
    Pose centre =
        draws.among(way).facing(draws.uniform(-Math.PI, Math.PI)).ahead(draws.uniform(0, 0.2));
    return new Circle(centre.x(), centre.y(), radius);
  }

  private static OccupancyMap withRoomRound(List<Circle> discs, OccupancyMap map) {
    Grid grid = map.corners();
    BitSet occupied = (BitSet) map.occupied().clone();
    IntStream.range(0, grid.size())
        .filter(
            node ->
                discs.stream()
                    .anyMatch(
                        each -> each.distance(grid.worldX(node), grid.worldY(node)) < UNSEEN_FREE))
        .forEach(occupied::set);
    return new OccupancyMap(grid, occupied, map.unknown());
  }

  /** The first is a cliff. */
  private static String tables(List<Circle> discs) {
    return IntStream.range(0, discs.size())
        .mapToObj(
            i ->
                String.format(
                    Locale.ROOT,
                    "[[sim.obstacle]]%nx = %.4f%ny = %.4f%nradius = %.4f%n%s = true%n",
                    discs.get(i).x(),
                    discs.get(i).y(),
                    discs.get(i).radius(),
                    i == 0 ? "cliff" : "low"))
        .collect(Collectors.joining());
  }

  private static String table(String name, Pose at) {
    return String.format(
        Locale.ROOT,
        "[%s]%nx = %.4f%ny = %.4f%nheading = %.4f%n",
        name,
        at.x(),
        at.y(),
        at.heading());
  }

  /** With no map the start defines the frame, so it must be exact. */
  private static String truth(Pose start, boolean mapped, Draws draws) {
    double off = mapped ? 1 : 0;
    Pose told =
        new Pose(
            start.x() + off * draws.uniform(-0.03, 0.03),
            start.y() + off * draws.uniform(-0.03, 0.03),
            0,
            start.heading() + off * draws.uniform(-0.2, 0.2));
    return String.format(
            Locale.ROOT,
            "[lidar]%ntype = 'ld06'%nport = '/dev/ttyUSB1'%n[arrival]%ntimeout = 400%n"
                + "[sim]%nworld = 'world.yaml'%nseed = %d%n%s_wheel_error = %s%n",
            (int) draws.uniform(1, 1e6),
            draws.chance(0.5) ? "left" : "right",
            WHEEL_ERROR)
        + table("sim.start", told);
  }

  private static Scenario load(Path task) {
    return Scenario.load(List.of(Checkout.example("roomba.toml"), task), List.of());
  }

  /** The path that the robot would take if the map were all. */
  private static List<Pose> way(Path task) {
    Scenario scenario = load(task);
    double[] start = scenario.starts().single();
    return scenario
        .course()
        .planner()
        .from(start, Doubt.NONE)
        .line(new Pose(start[0], start[1], 0, start[2]));
  }

  private static OccupancyMap withBoxes(OccupancyMap map, List<Pose> way, Draws draws) {
    Grid grid = map.corners();
    BitSet occupied = (BitSet) map.occupied().clone();
    List<Pose> clear = new ArrayList<>(way);
    clear.removeIf(at -> at.distance(way.get(0)) < 1 || at.distance(way.get(way.size() - 1)) < 1);
    for (int box = 0; box < BOXES; box++) {
      // A short way has no room for boxes, and they then stand round its goal.
      Pose centre =
          (clear.isEmpty() ? way.get(way.size() - 1) : draws.among(clear))
              .facing(draws.uniform(-Math.PI, Math.PI))
              .ahead(clear.isEmpty() ? 1 : draws.uniform(0, 0.3));
      double length = draws.uniform(0.2, 0.6);
      double width = draws.uniform(0.2, 0.5);
      for (double along = -length / 2; along < length / 2; along += grid.spacing() / 2) {
        for (double across = -width / 2; across < width / 2; across += grid.spacing() / 2) {
          Pose at = centre.ahead(along).facing(centre.heading() + Math.PI / 2).ahead(across);
          occupied.set(
              grid.node((int) grid.column(at.x(), at.y()), (int) grid.row(at.x(), at.y())));
        }
      }
    }
    BitSet unknown = (BitSet) map.unknown().clone();
    unknown.andNot(occupied);
    return new OccupancyMap(grid, occupied, unknown);
  }

  private int touched(EmulatedRobot robot) {
    Vec at = robot.body().motion().position();
    return IntStream.range(0, lows.size())
        .filter(
            i ->
                !robot.surroundings().hasFallen()
                    && lows.get(i).distance(at.x(), at.y()) < ROOMBA.radius() + 0.01)
        .findFirst()
        .orElse(lows.size());
  }

  /** Runs it in simulated time. */
  Ending run() {
    Scenario scenario = load(file);
    Mission mission = Mission.of(scenario);
    double[] start = scenario.starts().single();
    EmulatedRobot robot =
        new EmulatedRobot(scenario.hardware(), start, (board, body) -> {}).ready();
    // The last count is of the contacts with anything else.
    int[] hits = new int[lows.size() + 1];
    Recorder counting =
        row -> {
          if (robot.surroundings().contacts() > IntStream.of(hits).sum()) {
            hits[touched(robot)]++;
          }
        };
    ControlLoop loop =
        mission.drive(mission.io(robot.devices(), robot, start), counting, new TickMetrics());
    loop.run();
    robot.waitUntil(robot.nanos() + COAST_NANOS);
    Motion end = robot.body().motion();
    return new Ending(
        loop.result(),
        robot.surroundings().contacts() - Arrays.stream(hits, 0, lows.size()).sum(),
        Arrays.stream(hits, 0, lows.size()).max().orElse(0),
        robot.surroundings().leastGap(),
        Math.hypot(end.position().x() - goal.x(), end.position().y() - goal.y()),
        Math.toDegrees(
            Math.abs(Math.IEEEremainder(end.attitude().heading() - goal.heading(), 2 * Math.PI))));
  }
}
