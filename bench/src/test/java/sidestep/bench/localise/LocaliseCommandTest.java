package sidestep.bench.localise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.bench.Bench;
import sidestep.controller.internal.perception.localisation.Fix;
import sidestep.controller.internal.perception.localisation.LidarOdometry;
import sidestep.controller.internal.perception.localisation.Localiser;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

class LocaliseCommandTest {
  private static final String FLAT = "examples/maps/flat.yaml";
  private static final Grid GRID = new Grid(-100, -80, 1, 0, 0.05, 3400, 3600);

  @TempDir Path folder;
  private final StringWriter said = new StringWriter();
  private final Beams beams = new Beams(Beams.Body.NONE, 2 * Math.PI);

  private int localise(Object map, Path log, String start) {

    String csv = folder.resolve("out.csv").toString();
    String[] words = {"localise", map.toString(), log.toString(), "--start=" + start, "--csv", csv};
    return Bench.status(LocaliseCommand::new, said, words);
  }

  /** The map is of every second scan at its reference pose, and the others are judged. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"intel, built", "intel, counted", "aces, built"})
  void followsARealLog(String building, String kind) throws IOException {
    Path source = Path.of("../shared/data", building + ".clf");
    assumeTrue(Files.exists(source), source + " is absent");
    List<Transform> references = new ArrayList<>();
    List<String> blanked = new ArrayList<>();
    for (String line : Files.readAllLines(source)) {
      String[] words = line.split(" ", -1);
      if (words[0].equals("FLASER")) {
        references.add(pose(words, words.length - 9));
        Arrays.fill(words, words.length - 9, words.length - 6, "0");
      }
      blanked.add(String.join(" ", words));
    }
    Path log = Files.write(folder.resolve("log.clf"), blanked);
    Path map = folder.resolve("map.yaml");
    List<CarmenLog.Entry> scans = CarmenLog.read(log);
    RosMapWriter.write(
        kind.equals("built")
            ? built(scans, references)
            : counted(scans, references, kind.equals("ends") ? 0 : 0.25),
        map);

    Transform start = references.get(0).then(new Transform(0.3, -0.3, 0.4));
    int status = localise(map, log, start.x() + "," + start.y() + "," + start.heading());
    assertThat(status).as(said.toString()).isZero();
    List<String> rows = Files.readAllLines(folder.resolve("out.csv"));
    assertThat(rows).hasSize(1 + references.size()).startsWith("x,y,heading");
    double[] errors =
        IntStream.iterate(1, scan -> scan < references.size(), scan -> scan + 2)
            .mapToDouble(i -> pose(rows.get(1 + i).split(",", -1), 0).distance(references.get(i)))
            .sorted()
            .toArray();
    double median = errors[errors.length / 2];
    double worst = errors[errors.length - 1];
    System.out.printf(
        "%s, %s: median %.1f mm, worst %.0f mm%n", building, kind, 1e3 * median, 1e3 * worst);
    assertThat(median).isLessThan(0.03);
    assertThat(worst).isLessThan(0.35);
  }

  private OccupancyMap built(List<CarmenLog.Entry> scans, List<Transform> poses) {
    Mapper builder = Mapper.surveyed();
    for (int i = 0; i < scans.size(); i += 2) {
      builder.add(new PointCloud(beams.of(scans.get(i).scan())), poses.get(i));
    }
    return builder.state().drawn(GRID.spacing(), GRID.size());
  }

  /** A cell is occupied if more than a share of the beams that reach it end there. */
  private OccupancyMap counted(List<CarmenLog.Entry> scans, List<Transform> poses, double share) {
    int[] ends = new int[GRID.size()];
    int[] visits = new int[GRID.size()];
    for (int i = 0; i < scans.size(); i += 2) {
      beams.of(scans.get(i).scan());
      for (int beam = 0; beam < beams.count(); beam++) {
        Transform from = poses.get(i);
        Transform end = from.then(new Transform(beams.x(beam), beams.y(beam), 0));
        int steps = (int) (beams.range(beam) / GRID.spacing());
        for (int step = 1; step <= steps; step++) {
          double x = from.x() + (end.x() - from.x()) * step / steps;
          double y = from.y() + (end.y() - from.y()) * step / steps;
          int cell = GRID.node((int) GRID.column(x, y), (int) GRID.row(x, y));
          visits[cell]++;
          ends[cell] += step == steps ? 1 : 0;
        }
      }
    }
    BitSet occupied = new BitSet();
    BitSet unknown = new BitSet();
    for (int cell = 0; cell < GRID.size(); cell++) {
      occupied.set(cell, ends[cell] > share * visits[cell]);
      unknown.set(cell, share > 0 && visits[cell] == 0);
    }
    return new OccupancyMap(GRID, occupied, unknown);
  }

