package sidestep.bridge.internal.hbridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sidestep.bridge.internal.emulation.EmulatedBoard;

class SpeedLoopTest {
  @Test
  void aBlockedWheelDoesNotWindTheLoopUp() {
    SpeedLoop loop = new SpeedLoop(0.5);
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

  @Test
  void quadratureCountsEveryEdgeInBothDirections() {
    EmulatedBoard board = new EmulatedBoard(() -> 0);
    Quadrature encoder = Quadrature.on(board.pins().input(1), board.pins().input(2));
    Consumer<String> show =
        levels ->
            Stream.of(levels.split(" "))
                .forEach(
                    ab ->
                        IntStream.of(0, 1)
                            .forEach(i -> board.gpio().set(1 + i, ab.charAt(i) == '1')));
    show.accept("10 11 01 00 10");
    assertThat(encoder.count()).isEqualTo(5);
    show.accept("00 10 00 01 11 10 00 01");
    assertThat(encoder.count()).isEqualTo(-1);
  }
}
