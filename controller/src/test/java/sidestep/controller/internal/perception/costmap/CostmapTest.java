package sidestep.controller.internal.perception.costmap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.world.World;

/** Scans of discs in a round room, worked out in closed form. */
class CostmapTest {
  private static final int BEAMS = 450;
  private static final double ROOM = 3.5;
  private static final Circle POST = new Circle(1, 0, 0.1);

  private final LiveMap map =
      LiveMap.open(0, 0, Footprint.round(Vectors.constants(0, 0), 0.17), 1, 1);
  private Costmap costmap = new Costmap(map, World.EMPTY, 2 * Math.PI, MappedWalls.NONE);
  private long number;
  private Transform misplaced = Transform.IDENTITY;

  private World scan(double heading, List<Circle> things) {
    float[] bearings = new float[BEAMS];
    float[] ranges = new float[BEAMS];
    number++;
    for (int i = 0; i < BEAMS; i++) {
      bearings[i] = (float) (Math.PI - 2 * Math.PI * (i + number * 0.37 % 1) / BEAMS);
      double range = ROOM;
      for (Circle thing : things) {
        double direction = heading + bearings[i];
        double along = thing.x() * Math.cos(direction) + thing.y() * Math.sin(direction);
        double across = thing.y() * Math.cos(direction) - thing.x() * Math.sin(direction);
        double half = Math.sqrt(thing.radius() * thing.radius() - across * across);
        range = along > 0 && half >= 0 ? Math.min(range, along - half) : range;
      }
      ranges[i] = (float) range;
    }
    Scan scan = new Scan(bearings, ranges, List.of(Transform.IDENTITY));
    return costmap.update(
        new PlacedScan(number, number / 10.0, scan, misplaced.then(new Transform(0, 0, heading))));
  }

  private World scans(int count, double heading, Circle... things) {
    for (int i = 1; i < count; i++) {
      scan(heading, List.of(things));
    }
    return scan(heading, List.of(things));
  }

