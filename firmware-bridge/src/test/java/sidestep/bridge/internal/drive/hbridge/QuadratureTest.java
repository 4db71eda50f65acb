package sidestep.bridge.internal.drive.hbridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.drive.wheels.MotorPins;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.io.provider.EdgeStream;

class QuadratureTest {
  private static final MotorPins SIDE = new MotorPins(0, 5, 6, 17, 27);

  private final EmulatedBoard board = new EmulatedBoard(() -> 0);
  private final Exchange exchange = new Exchange(0, 0);
  private final MotorChannel motor =
      MotorChannel.openAll(
              board.pins(),
              new HBridge(List.of(SIDE), Optional.empty(), Optional.empty(), 10_000, 0.5),
              exchange)
          .get(0);
  private int shaft;

  private void turn(int edges) {
    for (int i = 0; i < Math.abs(edges); i++) {
      shaft += Integer.signum(edges);
      int phase = Math.floorMod(shaft, 4);
      board.gpio().set(17, phase == 1 || phase == 2);
      board.gpio().set(27, phase >= 2);
    }
  }

  @ParameterizedTest
  @CsvSource({"0", "1", "2", "3"})
  void everyEdgeCountsThroughReversalsAndOvertakingFromAnyPhase(int phase) {
    turn(phase);
    assertThat(motor.count()).isZero();
    Random random = new Random(phase);
    for (int i = 0; i < 2000; i++) {
      turn(random.nextInt(201) - 100);
      turn(random.nextInt(7) - 3);
      assertThat(motor.count()).isEqualTo(shaft - phase);
    }
    assertThat(exchange.glitches()).isZero();
  }

  @Test
  void edgesThatOverflowTheQueueAreGlitchesAndTooManyAreAFault() {
    motor.count();
    turn(-10);
    motor.count();
    turn(-1024 - 150);
    assertThat(motor.count()).isEqualTo(shaft);
    assertThat(exchange.glitches()).isEqualTo(150);
    turn(-5000);
    assertThatThrownBy(motor::count)
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("the encoder on GPIO 17 and 27 has lost 4126 edges");
  }

  /** An edge is its line, in capitals if it rises, and its number. A bar ends a read. */
  @ParameterizedTest
  @CsvSource({
    "'A1 B2 a3 b4 A5 a6 B7', 3, 0",
    "'A1 a3 | B2 b4', 4, 0",
    "'A1 B2 b4 A5', 5, 1",
    "'A1 B2 b4 | | a3 A5', 5, 1",
    "'B1 A2 A6 b7', -7, 3",
    "'A1 A2 B3', 2, 1",
    "'A1 B2 b4 A5 A5 B6', 6, 2"
  })
  void lateMissingAndImpossibleEdges(String edges, long count, long lost) {
    Script script = new Script();
    Quadrature encoder = new Quadrature(script, "it", exchange::glitch);
    for (String read : edges.split("\\|")) {
      script.add(read);
      encoder.count();
    }
    assertThat(encoder.count()).isEqualTo(count);
    assertThat(exchange.glitches()).isEqualTo(lost);
  }

  @ParameterizedTest
  @CsvSource({"25, false", "10, true"})
  void aSteadyLossIsAFaultAboveOneEdgeInTwenty(int edgesPerLoss, boolean fault) {
    Script script = new Script();
    Quadrature encoder = new Quadrature(script, "it", exchange::glitch);
    for (int number = 1; number <= 20_001; number++) {
      if (number % edgesPerLoss != 0) {
        script.add("bABa".charAt(number % 4) + "" + number);
      }
    }
    if (fault) {
      assertThatThrownBy(encoder::count).hasMessageContaining("too many");
    } else {
      // The last edge follows a gap, so it waits one read for the edge that may yet fill it.
      encoder.count();
      assertThat(encoder.count()).isEqualTo(20_001);
    }
  }

  @Test
  void drivingAndCountingAllocateNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = 0;
    for (int i = -10; i < 1000; i++) {
      before = i == 0 ? threads.getCurrentThreadAllocatedBytes() : before;
      motor.drive(i % 5 / 7.0);
      turn(40);
      motor.count();
    }
    // The least object takes 16 bytes, and the compiler allocates a few strings once.
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(4000);
  }

  private static final class Script implements EdgeStream {
    private final Queue<String> edges = new ArrayDeque<>();

    void add(String words) {
      if (!words.isBlank()) {
        edges.addAll(List.of(words.strip().split(" ")));
      }
    }

    @Override
    public boolean isHigh(int line) {
      return false;
    }

    @Override
    public int drain(Listener listener) {
      int count = edges.size();
      for (String edge = edges.poll(); edge != null; edge = edges.poll()) {
        int kind = "abAB".indexOf(edge.charAt(0));
        listener.onEdge(Integer.parseInt(edge.substring(1)), kind % 2, kind >= 2);
      }
      return count;
    }
  }
}
