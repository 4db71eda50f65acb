package sidestep.bridge.internal.drive.wheels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpeedLoopTest {
  @Test
  void aBlockedWheelDoesNotWindTheLoopUp() {
    SpeedLoop loop = new SpeedLoop(0.5, 0.0001);
    IntStream.range(0, 500).forEach(i -> loop.update(0.3, 0, 0.02));
    // Released, a weak motor with a lag of 100 ms soon runs at the speed asked for.
    double speed = 0;
    double travel = 0;
    for (int i = 0; i < 30; i++) {
      speed += (0.4 * loop.update(0.3, travel, 0.02) - speed) * 0.2;
      travel += speed * 0.02;
      assertThat(speed).isLessThan(0.35);
    }
    assertThat(speed).isCloseTo(0.3, within(0.01));
  }
}
