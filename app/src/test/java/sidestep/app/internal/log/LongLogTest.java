package sidestep.app.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.command.Cli;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.scenario.OrderReader;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.perception.zone.Zones;

/** A log that outgrows its room keeps its newest parts, and each replays exactly by itself. */
class LongLogTest {
  @TempDir Path folder;

  private long bytes() {
    return Stream.of(folder.toFile().listFiles()).mapToLong(File::length).sum();
  }

  /** Returns the time of its last row. */
  private static double assertReplays(Path part) {
    try (Replay replay = new Replay(part, List.of())) {
      Replay.Verdict verdict = replay.run(Recorder.NONE, scan -> {}, new StopLatch());
      assertThat(verdict.difference()).as("%s", part).isEmpty();
      assertThat(verdict.unreplayed()).as("%s", part).isZero();
      assertThat(verdict.rows()).isPositive();
      return verdict.seconds();
    }
  }

  private void assertKeepsTheNewest(String files, int kilobytes) {
    Path log = folder.resolve("run.mcap");
    Cli run =
        Cli.run("sim --json " + files, "--set=log.max_size=" + kilobytes + "kB", "--log", log);
    assertThat(run.number("log_dropped")).isZero();
    assertThat(bytes()).isBetween(400L * kilobytes, 1000L * kilobytes);
    assertThat(run.json().has("earlier_logs")).as("it is in parts").isTrue();
    run.json()
        .getAsJsonArray("earlier_logs")
        .forEach(part -> assertReplays(Path.of(part.getAsString())));
    assertThat(assertReplays(log)).isEqualTo(run.number("time"));
  }

  @Test
  void aRouteIsKeptToItsEnd() {
    assertKeepsTheNewest("examples/roomba.toml examples/route.toml", 400);
    Cli replay = Cli.run("replay --set goal.x=1", folder.resolve("run.mcap"));
    assertThat(replay.err()).contains("leave out --set");
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      value = {
        "examples/roomba.toml examples/flat.toml --emulate | 1200",
        "examples/roomba.toml examples/flat.toml --set lidar.field_of_view=270deg | 1200",
        "examples/roomba.toml examples/u-trap.toml --emulate | 400",
        "examples/roomba.toml examples/head-on.toml | 400",
        "examples/car.toml examples/parallel-park.toml --emulate --set arrival.hold=15 | 500",
        "examples/boat.toml examples/hold-station.toml --emulate | 1000",
        "examples/paper/cart.toml examples/paper/cart-second-order.toml --set start.y=200 --set"
            + " arrival.hold=60 | 150",
        "examples/trailer.toml --set arrival.hold=30 | 300",
        "examples/systems/pole-on-a-rail.toml --set sim.parameters.l=0.88 --set arrival.hold=15 |"
            + " 300"
      })
  void everyKindOfControllerGoesOnFromItsCheckpoint(String files, int kilobytes) {
    assertKeepsTheNewest(files, kilobytes);
  }

