package sidestep.app.internal.world;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Outline;

class GeometryTest {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  private final Random random = new Random(1);

  /** Cells of 1 m, with the top row first: # is occupied and ? unknown. */
  private static CapsuleGrid map(double yaw, String... rows) {
    int width = rows[0].length() + 1;
    BitSet occupied = new BitSet();
    BitSet unknown = new BitSet();
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < width - 1; column++) {
        char cell = rows[rows.length - 1 - row].charAt(column);
        occupied.set(row * width + column, cell == '#');
        unknown.set(row * width + column, cell == '?');
      }
    }
    Grid corners = new Grid(0, 0, Math.cos(yaw), Math.sin(yaw), 1, width, rows.length + 1);
    return new CapsuleGrid(MapSurfaces.of(new OccupancyMap(corners, occupied, unknown), false));
  }

  @Test
  void aRayAmongCirclesEndsWhereStepsAlongItWould() {
    List<Circle> circles =
        Stream.generate(
                () ->
                    new Circle(
                        random.nextDouble(5), random.nextDouble(10), random.nextDouble(0.02, 0.2)))
            .limit(100)
            .toList();
    CapsuleGrid grid = new CapsuleGrid(circles.stream().map(Capsule::disc).toList());
    for (int i = 0; i < 500; i++) {
      double x = random.nextDouble(-3, 8);
      double y = random.nextDouble(-3, 13);
      double angle = i % 10 == 0 ? i / 10.0 * Math.PI / 2 : random.nextDouble(7);
      double range = 0;
      for (double free = 1; free > 1e-9 && range < 30; range += Math.max(0, free)) {
        free = NEVER;
        for (Circle circle : circles) {
          free =
              Math.min(
                  free, circle.distance(x + range * Math.cos(angle), y + range * Math.sin(angle)));
        }
      }
      assertThat(Math.min(30, grid.range(x, y, Math.cos(angle), Math.sin(angle))))
          .isCloseTo(Math.min(30, range), within(1e-5));
    }
  }

  @Test
  void aWallIsAtItsCellsCentresFromBothSidesAndBeyondTheMapIsNothing() {
    CapsuleGrid wall = map(0, "..#...", "..#...", "..#...", "..#...");

    assertThat(wall.range(0.2, 2, 1, 0)).isCloseTo(2.3, within(1e-12));
    assertThat(wall.range(5, 2, -1, 0)).isCloseTo(2.5, within(1e-12));
    assertThat(wall.range(5, 2, 1, 0)).isInfinite();
  }

  @Test
  void noRayLeavesATurnedRoomWhoseWallsMeetOnlyAtCorners() {
    String[] rows = {"..###..", ".#...#.", "#.....#", "#..#..#", "##....#", ".##..#.", "..###.."};
    CapsuleGrid room = map(0.4, rows);
    for (int i = 0; i < 3600; i++) {
      double angle = Math.toRadians(i / 10.0);
      double range =
          room.range(
              4.5 * Math.cos(0.4) - 2.5 * Math.sin(0.4),
              4.5 * Math.sin(0.4) + 2.5 * Math.cos(0.4),
              Math.cos(angle + 0.4),
              Math.sin(angle + 0.4));
      double x = 4.5 + range * Math.cos(angle);
      double y = 2.5 + range * Math.sin(angle);
      boolean onCorner = Math.hypot(x - Math.rint(x), y - Math.rint(y)) < 1e-6;

      assertThat(range).isFinite();
      assertThat(onCorner || rows[6 - (int) y].charAt((int) x) == '#').as("%s, %s", x, y).isTrue();
    }
  }

  @Test
  void anUnknownPatchIsSolidOnlyIfItIsWalledIn() {
    CapsuleGrid cupboard = map(0, ".......", "..###..", "..??#..", "..###..", ".......");
    CapsuleGrid unswept = map(0, ".......", ".......", "..??...", ".......", ".......");
    CapsuleGrid outside = map(0, ".......", "..#####", "..?????", "..#####", ".......");

    assertThat(cupboard.range(0, 2.5, 1, 0)).isCloseTo(2.5, within(1e-12));
    assertThat(unswept.range(0, 2.5, 1, 0)).isInfinite();
    assertThat(outside.range(0, 2.5, 1, 0)).isInfinite();
  }

  @Test
  void aPolygonsGapIsThatOfItsOwnEdgesAndIsNegativeJustWhereItOverlaps() {
    double[][] corners = {{0.5, -0.2}, {0.5, 0.3}, {0.1, 0}, {-0.3, 0.3}, {-0.3, -0.2}};
    Outline notched =
        new Outline(Stream.of(corners).map(at -> new Outline.Corner(at[0], at[1])).toList());
    PlacedBody body = new PlacedBody(notched.footprint());
    Line2D wall = new Line2D.Double(-0.4, -0.1, 0.3, 0.2);
    CapsuleGrid grid = new CapsuleGrid(List.of(Capsule.wall(-0.4, -0.1, 0.3, 0.2)));
    for (int i = 0; i < 2000; i++) {
      double x = random.nextDouble(-1.2, 1.2);
      double y = random.nextDouble(-1.2, 1.2);
      double heading = random.nextDouble(7);
      double[][] at = new double[corners.length][];
      Path2D shape = new Path2D.Double();
      for (int k = 0; k < at.length; k++) {
        double reach = Math.hypot(corners[k][0], corners[k][1]);
        double angle = heading + Math.atan2(corners[k][1], corners[k][0]);
        at[k] = new double[] {x + reach * Math.cos(angle), y + reach * Math.sin(angle)};
      }
      double gap = NEVER;
      boolean crosses = false;
      for (int k = 0; k < at.length; k++) {
        double[] next = at[(k + 1) % at.length];
        Line2D edge = new Line2D.Double(at[k][0], at[k][1], next[0], next[1]);
        shape.append(edge, true);
        crosses |= edge.intersectsLine(wall);
        gap = Math.min(gap, wall.ptSegDist(edge.getP1()));
        gap = Math.min(gap, Math.min(edge.ptSegDist(wall.getP1()), edge.ptSegDist(wall.getP2())));
      }
      body.place(x, y, 0, heading);
      if (crosses || shape.contains(wall.getP1())) {
        assertThat(grid.gap(body, NEVER)).isNegative();
      } else {
        assertThat(grid.gap(body, NEVER)).isCloseTo(gap, within(1e-7));
      }
    }
  }

  @Test
  void theGridFindsTheSameGapAsTryingEveryThing() {
    List<Capsule> things = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      double x = random.nextDouble(8);
      double y = random.nextDouble(5);
      things.add(
          i % 2 == 0
              ? Capsule.disc(new Circle(x, y, random.nextDouble(0.002, 0.2)))
              : Capsule.wall(x, y, x + random.nextDouble(-0.4, 0.4), y + random.nextDouble(0.4)));
    }
    CapsuleGrid grid = new CapsuleGrid(things);
    for (double size : new double[] {0.02, 0.1, 0.5}) {
      Outline wedge =
          new Outline(
              List.of(
                  new Outline.Corner(size, 0.1 * size),
                  new Outline.Corner(-0.3 * size, 0.6 * size),
                  new Outline.Corner(-0.2 * size, -0.2 * size)));
      for (Footprint footprint : List.of(wedge.footprint(), Footprint.round(List.of(), size))) {
        PlacedBody body = new PlacedBody(footprint);
        for (int i = 0; i < 500; i++) {
          body.place(random.nextDouble(-1, 9), random.nextDouble(-1, 6), 0, random.nextDouble(7));
          double limit = i % 5 == 0 ? NEVER : random.nextDouble(0.3);

          assertThat(grid.gap(body, limit))
              .isEqualTo(things.stream().mapToDouble(body::gap).reduce(limit, Math::min));
        }
      }
    }
  }
}
