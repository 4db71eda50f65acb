package sidestep.bridge.internal.drive.roomba;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.bridge.internal.device.Served;
import sidestep.bridge.internal.drive.wheels.WheelSpec;
import sidestep.bridge.internal.drive.wheels.Wiring;
import sidestep.bridge.internal.emulation.EmulatedLink;
import sidestep.bridge.internal.emulation.WheeledBody;

/** The driver on the emulator, judged by the true wheels. */
class RoombaRoundTripTest {
  private static final double METERS_PER_COUNT = Math.PI * 0.072 / 508.8;
  private static final WheelSpec SPEC =
      new WheelSpec(METERS_PER_COUNT, 0.3, Wiring.STRAIGHT, Wiring.STRAIGHT, 12, true);

  private WheeledBody body;
  private Served roomba;

  private void connect(double lagSeconds, long idleSeconds) {
    body = new WheeledBody(0.235, lagSeconds, new double[3]);
    RoombaEmulator emulator = new RoombaEmulator(body, 0.036, 0.3, 0.6);
    emulator.advanceTo(-idleSeconds * 1_000_000_000, value -> {});
    roomba =
        new Served(
            new RoombaDriver(
                new EmulatedLink(emulator, () -> roomba.now), SPEC, RoombaDriver.BAUD));
    roomba.pass(200);
  }

  private void drive(double left, double right, int millis) {
    roomba.exchange.command(new double[] {left, right}, roomba.now);
    roomba.pass(millis);
  }

  @Test
  void wakesARobotThatHasFallenAsleep() {
    connect(0.1, 310);
    assertThat(roomba.exchange.isReady()).isFalse();
    roomba.pass(1000);
    assertThat(roomba.exchange.isReady()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.008, -0.02, 0.045, -0.1, 0.3})
  void theMeanSpeedIsTheCommandThoughNoStepGivesIt(double speed) {
    connect(0.1, 0);
    drive(speed, speed, 2000);
    double before = body.rolledMeters(WheeledBody.LEFT);
    roomba.pass(5000);
    assertThat((body.rolledMeters(WheeledBody.LEFT) - before) / 5).isCloseTo(speed, within(0.001));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.12, 0.2})
  void travelIsTrueThroughReversalsAndStops(double lagSeconds) {
    connect(lagSeconds, 0);
    for (int tick = 0; tick < 200; tick++) {
      drive(0.25 * Math.sin(tick * 0.15), -0.1 * Math.sin(tick * 0.37), 50);
    }
    drive(0, 0, 2000);
    double[] travel = roomba.readings(2, 1);
    assertThat(travel[0]).isCloseTo(body.travelMeters(0), within(3 * METERS_PER_COUNT));
    assertThat(travel[1]).isCloseTo(body.travelMeters(1), within(3 * METERS_PER_COUNT));
    assertThat(roomba.latch.fault()).isNull();
  }

  /** The braking check takes a wheel's lag to be at most 1.5 times the learnt one, and 40 ms. */
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.2})
  void aRampToRestEndsWhereALaggingWheelWould(double lagSeconds) {
    for (double speed = 0.04; speed < 0.3; speed += 0.037) {
      connect(lagSeconds, 0);
      drive(speed, speed, 1500);
      double start = body.rolledMeters(WheeledBody.LEFT);
      double allowed = speed * (1.5 * lagSeconds + 0.04);
      for (double command = speed - 0.04; command > 0; command -= 0.04) {
        drive(command, command, 50);
        allowed += command * 0.05;
      }
      drive(0, 0, 2000);
      assertThat(body.rolledMeters(WheeledBody.LEFT) - start).as("" + speed).isLessThan(allowed);
    }
  }
}
