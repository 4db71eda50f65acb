package sidestep.app.internal.perception;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** A room of 4 m by 2 m about the origin, with a box in it that comes and stays. */
class MapMergeTest {
  private static final double BOX_X = 1.2;

  /** The part of the room between two values of x, as seen from a pose that is out by so much. */
  private static OccupancyMap room(Grid grid, double from, double to, double dx, double dy) {
    BitSet occupied = new BitSet();
    BitSet unknown = new BitSet();
    for (int row = 0; row < grid.rows() - 1; row++) {
      for (int column = 0; column < grid.columns() - 1; column++) {
        int cell = grid.node(column, row);
        int opposite = grid.node(column + 1, row + 1);
        double x = (grid.worldX(cell) + grid.worldX(opposite)) / 2 - dx;
        double y = (grid.worldY(cell) + grid.worldY(opposite)) / 2 - dy;
        double room = Math.min(2 - Math.abs(x), 1 - Math.abs(y));
        double gap = Math.min(room, Math.hypot(x - BOX_X, y) - 0.2);
        boolean inView = x > from && x < to;
        occupied.set(cell, inView && Math.abs(gap) <= 0.71 * grid.spacing());
        unknown.set(cell, !occupied.get(cell) && !(inView && gap > 0));
      }
    }
    return new OccupancyMap(grid, occupied, unknown);
  }

  private static char at(OccupancyMap map, double x, double y) {
    Grid grid = map.corners();
    int cell = grid.node((int) Math.floor(grid.column(x, y)), (int) Math.floor(grid.row(x, y)));
    return map.occupied().get(cell) ? '#' : map.unknown().get(cell) ? '?' : '.';
  }

  @Test
  void aMapGainsWhatIsNewAndThenStaysAsItIsHoweverOftenItIsSaved() {
    SplittableRandom random = new SplittableRandom(1);
    Grid fine = new Grid(-2.5, -1.5, 1, 0, 0.02, 251, 151);
    for (double cell : new double[] {0.01, 0.02, 0.025, 0.05, 0.1}) {
      for (double yaw : new double[] {0, random.nextDouble(-0.3, 0.3)}) {
        int side = (int) (3.2 / cell);
        Grid own = new Grid(-2.6, -1.6, Math.cos(yaw), Math.sin(yaw), cell, side, side);
        OccupancyMap left = room(own, -9, -0.4, 0, 0);
        OccupancyMap whole = MapMerge.of(left, room(fine, -1, 9, 0.02, -0.02), false);
        assertThat(whole.corners().spacing()).isEqualTo(cell);
        for (double x = -1.8; x < 1.9; x += 0.013) {
          StringBuilder across = new StringBuilder();
          for (double y = -1.19; y < 1.19; y += 0.004) {
            across.append(at(whole, x, y));
          }
          if (x > -1.2 || yaw == 0) {
            assertThat(across)
                .as("%s m, x = %s", cell, x)
                .contains("#.", ".#")
                .doesNotContain("?.", ".?");
          }
        }
        assertThat(at(whole, BOX_X, 0)).isEqualTo('?');

        OccupancyMap again = MapMerge.of(whole, room(fine, -1.2, 9, 0, 0), false);
        OccupancyMap settled = again;
        for (int save = 0; save < 5; save++) {
          double dx = random.nextDouble(-0.03, 0.03);
          again =
              MapMerge.of(again, room(fine, -1.1, 9, dx, random.nextDouble(-0.03, 0.03)), false);
        }
        assertThat(again.corners()).isEqualTo(settled.corners());
        assertThat(again.occupied()).as("%s m, %s rad", cell, yaw).isEqualTo(settled.occupied());
        assertThat(at(again, 0, 1.02 + 1.5 * cell)).isNotEqualTo('.');
      }
    }
  }

  @Test
  void aWallThatNoBeamMeetsIsKept() {
    OccupancyMap glazed = OccupancyMap.of(-2.5, -1.5, 0.05, 100, 60, (column, row) -> column == 50);
    OccupancyMap seen = room(new Grid(-2.5, -1.5, 1, 0, 0.02, 251, 151), -9, 9, 0, 0);
    OccupancyMap merged = MapMerge.of(glazed, seen, false);
    assertThat(merged.corners()).isEqualTo(glazed.corners());
    assertThat(at(merged, 0.02, 0)).isEqualTo('#');
    assertThat(at(merged, BOX_X - 0.21, 0.01)).isEqualTo('#');
  }
}
