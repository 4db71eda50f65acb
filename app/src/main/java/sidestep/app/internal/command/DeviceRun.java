package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import sidestep.app.internal.deadman.Heartbeat;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.EmulatedBody;
import sidestep.app.internal.mission.EmulatedRun;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.mission.WarmUp;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.output.EmulatedTruth;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.output.LatencyReport;
import sidestep.app.internal.output.Outputs;
import sidestep.app.internal.output.PoseSources;
import sidestep.app.internal.output.StatusLine;
import sidestep.app.internal.output.Summary;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.realtime.LiveRun;
import sidestep.app.internal.scenario.Preflight;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.io.board.Board;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** One run on the real drivers: of {@code run}, or of {@code sim --emulate}. */
final class DeviceRun {
  private final Console console;
  private final ScenarioOptions options;
  private final OutputOptions outputOptions;
  private final SessionOptions sessionOptions;
  private final Scenario scenario;
  private final double[] start;
  private final List<Path> taken;
  private final PoseSources sources;
  private final List<String> words = new ArrayList<>();
  private JsonObject json = new JsonObject();

  DeviceRun(
      Console console,
      ScenarioOptions options,
      OutputOptions outputOptions,
      SessionOptions sessionOptions,
      Scenario scenario) {
    this.console = console;
    this.options = options;
    this.outputOptions = outputOptions;
    this.sessionOptions = sessionOptions;
    this.scenario = scenario;
    sources = new PoseSources(scenario);
    scenario
        .hardware()
        .gnss()
        .filter(unused -> !sessionOptions.realRobot)
        .ifPresent(
            gnss ->
                Preflight.checkFixes(scenario, gnss.emulatedError(), sessionOptions.takesOrders()));
    start = scenario.starts().onDevices();
    taken = sessionOptions.check(scenario, options.files);
  }

  /** Returns the exit status. */
  int inRealTime(BoardOptions boardOptions) {
    Hardware hardware = scenario.hardware();
    BoardOptions.Setting setting = boardOptions.open(scenario, hardware, start);
    Optional<EmulatedBody> body = setting.emulated();
    body.ifPresent(each -> scenario.world().requireRoom(each.surroundings()));
    StopLatch latch = console.interruption().newLatch();
    Optional<Heartbeat> heartbeat = boardOptions.heartbeat(scenario, latch);
    Result result;
    try (Outputs outputs = outputOptions.reserve(scenario, taken, 1, body.isPresent());
        StatusLine status = new StatusLine(scenario, console.live())) {
      status.show("Warming up...");
      Mission mission = Mission.of(scenario);
      Recorder rows = outputs.observer(0, () -> {}).rowsOf(body).and(sources);
      try (WarmUp warmUp = WarmUp.forDevices(mission, scenario.starts().rehearsed(), latch);
          Session session = new Session(console, sessionOptions, mission, true, latch);
          Devices devices = open(session, outputs, setting, latch, status)) {
        session.connect(devices, body);
        status.show("Waiting for the devices...");
        // The warm-up goes on while the devices wake.
        Runnable arm =
            () -> {
              warmUp.await();
              hardware.awaitArming(
                  hardware.sensors(devices, Clock.REAL, scenario.safety().sensorTimeoutNanos()),
                  Clock.REAL,
                  latch,
                  text -> {
                    status.show("");
                    console.err().println(text);
                  });
              heartbeat.ifPresent(Heartbeat::arm);
            };
        LiveRun run = new LiveRun(session.mission(), devices, arm);
        body.ifPresent(each -> run.atFirstTick(() -> each.surroundings().begin(System.nanoTime())));
        result = BoardOptions.moving(devices, heartbeat, () -> session.follow(run, rows, status));
        status.show("");
        summarise(result, run.timings().metrics(), devices, run.droppedRows(), body);
        LatencyReport.addTo(json, run.timings());
        session.finish(result, json, words);
      }
      outputs.report(options.title(), words, List.of(result));
    } finally {
      heartbeat.ifPresent(Heartbeat::close);
    }
    return print(result);
  }

  /**
   * A device that is missing ends the run before it is served or logged, unless it is on standby.
   */
  private Devices open(
      Session session,
      Outputs outputs,
      BoardOptions.Setting setting,
      StopLatch latch,
      StatusLine status) {
    Runnable serve =
        () -> {
          status.show("");
          session.open(
              options.title(),
              outputs,
              () ->
                  setting
                      .emulated()
                      .flatMap(EmulatedBody::pose)
                      .map(pose -> Json.state(scenario.model(), pose)));
        };
    if (sessionOptions.standby) {
      serve.run();
      return Devices.awaited(
          () -> setting.emulated().isPresent() ? setting.board() : Board.attached(),
          scenario.hardware().specs(),
          latch,
          session::awaitDevice);
    }
    Devices devices = new Devices(setting.board(), scenario.hardware().specs(), latch);
    try {
      serve.run();
    } catch (RuntimeException e) {
      devices.close();
      throw e;
    }
    return devices;
  }

  /** On emulators, which wait for the controller. Returns the exit status. */
  int inSimulatedTime() {
    StopLatch latch = console.interruption().newLatch();
    sessionOptions.simulatedTime = true;
    Result result;
    try (Outputs outputs = outputOptions.reserve(scenario, taken, 1, true)) {
      try (Session session =
          new Session(console, sessionOptions, Mission.of(scenario), true, latch)) {
        EmulatedRun run = new EmulatedRun(session.mission(), start, latch);
        Optional<EmulatedBody> body = Optional.of(run.body());
        session.open(options.title(), outputs, Optional::empty);
        session.connect(run.devices(), body);
        Recorder rows = outputs.observer(0, () -> {}).rowsOf(body).and(sources);
        TickMetrics metrics = new TickMetrics();
        result = run.run(session::obeying, rows.and(session.patientRows()), metrics);
        summarise(result, metrics, run.devices(), 0, body);
        session.finish(result, json, words);
      }
      outputs.report(options.title(), words, List.of(result));
    }
    return print(result);
  }

  private void summarise(
      Result result,
      TickMetrics metrics,
      Devices devices,
      long droppedRows,
      Optional<EmulatedBody> body) {
    json = Json.run(scenario, result, metrics.compute());
    json.add("measured_by", Json.tree(sources.sources()));
    words.addAll(new Summary(scenario).run(result, metrics.compute(), sources.sources()));
    count("missed_ticks", result.missedTicks(), "Ticks missed because the computer was busy");
    count("bad_frames", devices.glitches(), "Garbled sensor frames that were skipped");
    count("dropped_rows", droppedRows, "Rows of output lost to a slow disk or terminal");
    body.flatMap(each -> each.truth(result.seconds()))
        .ifPresent(truth -> new EmulatedTruth(scenario).addTo(json, words, truth));
  }

  private void count(String key, long count, String what) {
    json.addProperty(key, count);
    if (count > 0) {
      words.add(what + ": " + count + ".");
    }
  }

  private int print(Result result) {
    options.print(console, json, words);
    if (options.json && result.outcome() == Outcome.FAULT) {
      console.err().println(result.reason());
    }
    return result.outcome().exitStatus();
  }
}
