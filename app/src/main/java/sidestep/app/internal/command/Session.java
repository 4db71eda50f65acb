package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.hardware.Positioning;
import sidestep.app.internal.job.JobThread;
import sidestep.app.internal.job.Jobs;
import sidestep.app.internal.log.FlightLog;
import sidestep.app.internal.log.LogHeader;
import sidestep.app.internal.log.LogPlace;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.mission.EmulatedBody;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.output.JobSummary;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.output.Notices;
import sidestep.app.internal.output.Outputs;
import sidestep.app.internal.output.ScanSummary;
import sidestep.app.internal.output.StatusLine;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.realtime.LiveRun;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.serve.Served;
import sidestep.app.internal.serve.Server;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.store.SavedMap;
import sidestep.app.internal.store.Store;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.navigator.Result;

/** What follows one run from outside: its flight log, its server and its status line. */
final class Session implements AutoCloseable {
  private static final double LOGGED_CELL_METERS = 0.05;
  private static final double MOST_LOGGED_CELLS = 4e6;

  private final Console console;
  private final Mission mission;
  private final boolean onDevices;
  private final StopLatch latch;
  private final SessionOptions options;
  private final ScanResults scanResults;
  private Optional<FlightLog> log = Optional.empty();
  private Optional<Server> server = Optional.empty();
  private Optional<Store> store = Optional.empty();
  private Optional<Jobs> jobs = Optional.empty();

  Session(
      Console console,
      SessionOptions options,
      Mission mission,
      boolean onDevices,
      StopLatch latch) {
    this.console = console;
    this.options = options;
    scanResults = new ScanResults(options.savedMap != null || mission.scenario().isServed());
    this.mission = mission.watchedBy(scanResults);
    this.onDevices = onDevices;
    this.latch = latch;
  }

  /** The mission to run, so that this session sees its scans. */
  Mission mission() {
    return mission;
  }

  /** Nothing may move before this has returned. */
  void open(String title, Outputs outputs, Supplier<Optional<JsonObject>> truth) {
    Scenario scenario = mission.scenario();
    if ((onDevices && !options.simulatedTime) || options.log != null) {
      log =
          Optional.of(
              new FlightLog(
                  new LogPlace(Optional.ofNullable(options.log), scenario.logging()),
                  mission,
                  LogHeader.of(scenario, onDevices),
                  latch));
    }
    log.ifPresent(open -> scanResults.listen(open::scan));
    log.ifPresent(
        open -> open.showMap(() -> scanResults.map(LOGGED_CELL_METERS, MOST_LOGGED_CELLS)));
    scanResults.listen(scan -> outputs.scan(scan, scanResults.world()::orElseThrow));
    Optional<ScanResults> scans = scenario.lidar().map(unused -> scanResults);
    boolean keeps = onDevices && keepsMap();
    if (options.savedMap != null || scenario.isServed()) {
      store =
          Optional.of(new Store(scenario, title, options.realRobot, scans.filter(unused -> keeps)));
    }
    if (scanResults.keepsMap()) {
      scenario.lidarMap().ifPresent(map -> scanResults.extend(map, !scenario.hasFixedWalls()));
    }
    List<String> news = store.map(Store::open).orElse(List.of());
    jobs = store.filter(unused -> scenario.isServed()).map(open -> takeOrders(open, scans));
    server =
        options
            .address()
            .map(
                address ->
                    new Server(
                        address,
                        new Served(
                            scenario,
                            title,
                            onDevices,
                            latch,
                            log,
                            truth,
                            scans,
                            store.orElseThrow(),
                            jobs.orElseThrow())));
    server.ifPresent(
        open ->
            console
                .err()
                .println("Serving on " + open.url() + " until it is ended there, or with Ctrl-C."));
    news.forEach(console.err()::println);
    if (options.standby) {
      whyStandbyIsUnsafe().ifPresent(why -> latch.disarm("it was started on standby" + why));
    }
    log.ifPresent(FlightLog::start);
  }

  /**
   * Zones on a kept map hold only on that map, so a job with no coordinates of its own takes it up.
   */
  private boolean keepsMap() {
    Scenario scenario = mission.scenario();
    if (scenario.positioning() != Positioning.LIDAR) {
      return false;
    }
    boolean served = options.serve != null || scenario.jobs().namePlaces();
    if (scenario.lidarMap().isPresent() || !Store.hasZonesOnKeptMaps(scenario, options.realRobot)) {
      return served;
    }
    boolean keeps =
        served
            || options.explore
            || scenario.jobs().cover().filter(swath -> swath.area().isEmpty()).isPresent();
    if (!keeps || !scenario.starts().isAnywhere(scenario.starts().nominal())) {
      console
          .err()
          .println(
              "Beware: this run measures from where it starts, so the zones on the map that the"
                  + " robot keeps do not hold. To use that map, leave out [start], and name places"
                  + " or serve the page.");
    }
    return keeps;
  }

