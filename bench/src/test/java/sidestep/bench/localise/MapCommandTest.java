package sidestep.bench.localise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.maps.RosMap;
import sidestep.bench.Bench;
import sidestep.controller.internal.perception.world.Transform;

class MapCommandTest {
  @TempDir Path folder;
  private final StringWriter said = new StringWriter();

  private int map(Object... words) {

    return Bench.status(
        MapCommand::new,
        said,
        Stream.concat(Stream.of("map"), Stream.of(words).map(Object::toString))
            .toArray(String[]::new));
  }

  /**
   * The revisit error of two scans that the reference puts within 2 m of each other, with over 40 m
   * of travel between them, is that of the one's position as seen from the other.
   */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"intel, 0.12", "aces, 0.12", "edmonton, 0.12"})
  void revisitsOfARealBuildingAgree(String building, double most) throws IOException {
    Path log = Path.of("../shared/data", building + ".clf");
    assumeTrue(Files.exists(log), log + " is absent");
    Path csv = folder.resolve("out.csv");
    assertThat(map(log, "--csv", csv, "--save-map", folder.resolve("map.yaml"))).isZero();
    List<Transform> reference = LocaliseCommandTest.references(log);
    List<Transform> mapped =
        Files.readAllLines(csv).stream()
            .skip(1)
            .map(row -> LocaliseCommandTest.pose(row.split(",", -1), 0))
            .toList();
    DoubleStream.Builder errors = DoubleStream.builder();
    for (int i = 0; i < reference.size(); i++) {
      double travel = 0;
      for (int j = i + 1; j < reference.size(); j++) {
        travel += reference.get(j - 1).distance(reference.get(j));
        if (travel > 40 && reference.get(i).distance(reference.get(j)) < 2) {
          errors.add(
              reference.get(i).to(reference.get(j)).distance(mapped.get(i).to(mapped.get(j))));
        }
      }
    }
    double[] sorted = errors.build().sorted().toArray();
    double ninetieth = sorted[sorted.length * 9 / 10];
    System.out.printf(
        "%s: median %.3f m, 90th percentile %.3f m. %s",
        building, sorted[sorted.length / 2], ninetieth, said);
    assertThat(ninetieth).isLessThan(most);
    assertThat(new RosMap(folder.resolve("map.yaml")).cells(1).floorArea()).isGreaterThan(300);
  }

  @Test
  void noOutputMayBeTheLog() throws IOException {
    Path log = Files.writeString(folder.resolve("log.clf"), "FLASER 3 1 1 1 0 0 0 0 0 0\n");
    assertThat(map(log, "--csv", log)).isEqualTo(2);
    assertThat(map(log, "--save-map", folder.resolve("map.png"))).isEqualTo(2);
    assertThat(folder.toFile().list()).containsExactly("log.clf");
    assertThat(map(log, "--csv", folder.resolve("out.csv"))).isZero();
    assertThat(folder.resolve("out.csv")).hasContent("x,y,heading\n0.0000,0.0000,0.00000");
  }
}
