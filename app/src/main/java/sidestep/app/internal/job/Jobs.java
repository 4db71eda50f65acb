package sidestep.app.internal.job;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import sidestep.app.internal.log.FlightLog;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.JobTables;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.store.Store;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.cover.Swath;

/**
 * All that one run can be set to do, beyond going to a goal. Each job's answer comes once it has
 * begun, or fails with why it cannot. Any thread but the control thread.
 */
public final class Jobs {
  private static final double TEND_SECONDS = 2;

  private final Site site;
  private final Scenario scenario;
  private final Executor worker;
  private final Dispatcher dispatcher;
  private final JobRunner runner;
  private final Charger charger;
  private final Optional<ZoneFeed> zones;
  private final CoveredFloor covered = new CoveredFloor();
  private double tendedSeconds;

  /**
   * Reads nothing yet.
   *
   * @param worker one thread, on which the jobs think
   * @param news hears what the robot's owner should read, as the end of a sentence
   */
  public Jobs(
      Scenario scenario,
      Store store,
      Optional<ScanResults> scans,
      Optional<FlightLog> log,
      StopLatch latch,
      Executor worker,
      Consumer<String> news) {
    this.scenario = scenario;
    this.worker = worker;
    charger = new Charger(scenario, store);
    dispatcher = new Dispatcher(scenario, log, charger::wayOff);
    site = new Site(scenario, store, scans, dispatcher::zones, news);
    runner = new JobRunner(scenario, scans, dispatcher, worker);
    zones = scenario.task().room().map(unused -> new ZoneFeed(store, dispatcher, latch));
  }

  public Dispatcher dispatcher() {
    return dispatcher;
  }

  /** The run's rows must go to it. */
  public JobRunner runner() {
    return runner;
  }

  public Charger charger() {
    return charger;
  }

  public CoveredFloor covered() {
    return covered;
  }

  /** Takes up the zones and the charger's place as they are now saved. It waits for the disk. */
  public void refresh() {
    zones.ifPresent(ZoneFeed::refresh);
    charger.refresh();
  }

  /** Keeps the robot's files up to date, for a run that has no server to do that. */
  public Recorder tending() {
    return row -> {
      if (row[Row.TIME] - tendedSeconds >= TEND_SECONDS) {
        tendedSeconds = row[Row.TIME];
        worker.execute(
            () -> {
              site.store().tend();
              refresh();
            });
      }
    };
  }

  /** Why a robot cannot explore, if it cannot. */
  public static Optional<String> whyNotExplore(Scenario scenario) {
    return switch (scenario.positioning()) {
      case DEAD_RECKONING -> Optional.of("needs a lidar to see with; add a [lidar] table");
      case LIDAR -> JobTables.refusal(scenario.terms(), scenario.course());
      case GNSS ->
          Optional.of("makes a map, which a robot with [gnss] does not; cover a polygon instead");
    };
  }

  public CompletableFuture<Boolean> explore(boolean endsRun) {
    return begin(new Exploration(site, true), endsRun);
  }

  public CompletableFuture<Boolean> round(JobTables.Round round, boolean endsRun) {
    return begin(new Rounds(site, round), endsRun);
  }

  /**
   * A robot that makes its own map explores before it covers all the floor. It ends on its charger.
   */
  public CompletableFuture<Boolean> cover(Swath swath, boolean endsRun) {
    return begin(
        new Sequence(
            explores(swath) ? Optional.of(new Exploration(site, false)) : Optional.empty(),
            new Covering(site, swath, covered),
            () -> charger.pose().map(unused -> new Docking(site, charger))),
        endsRun);
  }

  private boolean explores(Swath swath) {
    return swath.area().isEmpty() && scenario.buildsMap();
  }

  public CompletableFuture<Boolean> charge(boolean endsRun) {
    return runner.begin(new Docking(site, charger), this::refresh, endsRun);
  }

  private CompletableFuture<Boolean> begin(Job job, boolean endsRun) {
    Runnable prepare =
        () -> {
          refresh();
          if (charger.settings.isGiven()) {
            charger.require();
          }
        };
    return runner.begin(new Recharging(site, charger, job), prepare, endsRun);
  }

  /** Refuses a round that names a place which does not exist. */
  public void check(JobTables.Round round) {
    Rounds.check(round, site.store());
  }

  /** Refuses a floor that has no end, or is too large for its tool. */
  public void check(Swath swath) {
    if (!explores(swath)) {
      Extent.of(site, swath);
    }
  }

  /**
   * Refuses the files' job if it names a place that does not exist, where that is known already.
   */
  public void checkFiles() {
    if (site.store().knowsItsMap() && scenario.jobs().giveJob()) {
      scenario.jobs().round().ifPresent(this::check);
      if (charger.settings.isGiven()) {
        charger.require();
      }
    }
  }

  /** Begins the files' job, if they give one. */
  @SuppressWarnings("FutureReturnValueIgnored") // A refusal is also how the job ends.
  public void beginFiles(boolean endsRun) {
    scenario.jobs().round().ifPresent(round -> round(round, endsRun));
    scenario.jobs().cover().ifPresent(swath -> cover(swath, endsRun));
  }
}