  /** The log's folder cannot be made at first, as on a disk that is full. */
  @Test
  @Tag("slow")
  void aServedRunIsLoggedAgainOnceTheDiskWorks() throws Exception {
    Path logs = Files.createFile(folder.resolve("logs"));
    Scenario scenario =
        Scenario.of(
            Settings.load(
                List.of(Path.of("examples/roomba.toml"), Path.of("examples/flat.toml")),
                List.of("log.max_size=2MB", "log.folder=" + Settings.quoted(logs.toString()))),
            true);
    ScanResults scans = new ScanResults(false);
    Mission mission = Mission.of(scenario).watchedBy(scans);
    double[] start = scenario.starts().single();
    EmulatedRobot robot = new EmulatedRobot(scenario.hardware(), start, (board, body) -> {});
    StopLatch latch = robot.devices().latch();
    latch.allowRearming();
    FlightLog log =
        new FlightLog(
            new LogPlace(Optional.empty(), scenario.logging()),
            mission,
            LogHeader.of(scenario, true),
            latch);
    scans.listen(log::scan);
    log.start();
    Mailbox mailbox = new Mailbox(scenario.robot(), robot::nanos);
    double[] state = start.clone();
    Recorder rows = row -> System.arraycopy(row, Row.FIRST_STATE, state, 0, state.length);
    ControlLoop loop =
        mission.drive(
            mission.io(robot.ready().devices(), robot, start).operatedBy(mailbox),
            rows.and(log.patientRows()),
            new TickMetrics());
    SplittableRandom random = new SplittableRandom(25);
    for (int tick = 0; tick < 900; tick++) {
      if (tick == 50) {
        Files.delete(logs);
        Thread.sleep(2100);
      }
      if (random.nextInt(20) == 0) {
        JsonObject goal = Json.object("x", random.nextDouble(1, 2.2));
        goal.addProperty("y", random.nextDouble(1, 2));
        JsonObject event = Orders.goal(tick + 1, goal, state, loop.guard().inForce());
        log.event(event);
        mailbox.post(OrderReader.read(event, scenario, Zones.NONE));
      } else if (tick % 100 > 85) {
        mailbox.joystick().post(new double[] {0.05, 0, 0, 1}, mailbox.joystick().ticket());
      }
      assertThat(loop.tick()).isTrue();
    }
    log.finish(loop.result());
    assertThat(log.dropped()).isBetween(1L, 100L);
    assertThat(log.earlierParts()).isNotEmpty().allSatisfy(LongLogTest::assertReplays);
    assertThat(assertReplays(log.file())).isCloseTo(44.95, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"logs/run.mcap", "logs"})
  void aLogThatIsMovedAwayGoesOnInANewPart(String moved) throws Exception {
    Path file = Files.createDirectory(folder.resolve("logs")).resolve("run.mcap");
    Scenario scenario =
        Scenario.of(
            Settings.load(List.of(Path.of("examples/roomba.toml")), List.of("goal.x=100")), true);
    Mission mission = Mission.of(scenario);
    double[] start = scenario.starts().single();
    EmulatedRobot robot = new EmulatedRobot(scenario.hardware(), start, (board, body) -> {});
    FlightLog log =
        new FlightLog(
            new LogPlace(Optional.of(file), scenario.logging()),
            mission,
            LogHeader.of(scenario, true),
            robot.devices().latch());
    log.start();
    ControlLoop loop =
        mission.drive(
            mission.io(robot.ready().devices(), robot, start),
            log.patientRows(),
            new TickMetrics());
    while (file.toFile().length() == 0) {
      Thread.sleep(5);
    }
    Files.move(folder.resolve(moved), folder.resolve("kept"));
    int ticks = 0;
    for (; ticks < 1000 && Files.notExists(file); ticks++) {
      assertThat(loop.tick()).isTrue();
      Thread.sleep(10);
    }
    loop.tick();
    log.finish(loop.result());
    assertThat(log.dropped()).isZero();
    assertThat(assertReplays(file)).isCloseTo(0.05 * ticks, within(1e-6));
    assertReplays(folder.resolve(moved.equals("logs") ? "kept/run.mcap" : "kept"));
  }

  @Test
  void aPartThatIsRenamedGivesBackItsRoom() throws Exception {
    Scenario scenario =
        Scenario.load(List.of(Path.of("examples/roomba.toml")), List.of("log.max_size=400kB"));
    LogPlace place = new LogPlace(Optional.of(folder.resolve("run.mcap")), scenario.logging());
    for (int part = 0; part < 2; part++) {
      Files.write(place.file(), new byte[180_000]);
      place.setAside();
    }
    Files.move(place.earlierParts().get(0), folder.resolve("kept.mcap"));
    place.makeRoom(180_000);
    assertThat(place.earlierParts()).containsExactly(folder.resolve("run-part0002.mcap"));
  }
}
