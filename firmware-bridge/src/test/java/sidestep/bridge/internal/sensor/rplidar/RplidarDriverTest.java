package sidestep.bridge.internal.sensor.rplidar;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import sidestep.bridge.internal.device.Served;
import sidestep.bridge.internal.io.link.ScriptedLink;
import sidestep.bridge.internal.sensor.lidar.LidarRig;
import sidestep.bridge.internal.sensor.lidar.LidarRig.Device;
import sidestep.bridge.internal.sensor.lidar.Mounting;

class RplidarDriverTest {
  private final ScriptedLink link = new ScriptedLink();
  private final Served served =
      new Served(new RplidarDriver(link, List.of(115_200, 460_800), new Mounting(0, false)));

  /** Answers who it is and how, and returns the next request. */
  private int[] identify(int model, int minorVersion) {
    served.pass(60);
    assertThat(link.take()).containsExactly(0xA5, 0x25, 0xA5, 0x50);
    link.feed(0xA5, 0x5A, 0x14, 0, 0, 0, 0x04, model, minorVersion, 1, 7);
    link.feed(new int[16]);
    served.pass(1);
    assertThat(link.take()).containsExactly(0xA5, 0x52);
    return answer(0x06, 0, 0, 0);
  }

  private int[] answer(int type, int... payload) {
    link.feed(0xA5, 0x5A, payload.length, 0, 0, 0, type);
    link.feed(payload);
    served.pass(1);
    return link.take();
  }

  @Test
  void firmwareThatCannotBeAskedIsGivenExpressModeZero() {
    assertThat(identify(0x18, 20)).containsExactly(0xA5, 0x82, 5, 0, 0, 0, 0, 0, 0x22);
    // An A1 whose motor has no power answers, and then sends nothing.
    link.feed(0xA5, 0x5A, 0x54, 0, 0, 0x40, 0x82);
    assertThat(served.pass(8100).latch.fault()).contains("A1", "see that its motor turns");
  }

  @Test
  void aC1IsAskedForItsTypicalModeAndStartedInIt() {
    assertThat(identify(0x41, 1)).containsExactly(0xA5, 0x84, 4, 0x7C, 0, 0, 0, 0x59);
    assertThat(answer(0x20, 0x7C, 0, 0, 0, 2, 0))
        .containsExactly(0xA5, 0x84, 6, 0x75, 0, 0, 0, 2, 0, 0x50);
    assertThat(answer(0x20, 0x75, 0, 0, 0, 0x85))
        .containsExactly(0xA5, 0x82, 5, 2, 0, 0, 0, 0, 0x20);
  }

  @Test
  void aTypicalModeOfPlainNodesIsStartedAsALegacyScan() {
    identify(0x41, 1);
    answer(0x20, 0x7C, 0, 0, 0, 0, 0);
    assertThat(answer(0x20, 0x75, 0, 0, 0, 0x81)).containsExactly(0xA5, 0x20);
  }

  @Test
  void aTypicalModeOfUltraCapsulesGivesWayToExpress() {
    identify(0x18, 24);
    answer(0x20, 0x7C, 0, 0, 0, 3, 0);
    assertThat(answer(0x20, 0x75, 0, 0, 0, 0x84)).contains(0x75, 1);
    assertThat(answer(0x20, 0x75, 0, 0, 0, 0x82))
        .containsExactly(0xA5, 0x82, 5, 1, 0, 0, 0, 0, 0x23);
  }

  @Test
  void aLidarThatIgnoresEachRequestIsAskedForTheNextOlderScan() {
    identify(0x18, 29);
    served.pass(500);
    assertThat(identify(0x18, 29)).containsExactly(0xA5, 0x82, 5, 0, 0, 0, 0, 0, 0x22);
    served.pass(1500);
    assertThat(identify(0x18, 29)).containsExactly(0xA5, 0x20);
  }

  @Test
  void aPortThatIsQuietIsNamedWithTheSpeedsThatWereTried() {
    assertThat(served.pass(3100).latch.fault())
        .contains("does not answer as an RPLIDAR at 115200 or 460800 baud");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          EARLY_A1 | an RPLIDAR A1 with firmware 1.15 at 115200 baud, in a legacy scan,
          A1       | an RPLIDAR A1 with firmware 1.29 at 115200 baud,
          C1       | an RPLIDAR C1 with firmware 1.01 at 460800 baud,
          """)
  void findsTheSpeedAndTheScanOfALidarThatWasLeftScanning(Device device, String found) {
    LidarRig rig = new LidarRig(device, 1);
    rig.emulator.advanceTo(0, value -> {});
    rig.now = 2_000_000_000;
    assertThat(rig.ready().driver.exchange().found()).startsWith(found);
  }

  @ParameterizedTest
  @EnumSource(names = {"A1", "C1"})
  void startsTheMotorAndStopsIt(Device device) {
    LidarRig rig = new LidarRig(device, 1);
    // Opening a port asserts DTR.
    rig.emulator.setDtr(true);
    assertThat(rig.ready().head.isUpToSpeed()).isTrue();
    rig.latch.stop();
    rig.pass(100);
    rig.emulator.advanceTo(rig.now + 2_000_000_000, value -> {});
    assertThat(((RplidarEmulator) rig.emulator).isScanning()).isFalse();
    assertThat(rig.head.degreesPerSecond()).isLessThan(1);
  }

  @Test
  void anErrorAtTheStartIsResetOnce() {
    LidarRig mended = new LidarRig(Device.A1, 1);
    ((RplidarEmulator) mended.emulator).fail(false);
    assertThat(mended.ready().latch.fault()).isNull();

    LidarRig broken = new LidarRig(Device.A1, 1);
    ((RplidarEmulator) broken.emulator).fail(true);
    assertThat(broken.ready().latch.fault()).contains("reports error 0x8001");
  }

  @Test
  void anErrorInARunIsASafetyStopThatGivesItsCode() {
    LidarRig rig = new LidarRig(Device.C1, 1).ready();
    ((RplidarEmulator) rig.emulator).fail(false);
    rig.pass(310);
    assertThat(rig.latch.fault()).contains("reports error 0x8001");
  }
}
