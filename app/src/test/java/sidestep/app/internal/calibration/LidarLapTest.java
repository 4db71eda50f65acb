package sidestep.app.internal.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bridge.internal.device.DeviceException;

@Tag("slow")
class LidarLapTest {
  private static final List<String> DRIVES = List.of("roomba", "roboclaw", "arduino", "h-bridge");

  private final List<String> notices = new ArrayList<>();
  private Scenario scenario;
  private EmulatedRobot robot;

  /** With -Drobots=16, every drive has each kind of lidar twice. */
  static IntStream robots() {
    return IntStream.range(0, Integer.getInteger("robots", 2));
  }

  @ParameterizedTest
  @MethodSource("robots")
  void findsTheSizesWithNoQuestion(int number) {
    Random random = new Random(number * 0x9E3779B97F4A7C15L);
    double left = random.nextDouble(-0.04, 0.04);
    double right = random.nextDouble(-0.04, 0.04);
    double track = random.nextDouble(-0.1, 0.1);
    start(
        DRIVES.get(number % 4),
        "lidar.type=" + ((number + number / 4) % 2 == 0 ? "ld06" : "rplidar"),
        "lidar.position=[" + random.nextDouble(-0.05, 0.05) + ", 0]",
        "start={x=0,y=0,heading=" + random.nextDouble(6) + "}",
        "sim.left_wheel_error=" + left,
        "sim.right_wheel_error=" + right,
        "sim.track_error=" + track);
    Geometry found = calibrate().geometry();
    double size = (found.leftScale() + found.rightScale()) / (2 + left + right) - 1;
    double ratio = found.leftScale() / found.rightScale() * (1 + right) / (1 + left) - 1;
    double fileTrack = scenario.hardware().axle().orElseThrow().wheels().trackWidth();
    double width = found.trackWidth() / fileTrack / (1 + track) - 1;
    System.out.printf(
        "%s: size %.3f%%, ratio %.4f%%, track %.3f%%%n",
        DRIVES.get(number % 4), 100 * size, 100 * ratio, 100 * width);
    assertThat(size).isCloseTo(0, within(0.002));
    assertThat(ratio).isCloseTo(0, within(0.0005));
    assertThat(width).isCloseTo(0, within(0.003));
  }

  @Test
  void keepsToTheFloorThatIsClear() {
    start("roomba", "sim.obstacle=[{x=1.3,y=0.9,radius=0.2}]", "sim.left_wheel_error=-0.03");
    Calibration.Result result = calibrate();
    assertThat(result.side()).isLessThan(1);
    assertThat(robot.surroundings().leastGap()).isPositive();
    assertThat(result.geometry().leftScale()).isCloseTo(0.97, within(0.003));
  }

  @Test
  void doesNotMoveWithNoRoom() {
    start("roomba", "sim.obstacle=[{x=0.6,y=0,radius=0.2}]");
    assertRefused("no room to calibrate in");
  }

  @Test
  void doesNotMoveWithNothingInRange(@TempDir Path folder) throws IOException {
    start(
        "roomba", "sim.world=" + Files.writeString(folder.resolve("a.csv"), "x,y,radius\n50,0,1"));
    assertRefused("too bare");
  }

  /** The side of a circle as large as this one is a straight wall. */
  @Test
  void doesNotMoveInABareCorridor(@TempDir Path folder) throws IOException {
    Path walls = Files.writeString(folder.resolve("a.csv"), "x,y,radius\n0,503,500\n0,-501,500");
    start("roomba", "sim.world=" + walls);
    assertRefused("too bare");
  }

  private void assertRefused(String reason) {
    assertThatThrownBy(this::calibrate)
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining(reason);
    assertThat(notices).isEmpty();
    assertThat(robot.body().motion().position().length()).isZero();
  }

  private void start(String drive, String... settings) {
    List<String> all = new ArrayList<>(List.of("lidar.type=ld06", "lidar.port=/dev/ttyUSB7"));
    all.addAll(List.of(settings));
    scenario = Scenario.load(List.of(Path.of("examples", drive + ".toml")), all);
    robot =
        new EmulatedRobot(scenario.hardware(), scenario.starts().nominal(), (board, body) -> {})
            .ready();
  }

  private Calibration.Result calibrate() {
    return new Calibration(scenario, robot.devices(), robot, question -> Optional.empty(), 1.5)
        .runByLidar(notices::add);
  }
}
