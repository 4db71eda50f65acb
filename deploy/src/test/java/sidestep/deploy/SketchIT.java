package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.deploy.AvrBoard.Bridge;

/**
 * The compiled sketch under simavr and the real driver, in step with each other in simulated time.
 */
@EnabledOnOs(OS.LINUX)
class SketchIT {
  private static final double METERS_PER_COUNT = Math.PI * 0.066 / 3500;

  @TempDir Path folder;
  private final WheeledBody body = new WheeledBody(0.17, 0.1, new double[3]);
  private AvrBoard board;
  private EmulatedRobot robot;

  /** The example's robot with another bridge, and more lines in its drive. */
  static String robotFile(Bridge bridge, int counts, String more) throws IOException {
    return Files.readString(Path.of("examples/arduino-sketch.toml"))
            .replace("1320", String.valueOf(counts))
            .replaceAll("(?m)^(left|right|standby) = .*\\n", "")
        + bridge.lines()
        + more;
  }

  private void connect(Avr avr, Path sketch, Bridge bridge, String... settings) throws IOException {
    Path file = Files.writeString(folder.resolve("robot.toml"), robotFile(bridge, 3500, ""));
    body.setFreeSpeed(0.52);
    board = new AvrBoard(avr, sketch, bridge, body, METERS_PER_COUNT);
    board.order("analog 0 2500");
    Hardware hardware = Scenario.load(List.of(file), List.of(settings)).hardware();
    robot =
        new EmulatedRobot(
                hardware, new double[3], (ports, unused) -> ports.plug("/dev/ttyACM0", board))
            .ready();
  }

  @AfterEach
  void close() {
    if (board != null) {
      board.close();
    }
  }

  private Exchange exchange() {
    return robot.devices().drivers().get(0).exchange();
  }

  private void drive(double left, double right, int millis) {
    exchange().command(new double[] {left, right}, robot.nanos());
    robot.waitUntil(robot.nanos() + millis * 1_000_000L);
  }

  /** Lets time pass for the board alone. */
  private void pass(int millis) {
    board.advanceTo(board.nanos + millis * 1_000_000L, value -> {});
  }

  @ParameterizedTest
  @CsvSource({"UNO, TB6612", "NANO, DRV8833", "MEGA, CYTRON"})
  void noCountIsLostAtOverFiveThousandEdgesASecond(Avr avr, Bridge bridge) throws IOException {
    connect(avr, Avr.SKETCH, bridge);
    for (int way : new int[] {1, -1}) {
      drive(0.3 * way, -0.3 * way, 1500);
      assertThat(way * body.speed(0) / METERS_PER_COUNT).isGreaterThan(5000);
      assertThat(-way * body.speed(1) / METERS_PER_COUNT).isGreaterThan(5000);
    }
    drive(0, 0, 700);
    double[] travel = new double[2];
    exchange().read(travel);
    assertThat(robot.devices().latch().fault()).isNull();
    assertThat(exchange().glitches()).isZero();
    assertThat(
            Arrays.stream(travel).mapToLong(each -> Math.round(each / METERS_PER_COUNT)).toArray())
        .containsExactly(board.counts);
  }

  @ParameterizedTest
  @EnumSource(names = {"UNO", "MEGA"})
  void itsWatchdogCutsTheMotorsIfItHangs(Avr avr) throws IOException {
    connect(avr, Avr.SKETCH, Bridge.TB6612);
    drive(0.2, 0.2, 300);
    board.order("hang");
    pass(20);
    assertThat(board.powered).isTrue();
    pass(60);
    assertThat(board.powered).isFalse();
  }

  @Test
  void noiseStopsTheMotorsAndNeverStartsThem() throws IOException {
    connect(Avr.UNO, Avr.SKETCH, Bridge.TB6612);
    drive(0.2, 0.2, 300);
    assertThat(board.powered).isTrue();
    long began = board.nanos;
    Random random = new Random(1);
    // Full duty, with its CRC-32 from zlib.
    byte[] frame = HexFormat.of().parseHex("a54404ff00ff008e3697a4");
    board.line =
        () -> {
          byte[] noise = frame.clone();
          if (random.nextBoolean()) {
            random.nextBytes(noise);
          } else {
            noise[random.nextInt(noise.length)] ^= (byte) (1 << random.nextInt(8));
          }
          return noise;
        };
    pass(Integer.getInteger("noise.millis", 4000));
    assertThat(board.poweredNanos - began).isLessThan(110_000_000);

    board.line = () -> board.nanos / 1_000_000 % 10 == 0 ? frame : new byte[0];
    pass(1000);
    assertThat(board.powered).isTrue();
  }

  @Test
  void itReadsTheBatteryAndStopsAtABump() throws IOException {
    connect(
        Avr.NANO, Avr.SKETCH, Bridge.TB6612, "drive.bumper=A1", "drive.battery={pin='A0',ratio=3}");
    assertThat(exchange().found()).endsWith("battery at 7.5 V");
    drive(0.2, 0.2, 300);
    board.press(true);
    drive(0.2, 0.2, 40);
    assertThat(robot.devices().latch().fault()).contains("bumped into something");
    assertThat(board.powered).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "UNO, drive.left.pwm=12, 'left.pwm = 12, which has no PWM'",
    "UNO, drive.right.in1=1, 'right.in1 = 1, which carries the USB link'",
    "UNO, drive.standby=22, 'standby = 22, which is not a digital pin'",
    "NANO, drive.bumper=A6, 'bumper = A6, which is not a digital pin'",
    "UNO, 'drive={standby=14,bumper=\"A0\"}', 'bumper = A0, which is used twice'",
    "UNO, 'drive.battery={pin=12,ratio=3}', 'battery.pin = 12, which is not an analogue input'",
    "MEGA, drive.left.encoder_b=22, 'left.encoder_b = 22, which has no interrupt'",
    "MEGA, drive.right.pwm=13, 'right.pwm = 13, which blinks'"
  })
  void aPinThatCannotDoItsJobIsNamed(Avr avr, String setting, String complaint) throws IOException {
    connect(avr, Avr.SKETCH, Bridge.TB6612, setting);
    assertThat(robot.devices().latch().fault()).contains(complaint);
  }

  @ParameterizedTest
  @CsvSource({
    "'void setup() {} void loop() {}', 'is silent, so it is blank'",
    "'void setup() { Serial.begin(9600); } void loop() { Serial.println(millis()); }', runs another"
        + " sketch",
    "'void setup() { Serial.begin(57600); } void loop() { if (Serial.read() == 13)"
        + " Serial.println(10); }', runs another sketch",
    "'', has an old version"
  })
  void whatIsOnTheBoardIsToldApart(String code, String complaint) throws IOException {
    String text =
        code.isEmpty()
            ? Files.readString(Avr.SKETCH).replace("VERSION = 1", "VERSION = 0")
            : "#include <Arduino.h>\n" + code;
    connect(Avr.UNO, Files.writeString(folder.resolve("other.ino"), text), Bridge.TB6612);
    assertThat(robot.devices().latch().fault()).contains(complaint, "sidestep init arduino");
  }
}
