package sidestep.controller.internal.perception.localisation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.perception.localisation.Fix.Status;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.matching.CircleMap;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/** Each test of a family runs on two seeds, or on as many as {@code -Dseeds} says. */
@Tag("slow")
class LocaliserTest {
  private static final Transform START = new Transform(1.5, 1.5, 0.3);
  private static final Tour.World NOTHING = (x, y, cos, sin) -> Double.POSITIVE_INFINITY;

  static Stream<Random> seeds() {
    return new Random(1).longs(Integer.getInteger("seeds", 2)).mapToObj(Random::new);
  }

  /** A tour in which beams come back from the faces of the map's cells, which are turned. */
  private static Tour inFlat(Random random, Transform roughStart) {
    OccupancyMap map = Walls.flat(random).drawn(0.05, random.nextDouble(), 0);
    return new Tour(LidarOdometry.on(map, roughStart), Walls.solid(map, 0, random), START, random);
  }

  private static void assertTrackedThroughout(Tour tour) {
    assertThat(tour.fixes).extracting(Fix::status).containsOnly(Status.TRACKING);
  }

  @ParameterizedTest
  @CsvSource({
    "faces, 0.05, 0",
    "faces, 0.05, 0.05",
    "cells, 0.05, 0",
    "cells, 0.05, 0.05",
    "walls, 0.05, 0",
    "walls, 0.05, 0.03",
    "walls, 0.02, 0",
    "faces, 0.1, 0"
  })
  void restsWithinEightMillimetresWhereverTheSurfacesLie(String from, double cell, double blur) {
    seeds()
        .forEach(
            random -> {
              Walls walls = Walls.flat(random);
              OccupancyMap map = walls.drawn(cell, 0.1 + random.nextDouble(), blur);
              Tour.World world =
                  from.equals("walls")
                      ? walls
                      : Walls.solid(map, from.equals("cells") ? 1 : 0, random);
              Tour tour = new Tour(LidarOdometry.on(map, START), world, START, random);
              for (double[] corner : List.of(Walls.LAP).subList(1, 4)) {
                tour.driveTo(corner[0], corner[1]);
                Transform settled = tour.rest(5).pose();
                assertThat(tour.rest(3).pose().distance(settled)).isLessThan(0.002);
                assertThat(tour.error()).isLessThan(0.008);
                assertThat(tour.headingError()).isLessThan(0.005);
              }
              assertTrackedThroughout(tour);
            });
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void findsItselfAtOnceFromARoughStart(Random random) {
    double way = 2 * Math.PI * random.nextDouble();
    double turn = Math.toRadians(random.nextBoolean() ? 35 : -35);
    Tour tour =
        inFlat(random, START.then(new Transform(0.6 * Math.cos(way), 0.6 * Math.sin(way), turn)));
    assertThat(tour.rest(1).status()).isEqualTo(Status.TRACKING);
    assertThat(tour.error()).isLessThan(0.015);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void widensItsSearchWhenTheStartIsFarOut(Random random) {
    Tour tour = inFlat(random, new Transform(3, 3.8, 6 * random.nextDouble()));
    assertThat(tour.rest(2).status()).isEqualTo(Status.TRACKING);
    assertThat(tour.error()).isLessThan(0.015);
  }

  @Test
  void doesNotChooseBetweenPlacesThatLookAlike() {
    Walls room = new Walls().box(0, 0, 5, 3);
    LidarOdometry localiser =
        LidarOdometry.on(room.drawn(0.05, 0, 0), new Transform(2.5, 1.5, 1.6));
    Tour tour = new Tour(localiser, room, new Transform(1, 1, 0), new Random(1));
    assertThat(tour.rest(10).status()).isEqualTo(Status.LOST);
    assertThat(tour.last().reason()).contains("more than one place", "set the pose");
    assertThat(tour.fixes).extracting(Fix::status).doesNotContain(Status.TRACKING);

    localiser.localiser().restart(new Transform(1.3, 0.8, 0.3));
    assertThat(tour.rest(1).status()).isEqualTo(Status.TRACKING);
    assertThat(tour.error()).isLessThan(0.04);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void ignoresFurnitureAndPeopleThatAreNotOnTheMap(Random random) {
    Tour tour = inFlat(random, START);
    tour.rest(3);
    Tour.World mapped = tour.world;
    int[] beams = new int[2];
    for (int scan = 0; scan < 60; scan++) {
      double walked = 0.05 * scan;
      Walls extra =
          new Walls()
              .box(0.1, 0.1, 2.6, 0.2)
              .box(0.2, 0.9, 0.8, 2.4)
              .box(1.6, 2.1, 2.4, 2.4)
              .box(0.3 + walked, 0.7, 0.7 + walked, 1);
      tour.world =
          (x, y, cos, sin) -> {
            double wall = mapped.range(x, y, cos, sin);
            double thing = extra.range(x, y, cos, sin);
            beams[thing < wall ? 1 : 0]++;
            return Math.min(wall, thing);
          };
      tour.step(0.02, -0.008);
    }
    assertThat(beams[1]).as("beams on what is not mapped").isGreaterThan(beams[0]);
    assertThat(tour.errors).allMatch(error -> error < 0.02);
    assertTrackedThroughout(tour);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void survivesWheelsThatSpinAndAShove(Random random) {
    Tour tour = inFlat(random, START);
    tour.driveTo(2.5, 1.5);
    tour.grip = 0;
    for (int scan = 0; scan < 10; scan++) {
      tour.step(0.04, 0.05);
    }
    assertThat(tour.error()).isLessThan(0.05);
    tour.grip = 1;
    tour.truth = tour.truth.then(new Transform(0.1, -0.2, 0.3));
    tour.rest(3);
    assertThat(tour.error()).isLessThan(0.01);
    assertTrackedThroughout(tour);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void findsItselfAgainOnceItHasBeenCarriedOff(Random random) {
    Tour tour = inFlat(random, START);
    tour.rest(3);
    tour.truth = new Transform(5.5, 2 + 2 * random.nextDouble(), 6 * random.nextDouble());
    assertThat(tour.rest(1).isMatched()).isFalse();
    assertThat(tour.rest(2).jump()).isEqualTo(Fix.Jump.SEARCH);
    assertThat(tour.error()).isLessThan(0.01);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void isLostOnTheWrongMap(Random random) {
    Tour tour = inFlat(random, START);
    tour.world = new Walls().box(0, 0, 5 + random.nextDouble(), 4.5).box(3, 0, 3.4, 1.2);
    assertThat(tour.rest(10).status()).isEqualTo(Status.LOST);
    assertThat(tour.fixes).extracting(Fix::status).doesNotContain(Status.TRACKING);
  }

  /** The map's walls are stairs with stray cells beside them, and the true ones are smooth. */
  @ParameterizedTest
  @MethodSource("seeds")
  void leavesTheWayAlongACorridorToTheOdometry(Random random) {
    Walls corridor = new Walls().box(-14, -0.8, 22, 0.8);
    Walls drawn = corridor.copy();
    for (int stray = 0; stray < 150; stray++) {
      double x = 34 * random.nextDouble() - 13;
      double y = (random.nextBoolean() ? 1 : -1) * (0.8 + 0.025 * random.nextGaussian());
      drawn.wall(x, y, x + 0.001, y);
    }
    OccupancyMap map = drawn.drawn(0.05, random.nextDouble(), 0);
    Tour tour =
        new Tour(LidarOdometry.on(map, Transform.IDENTITY), corridor, Transform.IDENTITY, random);
    tour.rest(1);
    tour.driveTo(6, 0);
    // The wheels' mean size is 1.5% small, and nothing else may move the estimate.
    assertThat(tour.last().pose().x() - tour.truth.x()).isBetween(0.06, 0.12);
    assertThat(tour.last().pose().y() - tour.truth.y()).isBetween(-0.015, 0.015);
    assertThat(tour.last().positionError()).isGreaterThan(0.1);
    tour.driveTo(18, 0);
    assertThat(tour.error()).as("with the end in sight").isLessThan(0.04);
    assertTrackedThroughout(tour);
  }

  @Test
  void goesOnByOdometryWithNothingInRangeUntilThatIsTooUnsure() {
    Tour tour = inFlat(new Random(1), START);
    tour.driveTo(3, 1.5);
    tour.world = NOTHING;
    tour.driveTo(6, 1.5);
    assertTrackedThroughout(tour);
    assertThat(tour.error()).isLessThan(2 * tour.last().positionError());
    tour.driveTo(20, 1.5);
    assertThat(tour.last().status()).isEqualTo(Status.LOST);
    assertThat(tour.last().reason()).contains("sees too little");
  }

  @Test
  void startsInTheOpenAndFindsTheMapWhenItComesIntoRange() {
    Walls corner = new Walls().wall(13, -2, 13, 4).wall(13, 4, 10, 9).wall(13, -2, 11, -8);
    LidarOdometry localiser =
        LidarOdometry.on(corner.drawn(0.05, 0.3, 0), new Transform(0.1, 0, 0));
    Tour tour = new Tour(localiser, corner, Transform.IDENTITY, new Random(1));
    tour.rest(1);
    tour.driveTo(5, 0);
    assertTrackedThroughout(tour);
    assertThat(tour.error()).isLessThan(0.03);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void matchesToCircles(Random random) {
    List<Circle> posts =
        Stream.generate(
                () ->
                    new Circle(
                        6 * random.nextDouble() - 1,
                        (random.nextBoolean() ? 1 : -1) * (0.8 + 2 * random.nextDouble()),
                        0.075 + 0.2 * random.nextDouble()))
            .limit(12)
            .toList();
    Tour.World world =
        (x, y, cos, sin) -> {
          double least = Double.POSITIVE_INFINITY;
          for (Circle post : posts) {
            double along = (post.x() - x) * cos + (post.y() - y) * sin;
            double beside = (post.y() - y) * cos - (post.x() - x) * sin;
            double range = along - Math.sqrt(post.radius() * post.radius() - beside * beside);
            least = range > 0 && range < least ? range : least;
          }
          return least;
        };
    LidarOdometry localiser = LidarOdometry.on(CircleMap.of(posts), new Transform(0.2, -0.2, 0.2));
    Tour tour = new Tour(localiser, world, Transform.IDENTITY, random);
    tour.driveTo(4, 0);
    tour.rest(5);
    assertThat(tour.error()).isLessThan(0.008);
    assertTrackedThroughout(tour);
  }

  @Test
  void givesTheSameFixesForTheSameScans() {
    Tour first = inFlat(new Random(3), START);
    Tour second = inFlat(new Random(3), START);
    first.driveTo(2.2, 1.5);
    second.driveTo(2.2, 1.5);
    assertThat(first.errors).isEqualTo(second.errors);
  }

  private static LidarOdometry anywhereOn(Walls walls) {
    return new LidarOdometry(Localiser.on(Mapper.fixed(walls.drawn(0.05, 0, 0)), Optional.empty()));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void findsItselfWithNoStart(Random random) {
    Walls flat = Walls.flat(random);
    for (double[] place : Walls.LAP) {
      Tour tour =
          new Tour(
              anywhereOn(flat),
              flat,
              new Transform(place[0], place[1], 7 * random.nextDouble()),
              random);
      assertThat(tour.rest(3).status()).isEqualTo(Status.TRACKING);
      assertThat(tour.error()).isLessThan(0.04);
    }
  }

  @Test
  void keepsBothEndsOfAHallUntilItHasSeenWhatTellsThemApart() {
    Walls hall = new Walls().box(0, 0, 40, 3).box(18, 0, 21, 1.6).box(19.5, 2.7, 24, 3);
    Tour tour = new Tour(anywhereOn(hall), hall, new Transform(2, 2.1, 0), new Random(1));
    assertThat(tour.rest(30).status()).isEqualTo(Status.AMBIGUOUS);
    tour.driveTo(18, 2.1);
    assertThat(tour.last().status()).isEqualTo(Status.TRACKING);
    for (int scan = 0; scan < tour.fixes.size(); scan++) {
      assertThat(tour.fixes.get(scan).status() == Status.TRACKING ? tour.errors.get(scan) : 0)
          .isLessThan(0.3);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.2, 0.15, 0.3})
  void goodsThatHaveShiftedAlongAnAisleDoNotPullItAfterThem(double shift) {
    DoubleFunction<Walls> aisle =
        by ->
            new Walls()
                .box(-2, -1.5, 14, 1.5)
                .box(-2, 0.8, -1.4, 1.5)
                .box(2, 0.9 + by, 13, 1.5)
                .box(2, -1.5, 13, -0.9 + by);
    Tour tour =
        new Tour(
            LidarOdometry.on(aisle.apply(0).drawn(0.05, 0, 0), Transform.IDENTITY),
            aisle.apply(shift),
            Transform.IDENTITY,
            new Random(1));
    tour.rest(2);
    tour.driveTo(5, 0);
    for (int scan = 0; scan < tour.fixes.size(); scan++) {
      Fix fix = tour.fixes.get(scan);

      assertThat(fix.status() == Status.TRACKING ? tour.errors.get(scan) : 0).isLessThan(0.07);
    }
  }

  @Test
  void theAnswerOfASearchIsDroppedIfTheRobotWasMovedMeanwhile() {
    Random random = new Random(1);
    Walls flat = Walls.flat(random);
    LidarOdometry odometry = anywhereOn(flat);
    Deque<Runnable> searches = new ArrayDeque<>();
    odometry.localiser().searchBy(searches::add);
    Tour tour = new Tour(odometry, flat, START, random);
    tour.rest(2);
    tour.truth = new Transform(6, 3, 2);
    searches.remove().run();
    assertThat(tour.rest(5).status()).isEqualTo(Status.SEARCHING);
    searches.remove().run();
    assertThat(tour.rest(1).status()).isEqualTo(Status.TRACKING);
    assertThat(tour.error()).isLessThan(0.04);
  }
}
