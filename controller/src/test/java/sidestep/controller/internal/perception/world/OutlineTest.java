package sidestep.controller.internal.perception.world;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutlineTest {
  /** Star-shaped polygons, convex or not, of any proportions. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void fewDiscsCoverTheEdgeAndStandOutLittle(int seed) {
    Random random = new Random(seed);
    int count = random.nextInt(3, 9);
    double stretch = random.nextDouble(1, 3);
    List<Outline.Corner> corners = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double angle = (seed % 2 == 0 ? 2 : -2) * Math.PI * (i + random.nextDouble(0.3)) / count;
      double radius = random.nextDouble(0.5, 1);
      corners.add(new Outline.Corner(stretch * radius * Math.cos(angle), radius * Math.sin(angle)));
    }
    Footprint body = new Outline(corners).footprint();
    List<Outline.Corner> edge =
        IntStream.range(0, 1000 * count)
            .mapToObj(
                i ->
                    corners
                        .get(i / 1000)
                        .toward(corners.get((i / 1000 + 1) % count), i % 1000 / 1000.0))
            .toList();

    assertThat(body.parts()).hasSizeLessThan(45);
    assertThat(edge)
        .allMatch(
            at -> body.parts().stream().anyMatch(part -> part.distance(at.x(), at.y()) < 1e-9));
    assertThat(body.parts())
        .allMatch(
            part ->
                edge.stream().allMatch(at -> part.distance(at.x(), at.y()) > -0.1 * body.radius()));
  }

  @Test
  void aRectangleKnowsItsSizes() {
    Footprint body = Outline.rectangle(0.8, 0.4, 0.1).footprint();
    assertThat(body.radius()).isCloseTo(0.2, within(1e-4));
    assertThat(body.length()).isCloseTo(0.8, within(1e-12));
    assertThat(body.reach()).isBetween(Math.hypot(0.7, 0.2), Math.hypot(0.7, 0.2) + 0.015);
  }
}
