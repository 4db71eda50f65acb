package sidestep.bridge.internal.roomba;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import sidestep.bridge.internal.emulation.WheeledBody;

class RoombaEmulatorTest {
  private static final long MILLIS = 1_000_000;

  private final WheeledBody body = new WheeledBody(0.235, 0.1, new double[3]);
  private final RoombaEmulator roomba = new RoombaEmulator(body, 0.036, 65_535, 258);
  private final List<Integer> wire = new ArrayList<>();

  private void send(int... bytes) {
    roomba.advanceTo(0, wire::add);
    Arrays.stream(bytes).forEach(roomba::receive);
  }

  @Test
  void streamsWhatWasAskedEveryFifteenMilliseconds() {
    send(128, 148, 2, 44, 35);
    roomba.advanceTo(44 * MILLIS, wire::add);
    assertThat(wire).containsExactly(19, 5, 44, 1, 2, 35, 1, 149, 19, 5, 44, 1, 2, 35, 1, 149);
  }

  @Test
  void ignoresDrivingUntilSafeMode() {
    send(131, 145, 0, 100, 0, 100, 128, 145, 0, 100, 0, 100);
    roomba.advanceTo(1000 * MILLIS, wire::add);
    assertThat(body.pose()).containsExactly(0, 0, 0);
  }

  @Test
  void keepsDrivingForEverWithLagAndWrappingCounts() {
    send(128, 131, 145, 0, 100, 0, 100, 148, 1, 43);
    roomba.advanceTo(10_020 * MILLIS, wire::add);
    double expected = 0.1 * (10.02 - 0.015 - 0.1);
    assertThat(body.pose()[0]).isCloseTo(expected, within(1e-5));
    int count = wire.get(wire.size() - 3) * 256 + wire.get(wire.size() - 2);
    assertThat(count).isEqualTo((int) (expected / (Math.PI * 0.072) * 508.8) - 1);
  }
}