  static List<Transform> references(Path log) throws IOException {
    return Files.readAllLines(log).stream()
        .filter(line -> line.startsWith("FLASER"))
        .map(line -> line.split(" ", -1))
        .map(words -> pose(words, words.length - 9))
        .toList();
  }

  /** {@code -Dmoments} says from how many random moments, each for 15 scans. */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(strings = {"intel", "aces", "edmonton"})
  void findsItselfInARealBuildingWithNoStart(String building) throws IOException {
    Path log = Path.of("../shared/data", building + ".clf");
    assumeTrue(Files.exists(log), log + " is absent");
    List<Transform> references = references(log);
    List<CarmenLog.Entry> scans = CarmenLog.read(log);
    Mapper map = Mapper.fixed(counted(scans, references, 0.25));
    int moments = Integer.getInteger("moments", 2);
    int found = 0;
    for (int first :
        new Random(Long.getLong("seed", 1)).ints(moments, 0, scans.size() - 15).toArray()) {
      LidarOdometry odometry = new LidarOdometry(Localiser.on(map, Optional.empty()));
      double least = Double.POSITIVE_INFINITY;
      for (int i = first; i < first + 15; i++) {
        Fix fix = odometry.update(beams.of(scans.get(i).scan()), scans.get(i).odometry());
        if (fix.status() == Fix.Status.TRACKING) {
          assertThat(fix.pose().distance(references.get(i))).as("scan %d", i).isLessThan(1);
          least = Math.min(least, fix.pose().distance(references.get(i)));
        }
      }
      found += least < 0.3 ? 1 : 0;
    }
    System.out.printf("%s: found from %d of %d moments%n", building, found, moments);
    assertThat(100 * found).isGreaterThanOrEqualTo(97 * moments);
  }

  static Transform pose(String[] words, int first) {
    double[] parts =
        Arrays.stream(words, first, first + 3).mapToDouble(Double::parseDouble).toArray();
    return new Transform(parts[0], parts[1], parts[2]);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ODOM 0 0 0                     | 0,0,0   | has no line that starts with FLASER
          FLASER many                    | 0,0,0   | log.clf:2: FLASER must be followed by
          FLASER 3 1 1 1 0 0 0 0         | 0,0,0   | log.clf:2: has 7 values after FLASER 3
          FLASER 3 1 far 1 0 0 0 0 0 0   | 0,0,0   | log.clf:2: range 2 is "far"
          FLASER 3 1 1 1 0 0 0 0 NaN 0   | 0,0,0   | log.clf:2: the odometry's y is "NaN"
          FLASER 3 1 1 1 0 0 0 0 0 0     | 0,0     | needs x, y and heading
          FLASER 3 1 1 1 0 0 0 0 0 0     | 0,0,2kg | --start
          """)
  void badInputIsRefusedAndNothingIsWritten(String line, String start, String message)
      throws IOException {
    Path log = Files.writeString(folder.resolve("log.clf"), "# a log\n" + line);
    assertThat(localise(FLAT, log, start)).isEqualTo(2);
    assertThat(said.toString()).contains(message);
    assertThat(folder.resolve("out.csv")).doesNotExist();
  }

  @Test
  void aLogFromAnotherPlaceIsLost() throws IOException {
    String line = "FLASER 180 " + "20 ".repeat(180) + "0 0 0 0 0 0 1 host 1\n";
    Path log = Files.writeString(folder.resolve("log.clf"), line.repeat(12));
    assertThat(localise(FLAT, log, "1.2,1,90deg")).isEqualTo(1);
    assertThat(said.toString()).contains("Tracked 0 of 12", "does not fit the map");
    assertThat(Files.readAllLines(folder.resolve("out.csv"))).hasSize(13).endsWith(",,");
  }
}
