package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static sidestep.app.internal.mission.OtherThreads.THREADS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.command.Cli;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarEmulator;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** The example flat, through the real drivers. */
class LocalisedRunTest {
  private static final int MOST_LAPS = 20;

  /** Enough to cross the flat and come back, round the box each time. */
  private static final int LAP_TICKS = 800;

  @TempDir Path folder;

  private static void assertTrulyThere(Emulated run) {
    Result result = run.run();
    assertThat(result.outcome()).as(result.reason()).isEqualTo(Outcome.ARRIVED);
    assertThat(run.metersFrom(5.1, 3.9)).isLessThan(0.02);
    assertThat(run.degreesFrom(Math.PI / 2)).isLessThan(2);
    assertThat(run.robot.surroundings().contacts()).isZero();
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"ld06", "rplidar"})
  void aRoughStartAndASmallWheelStillEndTrulyAtTheGoal(String lidar) {
    assertTrulyThere(
        new Emulated(
            "roomba flat",
            "lidar.type=" + lidar,
            "sim.left_wheel_error=-0.03",
            "sim.start={x=1.45, y=1.2, heading=0.4}"));
  }

  @Test
  @Tag("slow")
  void aMapThatOneRunSavedServesTheNext() throws IOException {
    String world = "sim.world=" + Path.of("examples/maps/flat.yaml").toAbsolutePath();
    Path unmapped =
        Files.writeString(
            folder.resolve("task.toml"),
            Files.readString(Path.of("examples/flat.toml")).replaceAll("\\[map]\\s+file.*", ""));
    Path map = folder.resolve("seen.yaml");
    Cli first = Cli.run("sim examples/roomba.toml", unmapped, "--set", world, "--save-map", map);
    assertThat(first.status()).as(first.out() + first.err()).isZero();
    assertTrulyThere(
        new Emulated("roomba flat", "map.file=" + map, world, "sim.right_wheel_error=-0.03"));
  }

  @Test
  void savingAMapNeedsALidar() {
    Cli run =
        Cli.run("sim examples/roomba.toml examples/dock.toml --save-map", folder.resolve("m.yaml"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--save-map", "[lidar]");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void onTheWrongMapItDoesNotMoveAndSaysThatItIsLost() {
    Emulated run =
        new Emulated("roomba flat", "sim.world=examples/maps/u-trap.csv", "sim.start={x=0, y=0}");
    Result result = run.run();
    assertThat(result.outcome()).isEqualTo(Outcome.FAULT);
    assertThat(result.reason()).contains("the robot is lost");
    assertThat(run.metersFrom(0, 0)).isLessThan(0.001);
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 90, 180})
  void aLidarThatIsTurnedOnItsMountingIsASafetyStop(int degrees) {
    Emulated run =
        new Emulated("roomba flat", "sim.wiring.lidar_mounting.heading=" + degrees + " deg");
    assertThat(run.run().reason()).contains("mounting");
    assertThat(run.metersFrom(1.2, 1)).isLessThan(0.4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ld06", "rplidar"})
  void aCoveredLidarIsASafetyStop(String lidar) {
    Emulated run = new Emulated("roomba flat", "lidar.type=" + lidar);
    long covered = run.robot.nanos() + 2_000_000_000;
    LidarEmulator emulator = (LidarEmulator) run.robot.board().serials().get("/dev/ttyUSB1");
    run.robot.everyMillisecond(
        now -> {
          if (now >= covered) {
            emulator.cover();
          }
        });
    Result result = run.run();
    assertThat(result.reason()).contains("the lidar is covered");
    assertThat(result.seconds()).isBetween(2.0, 2.7);
    assertThat(run.truth().velocity().length()).isLessThan(0.001);
  }

  /**
   * Scans and paths are other threads' work. The JVM makes a class's strings once, when it grows
   * hot, so laps are tried until one is clean: what a tick allocates would show in them all.
   */
  @Test
  @Tag("slow")
  void theControlThreadAllocatesNothing() {
    String there = "{x=5.1, y=3.9, stop=true}, {x=1.2, y=1, stop=true}, ";
    Emulated run =
        new Emulated(
            "roomba flat",
            "waypoint=[" + there.repeat(MOST_LAPS + 2) + "]",
            "sim.obstacle=[]",
            "sim.obstacle=[{x=2.8, y=2.25, radius=0.2}, {x='2 + 0.4 * sin(2 * t)', y=0.4,"
                + " radius=0.1}, {x=1.8, y=1.5, radius=0.05, low=true}]");
    Scenario scenario = run.mission.scenario();
    OtherThreads others = new OtherThreads(run.robot);
    RobotIo io = run.mission.io(run.robot.devices(), others, scenario.starts().single());
    others.work = io.perception().detach().orElseThrow();
    ControlLoop loop =
        run.mission.drive(io.operatedBy(others.planner()), Recorder.NONE, new TickMetrics());
    long bytes = -1;
    for (int lap = 0; lap < MOST_LAPS && bytes != 0; lap++) {
      int ticks = 0;
      long before = THREADS.getCurrentThreadAllocatedBytes() - others.bytes;
      while (ticks < LAP_TICKS && loop.tick()) {
        ticks++;
      }
      bytes = THREADS.getCurrentThreadAllocatedBytes() - others.bytes - before;
      assertThat(ticks).as(loop.result().reason()).isEqualTo(LAP_TICKS);
    }
    assertThat(bytes).isZero();
  }
}
