package sidestep.app.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** Places on a map that the robot keeps, when it closes a loop. In simulated time. */
@Tag("slow")
class MovingPlacesTest {
  @TempDir Path folder;

  /** A corridor round a block. The long sides are bare, and only the first has a cupboard. */
  private Path ring() {
    Path file = folder.resolve("ring.yaml");
    RosMapWriter.write(
        OccupancyMap.of(
            -1.2,
            -1.2,
            0.1,
            444,
            84,
            (column, row) -> {
              boolean outside = column < 2 || row < 2 || column > 441 || row > 81;
              boolean block = column > 21 && row > 21 && column < 422 && row < 62;
              return outside
                  || block
                  || (row < 6 && column > 30 && column < 40)
                  || (column < 6 && row > 30 && row < 44);
            }),
        file);
    return file;
  }

  @Test
  void aPlaceThatWasSavedAfterAnUnseenSlipMovesToWhereItTrulyIs() {
    Scenario scenario =
        Scenario.of(
            Settings.load(
                List.of(Path.of("examples/roboclaw.toml")),
                List.of(
                    "robot.max_speed=1",
                    "lidar={type='ld06',port='/dev/ttyUSB1'}",
                    "serve.folder=" + folder,
                    "sim.world=" + ring(),
                    "sim.left_wheel_error=0.03",
                    "sim.right_wheel_error=0.03",
                    "waypoint=[{x=41,y=0,radius=1},{x=41,y=6,radius=1},{x=8,y=6,stop=true},{x=0,y=6,radius=1}]",
                    "goal={x=0,y=0}")),
            true);
    ScanResults scans = new ScanResults(true);
    Store store = new Store(scenario, "ring", false, Optional.of(scans));
    store.open();
    Mission mission = Mission.of(scenario).watchedBy(scans);
    double[] start = scenario.starts().onDevices();
    EmulatedRobot robot =
        new EmulatedRobot(scenario.hardware(), start, (board, body) -> {}).ready();
    double[] latest = new double[Row.of(scenario.model()).width()];
    ControlLoop loop =
        mission.drive(
            mission.io(robot.devices(), robot, start),
            row -> System.arraycopy(row, 0, latest, 0, latest.length),
            new TickMetrics());
    while (loop.tick() && (latest[2] < 5 || latest[1] > 8.01)) {
      assertThat(latest[Row.TIME]).isLessThan(200);
    }
    store.places().put("shelf", Map.of("x", latest[1], "y", latest[2]), false);
    store.keepMap();
    double truly = robot.body().motion().position().x();
    assertThat(Math.abs(latest[1] - truly)).isGreaterThan(0.1);
    while (loop.tick() && scans.closures() == 0) {
      assertThat(latest[Row.TIME]).isLessThan(200);
    }
    store.tend();
    assertThat(store.places().get("shelf").get("x")).isCloseTo(truly, within(0.05));
    assertThat(store.trash()).isEmpty();
  }
}
