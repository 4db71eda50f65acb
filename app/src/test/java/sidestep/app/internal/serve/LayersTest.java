package sidestep.app.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LayersTest {
  private static final List<Point2D> PILLARS =
      List.of(new Point2D.Double(-1, 0.5), new Point2D.Double(-2, -2.5));
  private static final double RADIUS = 0.4;

  @Test
  void whatTheLidarSeesIsDrawnWhereItTrulyIs(@TempDir Path folder) throws Exception {
    StringBuilder toml =
        new StringBuilder(
            """
            lidar = { type = "ld06", port = "/dev/null" }
            start = { x = -2, y = -1, heading = 2 }
            goal = { x = -3.5, y = -0.8 }
            robot = { max_speed = 0.05 }
            """);
    PILLARS.forEach(
        at ->
            toml.append(
                "[[sim.obstacle]]\nx = %s\ny = %s\nradius = %s\n"
                    .formatted(at.getX(), at.getY(), RADIUS)));
    Path task = Files.writeString(folder.resolve("pillars.toml"), toml);
    try (Serving robot = new Serving("sim examples/roomba.toml " + task)) {
      robot.await(state -> state.getAsJsonObject("layers").get("map").getAsInt() > 1);

      assertOnPillars(points(robot.get("layers/scan").json().get("points")));
      assertOnPillars(points(robot.get("layers/obstacles").json().get("points")));
      assertOnPillars(occupied(robot.get("layers/map").json()));
      JsonArray path = robot.get("layers/path").json().getAsJsonArray("points");
      assertThat(points(path.get(path.size() - 1)).get(0).distance(-3.5, -0.8)).isLessThan(0.002);
    }
  }

  private static void assertOnPillars(List<Point2D> seen) {
    // An empty world is given a room, whose walls are far from the robot.
    assertThat(seen)
        .filteredOn(point -> point.distance(-2, -1) < 2.3)
        .allSatisfy(
            point ->
                assertThat(PILLARS.stream().mapToDouble(point::distance).min().orElseThrow())
                    .isCloseTo(RADIUS, within(0.1)));
    assertThat(PILLARS).allMatch(at -> seen.stream().anyMatch(point -> point.distance(at) < 1));
  }

  /** The middles of the cells in every second run. */
  private static List<Point2D> occupied(JsonObject map) {
    AffineTransform placement = new AffineTransform(numbers(map.get("placement")));
    int columns = map.get("columns").getAsInt();
    int rows = map.get("rows").getAsInt();
    double[] runs = numbers(map.get("occupied"));
    List<Point2D> cells = new ArrayList<>();
    int cell = 0;
    for (int run = 0; run < runs.length; run++) {
      for (int end = cell + (int) runs[run]; cell < end; cell++) {
        int row = cell / columns;
        if (run % 2 == 1) {
          cells.add(
              placement.transform(
                  new Point2D.Double((cell % columns + 0.5) / columns, (row + 0.5) / rows), null));
        }
      }
    }
    assertThat(cell).isEqualTo(columns * rows);
    return cells;
  }

  private static List<Point2D> points(JsonElement list) {
    double[] all = numbers(list);
    return IntStream.range(0, all.length / 2)
        .<Point2D>mapToObj(i -> new Point2D.Double(all[2 * i], all[2 * i + 1]))
        .toList();
  }

  private static double[] numbers(JsonElement list) {
    return list.getAsJsonArray().asList().stream().mapToDouble(JsonElement::getAsDouble).toArray();
  }
}
