package sidestep.controller.internal.perception.zone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.law.expression.Surface;

class RegionTest {
  @ParameterizedTest
  @ValueSource(ints = {3, 4, 9, 17, 200})
  void theDistanceIsThatToTheNearestEdgeAndBelowZeroInside(int corners) {
    Random random = new Random(corners);
    double[] ring = new double[2 * corners];
    Path2D shape = new Path2D.Double();
    for (int i = 0; i < corners; i++) {
      double radius = random.nextDouble(0.3, 2);
      ring[2 * i] = radius * Math.cos(2 * Math.PI * i / corners);
      ring[2 * i + 1] = radius * Math.sin(2 * Math.PI * i / corners);
      shape.append(
          new Line2D.Double(ring[2 * i], ring[2 * i + 1], ring[2 * i], ring[2 * i + 1]), true);
    }
    Region inside = new Region(List.of(ring), false);
    Region outside = new Region(List.of(ring), true);
    double[] parts = new double[Surface.PARTS];
    for (int trial = 0; trial < 500; trial++) {
      double x = random.nextDouble(-3, 3);
      // Half of the points are level with a corner, which a ray might count twice.
      double y = trial % 2 == 0 ? random.nextDouble(-3, 3) : ring[2 * (trial % corners) + 1];
      double expected =
          (shape.contains(x, y) ? -1 : 1)
              * IntStream.range(0, corners)
                  .map(i -> 2 * i)
                  .mapToDouble(
                      i ->
                          Line2D.ptSegDist(
                              ring[i],
                              ring[i + 1],
                              ring[(i + 2) % ring.length],
                              ring[(i + 3) % ring.length],
                              x,
                              y))
                  .min()
                  .orElseThrow();
      assertThat(inside.distance(x, y)).isCloseTo(expected, within(1e-6));
      assertThat(outside.distance(x, y)).isCloseTo(-expected, within(1e-6));
      inside.sample(x, y, parts);
      assertThat(inside.distance(x - parts[0] * parts[1], y - parts[0] * parts[2]))
          .isCloseTo(0, within(1e-9));
    }
  }
}
