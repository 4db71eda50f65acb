package sidestep.bench.homes;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import sidestep.app.internal.hardware.Positioning;
import sidestep.app.internal.job.Jobs;
import sidestep.app.internal.log.FlightLog;
import sidestep.app.internal.log.LogHeader;
import sidestep.app.internal.log.LogPlace;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.JobTables;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.app.internal.store.Store;
import sidestep.bench.example.Checkout;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.perception.world.Transform;

/** One run of a robot that takes jobs, in simulated time, with its true body to judge it by. */
public final class Shift {
  static final double RADIUS = 0.17;
  private static final long COAST_NANOS = 1_000_000_000;

  /** The settings that give the Roomba a lidar and one wheel that is 3% small. */
  static final List<String> EMULATED =
      List.of("lidar.type=ld06", "lidar.port=/dev/ttyUSB1", "sim.left_wheel_error=-0.03");

  final Scenario scenario;
  final Row layout;
  final ScanResults scans = new ScanResults(true);
  final Store store;
  final Jobs jobs;
  final List<String> news = new ArrayList<>();
  final double[] row;
  private final Mission mission;
  private final Optional<FlightLog> log;
  private final StopLatch latch = new StopLatch();
  private final Optional<EmulatedRobot> robot;
  private Route route = Route.NONE;

  /**
   * With a lidar or a receiver it runs on emulated devices.
   *
   * @param settings as for {@code --set}, on top of one of the example robots
   * @param folder where it keeps its files, and if it is {@code logged} its flight log
   */
  public Shift(String example, List<String> settings, Path folder, boolean logged) {
    List<String> all =
        new ArrayList<>(
            List.of("safety.on_stop=exit", "serve.folder=" + Settings.quoted(folder.toString())));
    all.addAll(settings);
    scenario = Scenario.of(Settings.load(List.of(Checkout.example(example)), all), true);
    layout = Row.of(scenario.model());
    row = new double[layout.width()];
    Optional<ScanResults> seen = scenario.lidar().map(unused -> scans);
    scenario.lidarMap().ifPresent(map -> scans.extend(map, !scenario.hasFixedWalls()));
    store = new Store(scenario, "home", false, seen);
    store.open();
    mission = Mission.of(scenario).watchedBy(scans);
    log =
        Optional.of(folder.resolve("log").resolve("run.mcap"))
            .filter(unused -> logged)
            .map(
                file -> {
                  file.toFile().getParentFile().mkdirs();
                  return new FlightLog(
                      new LogPlace(Optional.of(file), scenario.logging()),
                      mission,
                      LogHeader.of(scenario, true),
                      latch);
                });
    log.ifPresent(open -> scans.listen(open::scan));
    jobs =
        new Jobs(
            scenario,
            store,
            seen,
            log,
            latch,
            Runnable::run,
            text -> news.add(String.format(Locale.ROOT, "At %.0f s %s.", seconds(), text)));
    robot =
        Optional.of(scenario)
            .filter(each -> each.positioning() != Positioning.DEAD_RECKONING)
            .map(
                unused ->
                    new EmulatedRobot(
                            scenario.hardware(),
                            scenario.hardware().surroundings(scenario.starts().onDevices()),
                            latch)
                        .ready());
    robot.ifPresent(
        each ->
            jobs.charger().watch(each.devices().drivers().stream().map(Driver::exchange).toList()));
  }

  /** As for {@code --set}: a table of a pose. */
  static String table(Transform pose) {
    return "{x=" + pose.x() + ",y=" + pose.y() + ",heading=" + pose.heading() + "}";
  }

  /**
   * Runs until a job ends the run, or it is {@link #stop}ped. {@code eachTick} comes before the
   * job's step.
   */
  Result run(Runnable eachTick) {
    Recorder rows =
        new Recorder() {
          @Override
          public void append(double[] next) {
            System.arraycopy(next, 0, row, 0, row.length);
            eachTick.run();
          }

          @Override
          public void route(Route inForce) {
            route = inForce;
          }
        };
    Recorder all =
        rows.and(log.map(FlightLog::patientRows).orElse(Recorder.NONE))
            .and(jobs.tending())
            .and(jobs.runner());
    UnaryOperator<RobotIo> obeying = io -> io.operatedBy(jobs.dispatcher().mailbox());
    double[] start = scenario.starts().onDevices();
    ControlLoop loop =
        robot
            .map(
                each ->
                    mission.drive(
                        obeying.apply(mission.io(each.devices(), each, start)),
                        all,
                        new TickMetrics()))
            .orElseGet(() -> mission.simulate(start, latch, obeying, all, new TickMetrics()));
    log.ifPresent(FlightLog::start);
    loop.run();
    robot.ifPresent(each -> each.waitUntil(each.nanos() + COAST_NANOS));
    log.ifPresent(open -> open.finish(loop.result()));
    return loop.result();
  }

  /** Runs the files' job to its end. */
  public Result work(Runnable eachTick) {
    jobs.beginFiles(true);
    return run(eachTick);
  }

  public Route route() {
    return route;
  }

  void stop() {
    latch.stop();
  }

  public double seconds() {
    return row[Row.TIME];
  }

  boolean isPlaced() {
    return Double.isFinite(row[layout.at(Row.Column.DOUBT)]);
  }

  /** Where it takes itself to be. */
  Transform estimate() {
    return new Transform(row[Row.FIRST_STATE], row[Row.FIRST_STATE + 1], row[Row.FIRST_STATE + 2]);
  }

  public Transform truePose() {
    return robot.map(EmulatedRobot::truePose).orElseGet(this::estimate);
  }

  EmulatedRobot emulated() {
    return robot.orElseThrow();
  }

  int contacts() {
    return robot.map(each -> each.surroundings().contacts()).orElse(0);
  }

  void save(String name, Transform pose) {
    store
        .places()
        .put(
            name,
            Map.of("x", pose.x(), "y", pose.y(), "heading", Elementary.wrap(pose.heading())),
            true);
    store.keepMap();
  }

  /** A route through some of its places, with a wait at each. */
  JobTables.Round round(List<String> places, double waitSeconds, String repeat) {
    List<Table> waypoints =
        places.stream()
            .map(
                name -> {
                  JsonObject json = Json.object("place", name);
                  json.addProperty("wait", waitSeconds);
                  return Settings.ofJson("bench", "waypoint", json);
                })
            .toList();
    return JobTables.round(
        Settings.ofJson("bench", "path", Json.object("repeat", repeat)),
        waypoints,
        scenario.terms(),
        scenario.course(),
        note -> {});
  }
}
