package sidestep.app.internal.world;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.command.Cli;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bridge.internal.drive.roomba.RoombaEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

class TrueWorldTest {
  private static final long SECOND = 1_000_000_000;
  private static final String SIM = "sim examples/roomba.toml --json --set goal.x=2 --set goal.y=0";
  private static final String FLAT = "sim.world=examples/maps/flat.yaml";
  private static final String LIDAR = "lidar={type='ld06', port='/dev/ttyUSB1'}";

  @TempDir Path folder;

  private static Scenario scenario(String robot, String... overrides) {
    return Scenario.load(List.of(Path.of("examples", robot + ".toml")), List.of(overrides));
  }

  private static Surroundings around(double x, double y, String... overrides) {
    return scenario("roomba", overrides).world().around(new double[] {x, y, 0});
  }

  private record Run(Result result, EmulatedRobot robot) {
    static Run of(Scenario scenario) {
      double[] start = scenario.starts().single();
      Mission mission = Mission.of(scenario);
      EmulatedRobot robot = new EmulatedRobot(scenario.hardware(), start, (b, body) -> {}).ready();
      ControlLoop loop =
          mission.drive(
              mission.io(robot.devices(), robot, start), Recorder.NONE, new TickMetrics());
      loop.run();
      return new Run(loop.result(), robot);
    }

    double trueX() {
      return robot.body().motion().position().x();
    }
  }

  @Test
  void aLidarMissesALowThingThatTheBodyDoesNot() {
    Surroundings world =
        around(0, 0, "sim.obstacle=[{x=1, y=0, radius=0.1, low=true}, {x=3, y=0, radius=0.5}]");

    assertThat(world.range(0, 0, 0, 0)).isCloseTo(2.5, within(1e-12));
    world.observe(new double[3], 0);
    assertThat(world.leastGap()).isCloseTo(1 - 0.1 - 0.17, within(1e-12));
  }

  @Test
  void anObstacleWaitsForTheFirstTickAndMovesFromThen() {
    Surroundings world =
        scenario("roomba", "sim.obstacle=[{x='5 - t', y=0, radius=1}]")
            .hardware()
            .surroundings(new double[3]);

    assertThat(world.range(0, 0, 0, 70 * SECOND)).isEqualTo(4);
    world.begin(100 * SECOND);
    assertThat(world.range(0, 0, 0, 102 * SECOND)).isEqualTo(2);
  }

  @Test
  void theMapAndItsObstaclesAreThereUnlessAWorldTakesTheirPlace() {
    String map = "map.file=examples/maps/flat.yaml";
    String disc = "obstacle=[{x=3, y=0.9, radius=0.5}]";

    assertThat(around(1, 0.9, map, disc).range(1, 0.9, 0, 0)).isCloseTo(1.5, within(1e-9));
    // The wall's first cell is from x = 4 to 4.025.
    assertThat(around(1, 0.9, map, disc, FLAT).range(1, 0.9, 0, 0)).isCloseTo(3.0125, within(1e-9));
  }

  @Test
  void aLidarWithNothingToSeeGetsARoomRoundItsWholeTask() {
    Surroundings room = around(0, 0, LIDAR, "goal={x=6, y=0}", "waypoint=[{x=1, y=-4}]");

    assertThat(room.range(0, 0, 0, 0)).isBetween(8.0, 9.0);
    assertThat(room.range(0, 0, -Math.PI / 2, 0)).isBetween(6.0, 7.0);
    assertThat(around(0, 0).range(0, 0, 0, 0)).isInfinite();
  }

