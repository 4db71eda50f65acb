package sidestep.bridge.internal.io.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.bridge.internal.device.Served;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.sensor.bno055.Bno055Driver;
import sidestep.bridge.internal.sensor.mpu6050.Mpu6050Driver;
import sidestep.bridge.internal.sensor.mpu6050.Mpu6050Emulator;

class ImuDriversTest {
  private final ScriptedChip chip = new ScriptedChip();

  /** At rest and level, but for a turn of 90°/s (1440 steps) about the chip's z. */
  private Served bno055(Rotation mounting) {
    chip.set(0x00, 0xA0).set(0x14, 0, 0, 0, 0, 0xA0, 0x05).set(0x20, 0x00, 0x40, 0, 0, 0, 0, 0, 0);
    return new Served(new Bno055Driver(chip.open(), mounting)).pass(200);
  }

  @Test
  void aBno055IsPutInImuModeAndReadLowByteFirst() {
    Served imu = bno055(Rotation.NONE);
    assertThat(chip.writes).containsSubsequence(List.of(0x3D, 0x00), List.of(0x3D, 0x08));
    assertThat(imu.readings(8, 1)).containsExactly(0, 0, 1.570796, 0, 1, 0, 0, 0);
  }

  @Test
  void aChipMountedUpsideDownTurnsTheOtherWay() {
    assertThat(bno055(Rotation.of(0, 0, Math.PI)).readings(3, 1)).containsExactly(0, 0, -1.570796);
  }

  @Test
  void flippedTopBitsAndZeroOrRandomQuaternionsAreNeverBelieved() {
    Served imu = bno055(Rotation.NONE);
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      switch (i % 3) {
        case 0 -> chip.set(List.of(0x15, 0x17, 0x23, 0x25, 0x27).get(random.nextInt(5)), 0x80);
        case 1 -> chip.set(0x20, new int[8]);
        default -> chip.set(0x20, random.ints(8, 0, 256).toArray());
      }
      assertThat(imu.pass(10).readings(8, 1)).containsExactly(0, 0, 1.570796, 0, 1, 0, 0, 0);
      chip.set(0x14, 0, 0, 0, 0).set(0x20, 0x00, 0x40, 0, 0, 0, 0, 0, 0);
      imu.pass(10);
    }
    assertThat(imu.exchange.glitches()).isEqualTo(5000);
  }

  @Test
  void aTurnThatEndsAmongBadSamplesIsBelievedAtOnce() {
    Served imu = bno055(Rotation.NONE);
    // 360°/s is 5760 steps. A turn of 30° has the quaternion (15826, 0, 0, 4240) / 16384.
    chip.set(0x18, 0x80, 0x16);
    imu.pass(10);
    chip.set(0x20, new int[8]);
    imu.pass(100);
    chip.set(0x18, 0, 0).set(0x20, 0xD2, 0x3D, 0, 0, 0, 0, 0x90, 0x10);
    assertThat(imu.pass(10).readings(4, 1))
        .containsExactly(new double[] {0, 0, 0, Math.toRadians(30)}, within(1e-3));
  }

  @Test
  void anMpu6050LearnsItsBiasAtRestAndIntegratesTheRest() {
    chip.set(0x75, 0x68).set(0x3F, 0x40, 0x00).set(0x47, 0, 131);
    Served imu = new Served(new Mpu6050Driver(chip.open(), Rotation.NONE));
    // The temperature's low byte stands for the noise that tells one sample from the next.
    IntConsumer tick =
        i -> {
          chip.set(0x42, i);
          imu.pass(5);
        };
    IntStream.range(0, 300).forEach(tick);
    assertThat(chip.writes).contains(List.of(0x6B, 0x01), List.of(0x1B, 0x08));
    chip.set(0x47, 0x03, 0x12);
    IntStream.range(0, 200).forEach(tick);
    // 786 steps less a bias of 131, at 65.5 a degree, is 10°/s.
    assertThat(imu.readings(7, 1))
        .containsExactly(
            new double[] {0, 0, Math.toRadians(10), Math.toRadians(10), 0, 0, 9.80665},
            within(5e-4));
  }

  @Test
  void aMissingOrWrongChipIsNamed() {
    I2cDevice nothing = new EmulatedBoard(() -> 0).pins().i2c("BNO055", 1, 0x29);
    assertThat(new Served(new Bno055Driver(nothing, Rotation.NONE)).pass(3100).latch.fault())
        .contains("the BNO055 at 0x29 on I²C bus 1 does not answer");
    assertThat(
            new Served(new Mpu6050Driver(chip.set(0x75, 0x71).open(), Rotation.NONE))
                .pass(1200)
                .latch
                .fault())
        .contains("calls itself 0x71");
  }

  /** The emulated accelerometer has 4 mg of noise at 44 Hz, and over twice that unfiltered. */
  @ParameterizedTest
  @ValueSource(ints = {0x68, 0x70, 0x72, 0x98})
  void everyChipThatIsSoldAsAnMpu6050IsReadAndFiltered(int identity) {
    Rotation mounting = Rotation.of(1, 2, 3);
    Mpu6050Emulator board =
        new Mpu6050Emulator(
            new WheeledBody(1, 1, new double[3]), mounting, new Random(identity), identity);
    Served imu = new Served(new Mpu6050Driver(ScriptedChip.open(board, () -> 0), mounting));
    assertThat(imu.pass(1500).exchange.found()).contains(String.format("0x%02X", identity));
    double meanSquare =
        IntStream.range(0, 400)
            .mapToDouble(i -> Math.pow(imu.pass(5).readings(7, 1 / 9.80665)[6] - 1, 2))
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(meanSquare)).isCloseTo(0.004, within(0.001));
    assertThat(imu.readings(4, 1)).containsExactly(new double[4], within(0.005));
  }

  @Test
  void aBno055ThatIsAlwaysGarbledIsSentToASoftwareBus() {
    Served imu = new Served(new Bno055Driver(chip.set(0x00, 0xA0).open(), Rotation.NONE));
    assertThat(imu.pass(3100).latch.fault()).contains("dtoverlay=i2c-gpio", "bus = 3");
  }
}
