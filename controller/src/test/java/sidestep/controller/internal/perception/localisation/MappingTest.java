package sidestep.controller.internal.perception.localisation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sidestep.controller.internal.perception.localisation.Fix.Status;
import sidestep.controller.internal.perception.mapping.MapState;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

@Tag("slow")
class MappingTest {
  private static final String SEEDS =
      "sidestep.controller.internal.perception.localisation.LocaliserTest#seeds";
  private static final Transform START = new Transform(1.5, 1.5, 0.3);

  private final LidarOdometry localiser = LidarOdometry.mapping(START);

  private OccupancyMap map() {
    return localiser.localiser().map().orElseThrow().state().drawn();
  }

  private static void lap(Tour tour) {
    for (double[] corner : Walls.LAP) {
      tour.driveTo(corner[0], corner[1]);
    }
  }

  private static int cell(OccupancyMap map, double x, double y) {
    Grid grid = map.corners();
    return grid.node((int) grid.column(x, y), (int) grid.row(x, y));
  }

  /** How many of a set's cells are in a rectangle. */
  private static long count(OccupancyMap map, BitSet cells, double... box) {
    Grid grid = map.corners();
    return cells.stream()
        .filter(cell -> grid.worldX(cell) > box[0] && grid.worldY(cell) > box[1])
        .filter(cell -> grid.worldX(cell) < box[2] && grid.worldY(cell) < box[3])
        .count();
  }

  @ParameterizedTest
  @MethodSource(SEEDS)
  void lapsDoNotSpoilTheMapAndItServesASecondRun(Random random) {
    Walls flat = Walls.flat(random);
    Tour first = new Tour(localiser, flat, START, random);
    first.rest(3);
    for (int lap = 0; lap < Integer.getInteger("laps", 2); lap++) {
      lap(first);
    }
    assertThat(first.fixes).extracting(Fix::status).containsOnly(Status.TRACKING);
    assertThat(first.errors).allMatch(error -> error < 0.015);

    Tour second = new Tour(LidarOdometry.on(map(), START), flat, START, random);
    second.driveTo(6, 1.4);
    second.rest(5);
    assertThat(second.error()).isLessThan(0.015);
  }

  @ParameterizedTest
  @MethodSource(SEEDS)
  void wallsAreThinAndClosedRoundFloorThatIsAllKnown(Random random) {
    Walls room = new Walls().box(0, 0, 7 + random.nextDouble(), 5 + random.nextDouble());
    Tour tour = new Tour(localiser, room, START, random);
    tour.rest(1);
    tour.driveTo(5.5, 3.5);
    OccupancyMap map = map();
    assertThat(count(map, map.unknown(), 0.05, 0.05, 6.95, 4.95)).isZero();
    assertThat(count(map, map.occupied(), 0.05, 0.05, 6.95, 4.95)).isZero();
    double perimeterCells = 28 / OccupancyMap.FINE_CELL;
    assertThat((double) map.occupied().cardinality()).isLessThan(1.6 * perimeterCells);

    BitSet reached = (BitSet) map.occupied().clone();
    Deque<Integer> open = new ArrayDeque<>(List.of(cell(map, 3, 3)));
    while (!open.isEmpty()) {
      int at = open.remove();
      assertThat(map.unknown().get(at)).as("a way out through a wall").isFalse();
      for (int step : new int[] {-1, 1, -map.corners().columns(), map.corners().columns()}) {
        if (!reached.get(at + step)) {
          reached.set(at + step);
          open.add(at + step);
        }
      }
    }
  }

  @Test
  void doesNotDriftAtRestAndForgetsWhatHasGone() {
    Random random = new Random(2);
    Walls flat = Walls.flat(random);
    Tour tour = new Tour(localiser, flat.copy().box(2.4, 0.6, 2.9, 1.1), START, random);
    tour.rest(300);
    assertThat(count(map(), map().occupied(), 2.3, 0.5, 3, 1.2)).isGreaterThan(40);
    tour.world = flat;
    tour.rest(300);
    assertThat(count(map(), map().occupied(), 2.3, 0.5, 3, 1.2)).isZero();
    assertThat(count(map(), map().unknown(), 2.3, 0.5, 3, 1.2)).isZero();
    assertThat(tour.errors).allMatch(error -> error < 0.003);
  }

