package sidestep.app.internal.job;

import java.util.DoubleSummaryStatistics;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.navigation.cover.Coverage;
import sidestep.controller.internal.navigation.cover.Point;
import sidestep.controller.internal.navigation.cover.Swath;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.zone.Region;

/** The box, along the world's axes, that holds the floor to cover. */
record Extent(Point low, Point high) {
  private static final double ANY = Double.POSITIVE_INFINITY;

  /** Refuses a floor that has no end, or is too large for its tool. */
  static Extent of(Site site, Swath swath) {
    Scenario scenario = site.scenario();
    Extent extent = new Extent(new Point(-ANY, -ANY), new Point(ANY, ANY));
    Region forbidden = site.zones().get().forbidden();
    if (forbidden.contains(Region.FAR, Region.FAR)) {
      extent = extent.within(of(forbidden, 0));
    }
    if (swath.area().isPresent()) {
      // The way from one part of an area to another may lead outside it.
      extent = extent.within(of(swath.area().get(), swath.width()));
    } else if (scenario.hasFixedWalls()) {
      DistanceField map = scenario.task().map().orElseThrow();
      extent = extent.within(of(map.grid(), node -> map.atNode(node) > 0));
    } else if (scenario.buildsMap()) {
      OccupancyMap map =
          site.scans().get().map(Exploration.CELL_METERS, Exploration.MOST_CELLS).orElseThrow();
      extent = extent.within(of(map.corners(), map.occupied()::get));
    }
    if (Double.isInfinite(extent.low.x())) {
      throw new BadInput(
          "nothing says where the floor to cover ends; give a polygon, or a keep-in zone");
    } else if (!(extent.low.x() < extent.high.x() && extent.low.y() < extent.high.y())) {
      throw new BadInput(
          "there is no floor to cover that the robot can reach; check the polygon, the zones and"
              + " the map");
    } else if (!Coverage.fits(swath, extent.low, extent.high)) {
      throw new BadInput(
          String.format(
              "the floor to cover is %s by %s, which is too large for a width of %s; cover a part"
                  + " at a time",
              scenario.units().showLength(extent.high.x() - extent.low.x()),
              scenario.units().showLength(extent.high.y() - extent.low.y()),
              scenario.units().showLength(swath.width())));
    }
    return extent;
  }

  private static Extent of(Region region, double rim) {
    return new Extent(
        new Point(region.lowest(0) - rim, region.lowest(1) - rim),
        new Point(region.highest(0) + rim, region.highest(1) + rim));
  }

  private static Extent of(Grid grid, IntPredicate counts) {
    DoubleSummaryStatistics x =
        IntStream.range(0, grid.size())
            .filter(counts)
            .mapToDouble(grid::worldX)
            .summaryStatistics();
    DoubleSummaryStatistics y =
        IntStream.range(0, grid.size())
            .filter(counts)
            .mapToDouble(grid::worldY)
            .summaryStatistics();
    return new Extent(new Point(x.getMin(), y.getMin()), new Point(x.getMax(), y.getMax()));
  }

  private Extent within(Extent other) {
    return new Extent(
        new Point(Math.max(low.x(), other.low.x()), Math.max(low.y(), other.low.y())),
        new Point(Math.min(high.x(), other.high.x()), Math.min(high.y(), other.high.y())));
  }
}
