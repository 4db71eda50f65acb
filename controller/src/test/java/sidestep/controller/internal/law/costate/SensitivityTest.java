package sidestep.controller.internal.law.costate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SensitivityTest {
  private static final double HORIZON = 0.5;
  private static final double NUDGE = 2e-4;

  static IntStream seeds() {
    return IntStream.range(0, 150);
  }

  @ParameterizedTest
  @Tag("slow")
  @MethodSource("seeds")
  void everyDerivativeMatchesFiniteDifferences(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    RandomSystem system = new RandomSystem(random);
    double[] x = random.doubles(system.states, -1, 1).toArray();
    double[] u = random.doubles(system.inputs, -1, 1).toArray();
    double[] v = random.doubles(system.inputs, -1, 1).toArray();
    Sensitivity exact = new Sensitivity(system.problem(), HORIZON, 100, v).at(x);

    ToDoubleFunction<double[]> cost = start -> system.cost(start, v, 0, v, HORIZON);
    assertNear(exact.cost(), cost.applyAsDouble(x));
    for (int i = 0; i < system.states; i++) {
      assertNear(exact.rho(i), slope(cost, x, i));
      for (int j = 0; j < system.states; j++) {
        int row = i;
        assertNear(exact.omega(i, j), slope(start -> slope(cost, start, row), x, j));
      }
    }
    ToDoubleFunction<double[]> withNeedle = length -> system.cost(x, u, length[0], v, HORIZON);
    assertNear(exact.needle().mig(u), slope(withNeedle, new double[1], 0));
    assertNear(
        exact.needle().mih(u), slope(length -> slope(withNeedle, length, 0), new double[1], 0));
  }

  private static double slope(ToDoubleFunction<double[]> function, double[] at, int i) {
    double[] above = at.clone();
    double[] below = at.clone();
    above[i] += NUDGE;
    below[i] -= NUDGE;
    return (function.applyAsDouble(above) - function.applyAsDouble(below)) / (2 * NUDGE);
  }

  private static void assertNear(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(2e-5 * (1 + Math.abs(expected))));
  }
}