  @ParameterizedTest
  @MethodSource(SEEDS)
  void aBareCorridorDoesNotHoldTheEstimateBack(Random random) {
    Tour tour = new Tour(localiser, new Walls().box(-30, 0.7, 40, 2.4), START, random);
    tour.rest(1);
    tour.driveTo(9.5, 1.5);
    // The wheels' mean size is 1.5% small.
    assertThat(tour.last().pose().x() - tour.truth.x()).isBetween(0.08, 0.16);
    assertThat(tour.last().positionError()).isGreaterThan(0.1);
    assertThat(tour.fixes).extracting(Fix::status).containsOnly(Status.TRACKING);
  }

  @Test
  void theFloorUnderTheRobotIsFreeThoughNoBeamCrossedIt() {
    Beams beams = new Beams((x, y) -> Math.hypot(x, y) < 0.3, Math.PI);
    Scan ahead = new Scan(new float[] {0}, new float[] {2.01f}, List.of(Transform.IDENTITY));
    Mapper builder = Mapper.surveyed();
    builder.add(new PointCloud(beams.of(ahead)), new Transform(5.01, 5, Math.PI / 2));
    OccupancyMap map = builder.state().drawn();
    assertThat(map.occupied().get(cell(map, 5.01, 7.01))).isTrue();
    assertThat(count(map, map.unknown(), 4.8, 4.78, 5.2, 5)).isZero();
    assertThat(map.unknown().get(cell(map, 5, 4.5))).isTrue();
  }

  /**
   * The lidar reaches 12 m, and the long sides are bare, so only the wheels say how long they are.
   */
  @ParameterizedTest
  @MethodSource(SEEDS)
  void aLongLoopIsClosedAndWhatIsTiedToTheMapMovesWithIt(Random random) {
    Walls ring =
        new Walls().box(0, 0, 50, 12).box(3, 3, 47, 9).box(5, 0, 6, 0.5).box(0, 5, 0.6, 6.5);
    Tour tour = new Tour(localiser, ring, START, random);
    Mapper map = localiser.localiser().map().orElseThrow();
    tour.rest(3);
    tour.driveTo(48.5, 1.5);
    tour.driveTo(48.5, 10.5);
    // It comes back on wheels that slip, which it has had no chance to learn.
    tour.grip = 0.97;
    tour.driveTo(9, 10.5);
    Transform place = tour.truth;
    Mapper.Anchor anchor = map.anchor(tour.last().pose());
    assertThat(map.locate(anchor).distance(place)).isGreaterThan(0.3);
    tour.grip = 1;
    tour.driveTo(1.5, 10.5);
    tour.driveTo(1.5, 1.5);
    assertThat(map.closures()).isPositive();
    assertThat(tour.error()).isLessThan(0.02);
    assertThat(map.locate(anchor).distance(place)).isLessThan(0.1);
    assertThat(tour.fixes).extracting(Fix::status).containsOnly(Status.TRACKING);
  }

  @Test
  void theMapDoesNotGrowWithTheLaps() {
    Random random = new Random(1);
    Tour tour = new Tour(localiser, Walls.flat(random), START, random);
    Mapper map = localiser.localiser().map().orElseThrow();
    lap(tour);
    lap(tour);
    MapState early = map.state();
    IntStream.range(0, 6).forEach(unused -> lap(tour));
    assertThat(map.state().nodes()).hasSameSizeAs(early.nodes());
    assertThat(map.state().edges()).hasSizeLessThan(early.edges().size() + 5);
    assertThat((double) map.surfels()).isLessThan(1.15 * early.surfels().size());
  }
}
