package sidestep.bridge.internal.drive.roomba;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Served;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.drive.wheels.WheelSpec;
import sidestep.bridge.internal.drive.wheels.Wiring;
import sidestep.bridge.internal.io.link.ScriptedLink;

class RoombaDriverTest {
  private static final double METERS_PER_COUNT = Math.PI * 0.072 / 508.8;

  private final ScriptedLink link = new ScriptedLink();
  private final Served roomba =
      new Served(
          new RoombaDriver(
              link,
              new WheelSpec(METERS_PER_COUNT, 0.5, Wiring.STRAIGHT, Wiring.STRAIGHT, 12, true),
              RoombaDriver.BAUD));
  private final StopLatch latch = roomba.latch;
  private final Exchange driver = roomba.exchange;
  private int commands;

  private static int[] frame(int bumps, int cliff, int mode, int left, int right) {
    return frame(bumps, cliff, mode, left, right, 0);
  }

  /** The battery holds 1,348 of 2,696 mAh. */
  private static int[] frame(int bumps, int cliff, int mode, int left, int right, int sources) {
    int[] bytes = {
      19,
      29,
      7,
      bumps,
      9,
      0,
      10,
      cliff,
      11,
      0,
      12,
      0,
      22,
      0x3C,
      0xF0,
      35,
      mode,
      43,
      left >> 8,
      left & 255,
      44,
      right >> 8,
      right & 255,
      34,
      sources,
      25,
      5,
      68,
      26,
      10,
      136,
      0
    };
    bytes[31] = -Arrays.stream(bytes).sum() & 255;
    return bytes;
  }

  private void pass(int millis) {
    roomba.pass(millis);
  }

  private void hear(int... bytes) {
    link.feed(bytes);
    pass(15);
  }

  private void connect(int left, int right) {
    pass(100);
    hear(frame(0, 0, 2, left, right));
    link.take();
  }

  private double[] counts() {
    return roomba.readings(2, 1 / METERS_PER_COUNT);
  }

  @Test
  void wakesTheRobotInSafeModeAtRestAndAsksForItsStream() {
    pass(100);
    assertThat(link.take())
        .containsExactly(
            128, 131, 145, 0, 0, 0, 0, 148, 12, 7, 9, 10, 11, 12, 22, 35, 43, 44, 34, 25, 26);
    assertThat(driver.isReady()).isFalse();
    hear(frame(0, 0, 2, 1, 2));
    assertThat(driver.isReady()).isTrue();
    assertThat(driver.charge()).isEqualTo(0.5);
  }

  @Test
  void onItsDockItIsPassiveNeverDrivesAheadAndBacksOffInFullMode() {
    connect(0, 0);
    assertThat(sentOnTheDock(0, 200)).containsOnlyOnce(128).doesNotContain(131, 132);
    assertThat(driver.docked()).isTrue();
    assertThat(sentOnTheDock(0.1, 20)).containsOnly(145, 0);
    assertThat(sentOnTheDock(-0.1, 20)).containsSubsequence(132, 145, 255);
    sentOnTheDock(0, 1);
    IntStream.range(0, 100).forEach(i -> hear(frame(0, 0, 3, 0, 0)));
    assertThat(link.take()).contains(131);
    assertThat(latch.isStopped()).isFalse();
  }

  private int[] sentOnTheDock(double speed, int frames) {
    for (int i = 0; i < frames; i++) {
      driver.command(new double[] {speed, speed}, ++commands);
      hear(frame(0, 0, 1, 0, 0, 2));
    }
    return link.take();
  }

  @Test
  void drivesRightThenLeftInBigEndianMillimetres() {
    connect(0, 0);
    driver.command(new double[] {0.29, -0.205}, 0);
    hear(frame(0, 0, 2, 0, 0));
    // 285 and −199 lie in the steps from 268 to 295 and from 182 to 210.
    assertThat(link.take()).containsExactly(145, 255, 57, 1, 29);
  }

