package sidestep.controller.internal.perception.world;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CircleTreeTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5, 200})
  void itAnswersAsALookAtEveryCircleDoes(int count) {
    Random random = new Random(count);
    List<Circle> circles =
        Stream.generate(
                () ->
                    new Circle(
                        random.nextInt(-10, 10), random.nextGaussian(), random.nextExponential()))
            .limit(count)
            .toList();
    CircleTree tree = new CircleTree(circles);
    for (int i = 0; i < 1000; i++) {
      double x = random.nextDouble(-20, 20);
      double y = random.nextDouble(-6, 6);
      double[] distances = circles.stream().mapToDouble(each -> each.distance(x, y)).toArray();
      assertThat(tree.distance(x, y))
          .isEqualTo(DoubleStream.of(distances).reduce(Double.POSITIVE_INFINITY, Math::min));
      double[] holding = new double[1];
      tree.sum(x, y, (circle, dx, dy, sums) -> sums[0]++, holding);
      assertThat((long) holding[0])
          .isEqualTo(DoubleStream.of(distances).filter(d -> d < 0).count());
    }
  }
}