  @Test
  void raysAndMovesAllocateNothing() {
    Surroundings world = around(2, 2, FLAT, "sim.obstacle=[{x='3 + sin(t)', y=1, radius=0.1}]");
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 4; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 2000; i++) {
        world.range(2, 2, i, i * SECOND);
        world.moveTo(2 + i * 1e-4, 2, 0, 0, i * SECOND);
      }
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertThat(least).isZero();
  }

  @Test
  void aSimulatedRunCollidesWithTheWorldAndItsLogReplaysWithoutTheFile() throws IOException {
    Path world = Files.writeString(folder.resolve("world.csv"), "x,y,radius\n1,0,0.1\n");
    Path log = folder.resolve("run.mcap");
    Cli run = Cli.run(SIM + " --log", log, "--set=sim.world=" + world);
    Files.delete(world);

    assertThat(run.json().get("outcome").getAsString()).isEqualTo("collided");
    assertThat(run.number("state.x")).isBetween(0.73, 0.73 + 0.3 * 0.05);
    assertThat(Cli.run("replay", log).out()).contains("identical", "collided");
  }

  @Test
  void aRobotOfNoSizeDoesNotJumpAWall() {
    Cli run =
        Cli.run(
            "sim examples/rigid-body.toml --json --set robot.radius=1e-4 --set start.x=3.5"
                + " --set start.y=0.9 --set goal.x=4.5 --set goal.y=0.9 --set "
                + FLAT);

    assertThat(run.json().get("outcome").getAsString()).isEqualTo("collided");
  }

  @Test
  void unmappedWorldsAreNotToldToTheController() throws IOException {
    Files.writeString(folder.resolve("world.csv"), "x,y,radius\n1,0,0.1\n");
    String line = "worlds examples/roomba.toml --set goal.x=2 --set goal.y=0 --maps";

    assertThat(Cli.run(line, folder).out()).contains("arrived");
    assertThat(Cli.run(line, folder, "--unmapped").out()).contains("collided");
  }

  @Test
  void aStartInsideTheWorldIsRefusedAndNoTrialIsDrawnThere() {
    String disc = "sim.obstacle=[{x=0, y=0, radius=0.5}]";

    assertThat(Cli.run(SIM, "--set", disc).out()).contains("is inside something of the true world");
    assertThat(scenario("roomba", disc, "goal.x=2", "trials.x=[-1, 1]").starts().random(50, 1))
        .allMatch(start -> Math.abs(start[0]) > 0.5 + 0.75 * 0.17);
  }

  @Test
  void anEmulatedRoombaIsStoppedByItsBumper() {
    Run run =
        Run.of(scenario("roomba", "goal={x=2, y=0}", "sim.obstacle=[{x=1, y=0, radius=0.1}]"));

    assertThat(run.result().reason()).contains("bumped");
    assertThat(run.trueX()).isCloseTo(0.73, within(0.001));
    assertThat(run.robot().surroundings().contacts()).isEqualTo(1);
  }

  @Test
  void aContactHasItsBearingUntilTheBodyBacksOff() {
    Surroundings world = around(0, 0, "sim.obstacle=[{x=1, y=0.135, radius=0.1}]");
    double x = 0;
    while (world.moveTo(x + 1e-4, 0, 0, 0, 0)) {
      x += 1e-4;
    }

    assertThat(world.contactBearing()).isCloseTo(Math.asin(0.135 / 0.27), within(0.001));
    assertThat(world.moveTo(x, 0, 0, 2, 0)).isTrue();
    assertThat(world.contactBearing()).isCloseTo(Math.PI / 6 - 2, within(0.001));
    assertThat(world.moveTo(x - 0.005, 0, 0, 0, 0)).isTrue();
    assertThat(world.contactBearing()).isNaN();
  }

  /** Bit 0 of packet 7 is the right bumper, and bit 1 the left. */
  @ParameterizedTest
  @CsvSource({"0, 100, 3", "0.2, 100, 2", "-0.2, 100, 1", "0, -100, 0"})
  void theRoombasBumperTellsTheSideAndIsReleasedOnBackingOff(double y, int speed, int bits) {
    WheeledBody body = new WheeledBody(0.235, 0.02, new double[3]);
    Surroundings world =
        around(0, 0, "sim.obstacle=[{x=" + speed * 0.003 + ", y=" + y + ", radius=0.1}]");
    body.confine(world);
    RoombaEmulator roomba = new RoombaEmulator(body, 0.036, 0, 0);
    List<Integer> wire = new ArrayList<>();
    roomba.advanceTo(0, wire::add);
    IntStream.of(128, 131, 148, 1, 7).forEach(roomba::receive);
    List<Integer> seen = new ArrayList<>();
    for (int each : new int[] {speed, -speed}) {
      IntStream.of(145, each >> 8, each, each >> 8, each).forEach(b -> roomba.receive(b & 0xFF));
      roomba.advanceTo(2 * SECOND * (seen.size() + 1), wire::add);
      seen.add(wire.get(wire.size() - 2));
    }

    assertThat(world.contacts()).isEqualTo(1);
    assertThat(seen).containsExactly(bits, 0);
  }

  @ParameterizedTest
  @CsvSource({"arduino", "car", "mecanum", "boat"})
  void noEmulatedBodyPassesThroughAThing(String robot) {
    Run run =
        Run.of(
            scenario(
                robot,
                "goal={x=4, y=0}",
                "arrival.timeout=8",
                "sim.obstacle=[{x=51, y=0, radius=50}]"));

    assertThat(run.robot().surroundings().contacts()).isPositive();
    assertThat(run.robot().surroundings().leastGap()).isZero();
    assertThat(run.trueX()).isLessThan(1);
  }

  @Test
  void aRobotThatStartsOverlappingAWallDrivesClear() {
    Run run =
        Run.of(
            scenario(
                "roomba",
                FLAT,
                "map.file=examples/maps/flat.yaml",
                "start={x=2, y=0.14, heading=0}",
                "goal={x=2.5, y=1}"));

    assertThat(run.result().outcome()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.robot().surroundings().contacts()).isZero();
  }

  @Test
  void theFilesOwnObstaclesAreSolidForARobotThatTrulyStartsElsewhere() {
    Run run =
        Run.of(
            scenario(
                "roomba",
                "obstacle=[{x=0.5, y=1, radius=0.1}]",
                "sim.start.y=1",
                "goal={x=1, y=0}"));

    assertThat(run.result().reason()).contains("bumped");
    assertThat(run.robot().surroundings().leastGap()).isZero();
  }
}