  @Test
  void theFieldIsTheDistanceToWhatWasSeenAsThingsComeAndGo() {
    Random random = new Random(1);
    for (int round = 0; round < 10; round++) {
      List<Circle> things = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        double bearing = i * Math.PI / 2 + random.nextDouble(0.3, 1.2);
        double range = random.nextDouble(1, 2);
        things.add(new Circle(range * Math.cos(bearing), range * Math.sin(bearing), 0.1));
      }
      scans(15, 0);
      World world = scans(2, 0, things.toArray(Circle[]::new));
      for (Circle thing : things) {
        for (double share = 0.2; share < 0.85; share += 0.05) {
          double x = share * thing.x();
          double y = share * thing.y();
          double nearest = things.stream().mapToDouble(each -> each.distance(x, y)).min().orElse(0);
          assertThat(world.floor().orElseThrow().at(x, y))
              .isCloseTo(Math.min(map.unseen().cap(), nearest), within(0.015));
        }
      }
    }
  }

  /** The first beam and the last point the same way, from 20 cm apart. */
  @Test
  void aMovingLidarMarksNothingAwayFromItsReturns() {
    float[] bearings = new float[BEAMS];
    float[] ranges = new float[BEAMS];
    for (int i = 0; i < BEAMS; i++) {
      bearings[i] = (float) (Math.PI - 2 * Math.PI * (i + 0.5) / BEAMS);
      ranges[i] = i < BEAMS / 2 ? 1.5f : 3;
    }
    Scan scan = new Scan(bearings, ranges, List.of(new Transform(0.2, 0, 0), Transform.IDENTITY));
    costmap.update(new PlacedScan(1, 0, scan, Transform.IDENTITY));
    Beams beams = map.newBeams(2 * Math.PI).of(scan);
    double[] marks = costmap.obstacles();
    assertThat(marks).isNotEmpty();
    for (int i = 0; i < marks.length; i += 2) {
      Circle mark = new Circle(marks[i], marks[i + 1], 0.03);
      assertThat(IntStream.range(0, BEAMS))
          .anyMatch(beam -> mark.distance(beams.x(beam), beams.y(beam)) < 0);
    }
  }

  @Test
  void anEarlierSightDoesNotChange() {
    World before = scans(1, 0, POST);
    assertThat(scans(3, 0).floor().orElseThrow().at(0.7, 0))
        .isCloseTo(map.unseen().cap(), within(1e-3));
    assertThat(before.floor().orElseThrow().at(0.7, 0)).isCloseTo(0.2, within(0.015));
  }

  @Test
  void aThingIsRememberedOutOfViewAndBehindAnother() {
    costmap = new Costmap(map, World.EMPTY, Math.PI, MappedWalls.NONE);
    scans(1, 0, POST);
    assertThat(scans(50, Math.PI).floor().orElseThrow().at(0.8, 0)).isCloseTo(0.1, within(0.015));
    assertThat(scans(50, 0, new Circle(0.4, 0, 0.1)).floor().orElseThrow().at(0.8, 0))
        .isCloseTo(0.1, within(0.015));
  }

  @Test
  void aLegThinnerThanTheGridStaysMarked() {
    for (int i = 0; i < 50; i++) {
      assertThat(scans(1, 0, new Circle(0.507, 0.013, 0.004)).floor().orElseThrow().at(0.4, 0.013))
          .isCloseTo(0.103, within(0.015));
    }
  }

  @Test
  void floorInAShadowOrOutOfViewIsNotSeen() {
    costmap = new Costmap(map, World.EMPTY, Math.PI, MappedWalls.NONE);
    World world = scans(2, 0, new Circle(0.7, 0, 0.2));
    assertThat(world.seen().orElseThrow().at(1.2, 0)).isZero();
    assertThat(world.seen().orElseThrow().at(-0.7, 0)).isZero();
    assertThat(world.seen().orElseThrow().at(0.5, 0.8)).isGreaterThan(0.4);
  }

  @Test
  void furnitureNeverMovesWhileTheRobotSpinsAndItsPoseIsCorrected() {
    Random random = new Random(2);
    List<Circle> things =
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    new Circle(
                        (1 + i % 3 * 0.8) * Math.cos(i / 2.0),
                        (1 + i % 3 * 0.8) * Math.sin(i / 2.0),
                        random.nextDouble(0.02, 0.25)))
            .toList();
    for (int i = 0; i < 200; i++) {
      // Every two seconds a correction takes back what has drifted.
      misplaced = new Transform(0.003 * (i % 20), 0.01 * random.nextGaussian(), 0.001 * (i % 20));
      assertThat(scan(0.2 * i, things).movers()).as("scan %d", i).isEmpty();
    }
  }

  @Test
  void legsThatSlipBetweenTheBeamsAreNoWalkers() {
    List<Circle> legs =
        IntStream.range(0, 60)
            .mapToObj(i -> new Circle(2 + 0.23 * (i % 4), 0.21 * (i / 4) - 1.5, 0.006))
            .toList();
    for (int i = 0; i < 200; i++) {
      assertThat(scan(0.011 * i, legs).movers()).as("scan %d", i).isEmpty();
    }
  }

  @Test
  void twoLegsAreOneTrackThatOutlastsBeingHidden() {
    Circle pillar = new Circle(1, 0, 0.15);
    scans(5, 0, pillar);
    for (int i = 0; i < 35; i++) {
      double y = 0.1 * i - 2;
      double swing = 0.16 * Math.sin(0.2 * Math.PI * i);
      World world =
          scans(1, 0, pillar, new Circle(1.9, y + swing, 0.06), new Circle(2.1, y - swing, 0.06));
      if (i >= 8) {
        assertThat(world.movers()).as("scan %d", i).hasSize(1);
        assertThat(world.movers().get(0).gap(2, y, number / 10.0)).as("scan %d", i).isLessThan(0.1);
        assertThat(world.movers().get(0).velocityY()).as("scan %d", i).isBetween(0.5, 1.5);
      }
    }
  }

  @Test
  void aStrayMarkUnderTheRobotIsNoContact() {
    costmap = new Costmap(map, World.EMPTY, Math.PI, MappedWalls.NONE);
    scans(1, 0, new Circle(0.21, 0, 0.01));
    misplaced = new Transform(0.14, 0, 0);
    assertThat(scans(1, Math.PI).floor().orElseThrow().at(0.14, 0)).isGreaterThan(0.17);
  }

  @Test
  void onAMapAThingOutOfViewIsForgottenInTheEnd() {
    MappedWalls walls = new MappedWalls(OccupancyMap.of(0, 0, 1, 1, 1, (column, row) -> false), 12);
    costmap = new Costmap(map, World.EMPTY, Math.PI, walls);
    scans(3, 0, new Circle(3, 0, 0.1));
    List<Double> gaps = new ArrayList<>();
    for (int step = 1; step <= 13; step++) {
      number += 300;
      gaps.add(scans(1, Math.PI).floor().orElseThrow().at(2.8, 0));
    }
    assertThat(gaps.get(5)).isLessThan(0.15);
    assertThat(gaps.get(12)).isCloseTo(map.unseen().cap(), within(1e-3));
  }

  @Test
  void aGapThatTheRobotCannotPassIsClosed() {
    Circle cupboard = new Circle(2.4, 1.5, 1);
    World world = scans(20, 0, cupboard);
    for (int i = 0; i < 6; i++) {
      world = scans(1, 0, cupboard, new Circle(3.2 - 0.05 * i, 0, 0.2));
    }
    // It walks toward −x, so the cupboard is to its right.
    assertThat(world.movers().get(0).closed()).isBetween(-0.5, -0.25);
  }

  /** It comes straight at the robot, between two cupboards, and sways by 2 cm. */
  @Test
  void ofTwoSidesThatAreAlikeOneIsChosenAndKept() {
    Circle left = new Circle(2, 4, 3);
    Circle right = new Circle(2, -4, 3);
    scans(20, 0, left, right);
    List<Double> sides = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      scans(1, 0, left, right, new Circle(3.2 - 0.07 * i, 0.02 * Math.sin(0.6 * i), 0.2))
          .movers()
          .forEach(each -> sides.add(Math.signum(each.closed())));
    }
    assertThat(sides).hasSizeGreaterThan(20).doesNotContain(0.0).containsOnly(sides.get(0));
  }

  @Test
  void someoneWhoHesitatesIsStillTracked() {
    scans(5, 0);
    for (int i = 0; i < 10; i++) {
      scans(1, 0, new Circle(1.5, 0.05 * i, 0.2));
    }
    assertThat(scans(9, 0, new Circle(1.5, 0.45, 0.2)).movers()).hasSize(1);
  }

  @Test
  void aWalkerHasItsVelocityAndAPostHasNone() {
    World world = scans(5, 0, POST);
    assertThat(world.movers()).isEmpty();
    for (int i = 0; i < 6; i++) {
      world = scans(1, 0, POST, new Circle(-1.5, 0.1 * i, 0.2));
    }
    assertThat(world.movers()).hasSize(1);
    assertThat(world.movers().get(0).velocityX()).isCloseTo(0, within(0.1));
    assertThat(world.movers().get(0).velocityY()).isCloseTo(1, within(0.15));
    assertThat(scans(30, 0, POST, new Circle(-1.5, 0.5, 0.2)).movers()).isEmpty();
  }
}