  @Test
  void noSpeedHoldsAByteThatWouldSetTheRobotOffByItself() {
    connect(0, 0);
    for (int speed = -500; speed <= 500; speed++) {
      driver.command(new double[] {speed / 1e3, 0}, speed);
      pass(20);
      int[] sent = link.take();
      assertThat(sent).doesNotContain(7, 129, 133, 134, 135, 136, 143);
      int request = (short) (sent[3] << 8 | sent[4]);
      assertThat(request).isCloseTo(speed, within(34));
      assertThat(request * speed).isNotNegative();
    }
  }

  @Test
  void aCommandOfZeroGoesOutWithinAMillisecond() {
    connect(0, 0);
    driver.command(new double[] {-0.3, 0.3}, 0);
    link.feed(frame(0, 0, 2, 0, 0));
    pass(2);
    link.take();
    driver.command(new double[] {0, 0}, 1);
    pass(1);
    assertThat(link.take()).containsExactly(145, 0, 0, 0, 0);
  }

  @Test
  void encoderWrapIsNotAJump() {
    connect(65_530, 3);
    driver.command(new double[] {0.3, -0.3}, 0);
    IntStream.range(0, 3).forEach(i -> hear(frame(0, 0, 2, 65_530, 3)));
    hear(frame(0, 0, 2, 65_533, 0));
    hear(frame(0, 0, 2, 4, 65_529));
    assertThat(counts()).containsExactly(10, -10);
  }

  @Test
  void aFrameThatPassesItsChecksumButIsImpossibleIsSkipped() {
    connect(100, 100);
    hear(frame(0, 0, 2, 9000, 100));
    hear(frame(0, 0, 2, 105, 100));
    assertThat(counts()).containsExactly(5, 0);
    assertThat(driver.glitches()).isOne();
  }

  @Test
  void recoversOnTheNextGoodFrameAfterAnyDamage() {
    SensorStream stream = new SensorStream(() -> {}, RoombaDriver.BAUD);
    Random random = new Random(1);
    for (int count = 2; count < 20_000; count += 2) {
      assertThat(leftCounts(stream, ScriptedLink.damaged(frame(0, 0, 2, count - 1, 0), random)))
          .isEmpty();
      assertThat(leftCounts(stream, frame(0, 0, 2, count, 0))).containsExactly(count);
    }
  }

  private static int[] leftCounts(SensorStream stream, int[] bytes) {
    return Arrays.stream(bytes)
        .filter(value -> stream.accept((byte) value))
        .map(last -> stream.value(SensorStream.Packet.LEFT_COUNT))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"1, 0, bumped", "8, 0, off the floor", "0, 1, cliff"})
  void aHazardStopsTheWheelsAndTheInterface(int bumps, int cliff, String reason) {
    connect(0, 0);
    hear(frame(bumps, cliff, 2, 0, 0));
    assertThat(latch.isStopped()).isFalse();
    hear(frame(bumps, cliff, 2, 0, 0));
    pass(60);
    assertThat(latch.fault()).contains(reason);
    assertThat(link.take()).endsWith(145, 0, 0, 0, 0, 173);
    assertThat(roomba.port.isFinished()).isTrue();
  }

  @Test
  void aMisreportedModeIsHarmlessWhileTheWheelsObey() {
    connect(0, 0);
    driver.command(new double[] {0.1, 0.1}, 0);
    IntStream.range(0, 100).forEach(i -> hear(frame(0, 0, 1, 3 * i, 3 * i)));
    assertThat(latch.isStopped()).isFalse();
    IntStream.range(0, 50).forEach(i -> hear(frame(0, 0, 1, 297, 297)));
    assertThat(latch.fault()).contains("left safe mode");
  }

  @Test
  void aSilentRobotIsAskedAgainAndThenNamed() {
    pass(4010);
    assertThat(Arrays.stream(link.take()).filter(value -> value == 128).count()).isGreaterThan(4);
    assertThat(latch.fault()).contains("does not answer");
  }
}
