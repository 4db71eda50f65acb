package sidestep.bench.homes;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import sidestep.app.internal.job.Dispatcher;
import sidestep.app.internal.job.Exploration;
import sidestep.app.internal.log.Orders;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.app.internal.store.Store;
import sidestep.bench.example.Checkout;
import sidestep.bridge.internal.emulation.Body;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.world.CellDistances;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/**
 * An emulated Roomba with a lidar and one wheel 3% small, in a home of which it has no map. Each
 * run switches it on with no start, and with the folder that the runs before have left.
 */
final class Home {
  private static final double RADIUS = 0.17;

  /** Floor counts as within reach if a way there leaves this much on each side of the robot. */
  private static final double SPARE = 0.05;

  private static final long COAST_NANOS = 1_000_000_000;

  /**
   * How a run ended, by the true body.
   *
   * @param seen the share of the floor within reach that its map has
   */
  record Ending(Result result, Transform pose, int contacts, double seen) {}

  private final Path world;
  private final Path folder;
  private final Random random;
  private final DistanceField room;
  private final BitSet centres;
  private Set<String> places = Set.of();

  /** The robot lives in the largest part of the world's floor that it can get about in. */
  Home(Path world, Path folder, long seed) {
    this.world = world.toAbsolutePath();
    this.folder = folder;
    random = new Random(new SplittableRandom(seed).nextLong());
    room = new RosMap(world).distances(1, 0.025, false, List.of());
    BitSet left = new BitSet();
    IntStream.range(0, room.grid().size())
        .filter(node -> room.atNode(node) > RADIUS + SPARE)
        .forEach(left::set);
    BitSet largest = new BitSet();
    while (!left.isEmpty()) {
      BitSet part = flood(left);
      largest = part.cardinality() > largest.cardinality() ? part : largest;
    }
    if (largest.isEmpty()) {
      throw new BadInput(world + ": has no floor that a Roomba fits on; check its resolution");
    }
    centres = largest;
  }

  /** Takes out the nodes that are joined to the first. */
  private BitSet flood(BitSet left) {
    BitSet part = new BitSet();
    Deque<Integer> open = new ArrayDeque<>(List.of(left.nextSetBit(0)));
    int columns = room.grid().columns();
    for (Integer node = open.poll(); node != null; node = open.poll()) {
      if (left.get(node)) {
        left.clear(node);
        part.set(node);
        open.addAll(List.of(node - 1, node + 1, node - columns, node + columns));
      }
    }
    return part;
  }

  /** Of all its floor. */
  double area() {
    return new RosMap(world).cells(1).floorArea();
  }

  boolean has(String place) {
    return places.contains(place);
  }

  Transform anywhere() {
    int node =
        centres.stream().skip(random.nextInt(centres.cardinality())).findFirst().orElseThrow();
    return new Transform(
        room.grid().worldX(node), room.grid().worldY(node), random.nextDouble(-Math.PI, Math.PI));
  }

  /** Explores from a pose, and saves the place where it ends. */
  Ending explore(Transform from, String place) {
    return run(
        from,
        (run, orders) -> {
          Exploration job = new Exploration(run.scenario, run.scans, orders, Runnable::run);
          job.begin(true);
          return job;
        },
        run -> run.save(place));
  }

  /**
   * Finds itself from a pose, saves that as a place if it is sure of it at once, and goes to
   * another.
   */
  Ending visit(Transform from, String here, String there) {
    return run(
        from,
        (run, orders) ->
            row -> {
              boolean found = Double.isFinite(row[run.layout.at(Row.Column.DOUBT)]);
              if (orders.postedId() == 0 && (found || run.scans.isAmbiguous())) {
                if (found) {
                  run.save(here);
                }
                JsonObject goal = Json.tree(run.store.places().get(there)).getAsJsonObject();
                JsonObject event = Orders.goal(orders.nextId(), goal, run.state, new double[2]);
                event.addProperty("last", true);
                orders.post(event, () -> {});
              }
            },
        run -> {});
  }

  /** What a served run has. */
  private static final class Run {
    final Scenario scenario;
    final Row layout;
    final ScanResults scans = new ScanResults(true);
    final Store store;
    final double[] state = new double[3];

    Run(Scenario scenario) {
      this.scenario = scenario;
      layout = Row.of(scenario.model());
      store = new Store(scenario, "home", false, Optional.of(scans));
      store.open();
    }

    void save(String name) {
      store
          .places()
          .put(
              name,
              Map.of("x", state[0], "y", state[1], "heading", Elementary.wrap(state[2])),
              true);
      store.keepMap();
    }
  }

  /** The settings, as for {@code --set}, that go with examples/roomba.toml. */
  List<String> settings(Transform from) {
    return List.of(
        "lidar.type=ld06",
        "lidar.port=/dev/ttyUSB1",
        "safety.on_stop=exit",
        "serve.folder=" + Settings.quoted(folder.toString()),
        "sim.world=" + Settings.quoted(world.toString()),
        "sim.left_wheel_error=-0.03",
        "sim.start.x=" + from.x(),
        "sim.start.y=" + from.y(),
        "sim.start.heading=" + from.heading());
  }

  private Ending run(
      Transform from, BiFunction<Run, Dispatcher, Recorder> job, Consumer<Run> atEnd) {
    Run run =
        new Run(
            Scenario.of(
                Settings.load(List.of(Checkout.example("roomba.toml")), settings(from)), true));
    Mission mission = Mission.of(run.scenario).watchedBy(run.scans);
    double[] start = run.scenario.starts().onDevices();
    EmulatedRobot robot =
        new EmulatedRobot(run.scenario.hardware(), start, (board, body) -> {}).ready();
    Dispatcher orders = new Dispatcher(run.scenario, Optional.empty());
    Recorder pose = row -> System.arraycopy(row, Row.FIRST_STATE, run.state, 0, run.state.length);
    ControlLoop loop =
        mission.drive(
            mission.io(robot.devices(), robot, start).operatedBy(orders.mailbox()),
            pose.and(job.apply(run, orders)),
            new TickMetrics());
    loop.run();
    robot.waitUntil(robot.nanos() + COAST_NANOS);
    atEnd.accept(run);
    run.store.close();
    places = run.store.places().all().keySet();
    Body.Motion end = robot.body().motion();
    return new Ending(
        loop.result(),
        new Transform(end.position().x(), end.position().y(), end.attitude().heading()),
        robot.surroundings().contacts(),
        run.scans.wholeMap().map(map -> seen(map, from)).orElse(0.0));
  }

  /** The map's frame is the true pose at which it was begun. */
  private double seen(OccupancyMap map, Transform origin) {
    Grid grid = room.grid();
    float[] away = new float[grid.size()];
    Arrays.fill(away, (float) (grid.columns() + grid.rows()));
    centres.stream().forEach(node -> away[node] = 0);
    CellDistances.transform(grid, away);
    Grid cells = map.corners();
    return IntStream.range(0, grid.size())
        .filter(node -> away[node] <= RADIUS)
        .mapToObj(node -> origin.to(new Transform(grid.worldX(node), grid.worldY(node), 0)))
        .mapToInt(
            at -> cells.node((int) cells.column(at.x(), at.y()), (int) cells.row(at.x(), at.y())))
        .map(cell -> map.unknown().get(cell) ? 0 : 1)
        .average()
        .orElseThrow();
  }
}
