package sidestep.controller.internal.navigation.cover;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.zone.Region;

/** Where a robot's middle can go on one floor, and what its tool reaches from there. */
final class ReachableFloor {
  /** The distance to a floor's edge may be out by this share of a cell, where it is rough. */
  private static final double ROUGHNESS = 0.35;

  final Cells cells;

  /** The nodes that it can get to. */
  final BitSet reached = new BitSet();

  /** The nodes that the tool can pass over, and should. */
  final BitSet target = new BitSet();

  /** Above zero where the robot fits, with its tool inside the area. */
  final float[] depths;

  /** The parts of the reached floor that are not joined to the robot within the grid. */
  private final List<BitSet> apart = new ArrayList<>();

  /**
   * Floods the floor from the robot. Floor at the grid's edge counts too, since there may be a way
   * round to it.
   *
   * @param room the gap that the robot has to spare at a point
   * @param known whether there is any floor there
   */
  ReachableFloor(
      Cells cells, Swath swath, ToDoubleFunction<Point> room, Predicate<Point> known, Point robot) {
    this.cells = cells;
    Grid grid = cells.grid();
    depths = new float[grid.size()];
    BitSet free = new BitSet();
    for (int node = 0; node < depths.length; node++) {
      Point point = cells.point(node);
      depths[node] = (float) room.applyAsDouble(point);
      free.set(node, depths[node] >= 0 && known.test(point));
    }
    int own =
        free.get(cells.node(robot))
            ? cells.node(robot)
            : free.stream()
                .boxed()
                .min(Comparator.comparingDouble(node -> cells.point(node).distance(robot)))
                .orElse(-1);
    for (int[] part : cells.parts(free)) {
      if (IntStream.of(part).anyMatch(node -> node == own)) {
        IntStream.of(part).forEach(reached::set);
      } else if (IntStream.of(part).anyMatch(cells::isOnEdge)) {
        BitSet nodes = new BitSet();
        IntStream.of(part).forEach(nodes::set);
        apart.add(nodes);
        reached.or(nodes);
      }
    }
    BitSet inside = new BitSet();
    inside.set(0, depths.length);
    swath.area().ifPresent(area -> confine(area, swath.width() / 2, inside));
    BitSet middles = new BitSet();
    for (int node = 0; node < depths.length; node++) {
      middles.set(node, depths[node] >= 0 && reached.get(node) && !cells.isOnEdge(node));
      depths[node] = middles.get(node) || depths[node] < 0 ? depths[node] : (float) -grid.spacing();
    }
    float[] away = cells.distances(middles);
    inside.stream()
        .filter(node -> away[node] <= swath.width() / 2 + ROUGHNESS * grid.spacing())
        .forEach(target::set);
  }

  /** An area that is narrower than the tool is driven down its middle. */
  private void confine(Region area, double halfWidth, BitSet inside) {
    float[] within = new float[depths.length];
    double deepest = 0;
    for (int node = 0; node < depths.length; node++) {
      Point point = cells.point(node);
      within[node] = (float) -area.distance(point.x(), point.y());
      inside.set(node, within[node] >= 0);
      deepest = Math.max(deepest, within[node]);
    }
    double inset = Math.min(halfWidth, deepest - cells.grid().spacing());
    for (int node = 0; node < depths.length; node++) {
      depths[node] = (float) Math.min(depths[node], within[node] - inset);
    }
  }

  boolean allows(Point point) {
    return depths[cells.node(point)] >= 0;
  }

  /** The floor that a point is on, unless the robot is on that too. */
  Optional<BitSet> cutOffWith(Point point) {
    return apart.stream()
        .filter(part -> cells.near(List.of(point), 2 * cells.grid().spacing(), part).length > 0)
        .findFirst();
  }
}
