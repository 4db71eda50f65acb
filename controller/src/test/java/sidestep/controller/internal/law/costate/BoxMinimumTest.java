package sidestep.controller.internal.law.costate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoxMinimumTest {
  @Test
  void leavesASaddleAlongItsNegativeCurvature() {
    double[] d = new double[2];
    double value =
        new BoxMinimum(2)
            .solve(
                new double[] {1, 3, 3, 1},
                new double[2],
                new double[] {-1, -2},
                new double[] {2, 1},
                d);
    assertThat(d).containsExactly(2, -2);
    assertThat(value).isEqualTo(-8);
  }

  @Test
  void anInputWithoutEffectStaysWhereItIs() {
    double[] d = new double[2];
    new BoxMinimum(2)
        .solve(
            new double[] {0, 0, 0, 2},
            new double[] {0, -1},
            new double[] {-1, -1},
            new double[] {1, 1},
            d);
    assertThat(d).containsExactly(0, 0.5);
  }

  @Test
  void numbersThatAreNotFiniteChangeNothing() {
    double[] d = {7, 7};
    new BoxMinimum(2)
        .solve(
            new double[] {1, 0, 0, Double.NaN},
            new double[] {1, 1},
            new double[] {-1, -1},
            new double[] {1, 1},
            d);
    assertThat(d).containsExactly(0, 0);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void matchesTryingEveryFace(int size) {
    Random random = new Random(size);
    BoxMinimum solver = new BoxMinimum(size);
    for (int trial = 0; trial < 600; trial++) {
      // Sums of ±vvᵀ: definite, indefinite and singular, with whole numbers to provoke ties.
      double[] curvature = new double[size * size];
      for (int rank = random.nextInt(size + 3); rank > 0; rank--) {
        double[] v =
            (trial % 3 == 0
                    ? random.ints(size, -2, 3).asDoubleStream()
                    : random.doubles(size, -2, 2))
                .toArray();
        double sign = trial % 2 == 0 && random.nextBoolean() ? -1 : 1;
        Arrays.setAll(curvature, k -> curvature[k] + sign * v[k / size] * v[k % size]);
      }
      double[] slope = random.ints(size, -3, 4).asDoubleStream().toArray();
      double[] lower = random.ints(size, -2, 1).asDoubleStream().toArray();
      double[] upper = random.ints(size, 0, 3).asDoubleStream().toArray();
      double[] d = new double[size];
      double value = solver.solve(curvature, slope, lower, upper, d);
      for (int i = 0; i < size; i++) {
        assertThat(d[i] + 0.0).isBetween(lower[i], upper[i]);
      }
      double[] general = new double[size];
      solver.solveAnySize(curvature, slope, lower, upper, general);
      assertThat(d).containsExactly(general, within(0.0));
      assertThat(value).isCloseTo(valueAt(curvature, slope, d), within(1e-9));
      assertThat(value).isCloseTo(leastOverFaces(curvature, slope, lower, upper), within(1e-8));
    }
  }

  private static double leastOverFaces(
      double[] curvature, double[] slope, double[] lower, double[] upper) {
    int n = slope.length;
    double least = 0;
    for (int face = 0; face < Math.pow(3, n); face++) {
      DMatrixRMaj a = new DMatrixRMaj(n, n);
      DMatrixRMaj b = new DMatrixRMaj(n, 1);
      for (int i = 0, code = face; i < n; i++, code /= 3) {
        for (int j = 0; j < n; j++) {
          a.set(i, j, code % 3 == 0 ? curvature[i * n + j] : i == j ? 1 : 0);
        }
        b.set(i, new double[] {-slope[i], lower[i], upper[i]}[code % 3]);
      }
      DMatrixRMaj x = new DMatrixRMaj(n, 1);
      if (CommonOps_DDRM.solve(a, b, x)) {
        double value =
            valueAt(
                curvature,
                slope,
                IntStream.range(0, n)
                    .mapToDouble(i -> Math.max(lower[i], Math.min(upper[i], x.get(i))))
                    .toArray());
        least = value < least ? value : least;
      }
    }
    return least;
  }

  private static double valueAt(double[] curvature, double[] slope, double[] d) {
    int n = d.length;
    return IntStream.range(0, n).mapToDouble(i -> slope[i] * d[i]).sum()
        + IntStream.range(0, n * n).mapToDouble(k -> curvature[k] * d[k / n] * d[k % n] / 2).sum();
  }
}