  private Optional<String> whyStandbyIsUnsafe() {
    Scenario scenario = mission.scenario();
    if (scenario.positioning() == Positioning.DEAD_RECKONING
        && scenario.task().room().isPresent()) {
      return Optional.of(
          ", and cannot find itself among its walls and zones; set its pose or put it at its"
              + " [start], and re-arm it");
    }
    // A hull works its thrusters merely to stay where it is.
    return Optional.of("; re-arm it")
        .filter(unused -> !scenario.robot().vehicle().model().restsWithoutInput());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A refusal is also how the job ends.
  private Jobs takeOrders(Store files, Optional<ScanResults> scans) {
    // Simulated time waits for a job's work, and real time must not.
    boolean waits = options.serve == null && (options.simulatedTime || !onDevices);
    Jobs all =
        new Jobs(
            mission.scenario(),
            files,
            scans,
            log,
            latch,
            waits ? Runnable::run : JobThread.of(latch),
            this::tell);
    all.refresh();
    if (options.explore) {
      all.explore(options.serve == null);
    } else if (!options.standby) {
      all.checkFiles();
      all.beginFiles(options.serve == null);
    }
    return all;
  }

  private void tell(String news) {
    console.err().println(Character.toUpperCase(news.charAt(0)) + news.substring(1) + ".");
    JsonObject event = FlightLog.newEvent("news");
    event.addProperty("text", news);
    log.ifPresent(open -> open.event(event));
  }

  /** Says, on the page too, why a device cannot be opened yet. */
  void awaitDevice(String why) {
    console.err().println("Waiting for a device: " + why);
    server.ifPresent(open -> open.awaitDevice(why));
  }

  /** Call it once the devices are open. */
  void connect(Devices devices, Optional<EmulatedBody> body) {
    jobs.map(Jobs::charger)
        .ifPresent(
            charger -> {
              charger.watch(devices.drivers().stream().map(Driver::exchange).toList());
              body.ifPresent(each -> charger.whenBeside(each::supposeCharger));
            });
  }

  /** For a run in simulated time, which takes its job's orders. */
  RobotIo obeying(RobotIo io) {
    return jobs.map(all -> io.operatedBy(all.dispatcher().mailbox())).orElse(io);
  }

  private Recorder job() {
    return jobs.map(all -> options.serve == null ? all.tending().and(all.runner()) : all.runner())
        .orElse(Recorder.NONE);
  }

  /** Runs in real time, and returns once the motors have been stopped. */
  Result follow(LiveRun run, Recorder outputs, StatusLine status) {
    log.ifPresent(open -> run.logTo(open.rows()));
    jobs.ifPresent(all -> run.obey(all.dispatcher().mailbox()));
    server.ifPresent(open -> open.watch(run.exchanges(), run::obstruction));
    Recorder served = server.map(Server::recorder).orElse(Recorder.NONE);
    Notices notices = new Notices(console, status);
    return run.run(
        outputs
            .and(job())
            .and(served)
            .and(notices.of("Beware", scanResults::twin))
            .and(notices.of("Disarmed", () -> Optional.ofNullable(latch.haltedBy())))
            .and(notices.of("Held up", run::obstruction))
            .and(console.interactive() ? status : Recorder.NONE));
  }

  /** For a run in simulated time. */
  Recorder patientRows() {
    return log.map(FlightLog::patientRows).orElse(Recorder.NONE).and(job());
  }

  /** Ends the log and the serving, and adds what became of the log to the command's output. */
  void finish(Result result, JsonObject json, List<String> words) {
    log.ifPresent(
        open -> {
          open.finish(result);
          json.addProperty("log", open.file().toString());
          json.addProperty("log_dropped", open.dropped());
          List<String> earlier = open.earlierParts().stream().map(Path::toString).toList();
          if (!earlier.isEmpty()) {
            json.add("earlier_logs", Json.tree(earlier));
            words.add(
                "What came before the newest part of the log is in " + String.join(", ", earlier));
          }
          if (open.trouble().isEmpty()) {
            words.add("The flight log is " + open.file());
          } else {
            console
                .err()
                .println(
                    String.format(
                        "The flight log %s lacks %s rows: %s.",
                        open.file(), open.dropped(), open.trouble()));
          }
        });
    server.ifPresent(open -> open.finish(result));
    jobs.flatMap(all -> all.runner().report())
        .ifPresent(report -> JobSummary.add(report, json, words));
    store.filter(unused -> server.isEmpty()).ifPresent(Store::keepMap);
    keepRecording()
        .ifPresent(
            file -> {
              json.addProperty("recording", file.toString());
              words.add("The drive that was being recorded is " + file);
            });
    store.flatMap(Store::trouble).ifPresent(why -> console.err().println("Beware: " + why + "."));
    ScanSummary.add(scanResults, mission.scenario(), options.explore, json, words);
    Optional.ofNullable(options.savedMap).ifPresent(file -> saveMap(file, json, words));
  }

  private Optional<Path> keepRecording() {
    try {
      return server.flatMap(open -> open.keepRecording().join());
    } catch (CompletionException e) {
      String why = e.getCause() instanceof StoreException failed ? failed.getMessage() : null;
      console
          .err()
          .println(
              "The last of what was being saved or recorded is lost: "
                  + Objects.toString(why, "the disk does not answer")
                  + ".");
      return Optional.empty();
    }
  }

  /** The run's own result is still to be told if this fails. */
  private void saveMap(Path file, JsonObject json, List<String> words) {
    try {
      new SavedMap(store.orElseThrow(), json, words, console.err()::println)
          .write(
              scanResults
                  .wholeMap()
                  .orElseThrow(() -> new BadInput("the lidar gave no scan that could be placed")),
              file);
    } catch (BadInput e) {
      console.err().println("No map was saved: " + e.getMessage());
    }
  }

  @Override
  public void close() {
    log.ifPresent(FlightLog::close);
    server.ifPresent(Server::close);
  }
}
