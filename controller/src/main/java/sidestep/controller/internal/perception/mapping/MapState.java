package sidestep.controller.internal.perception.mapping;

import java.util.List;
import sidestep.controller.internal.perception.matching.Surfel;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * All of a map that is being built, at one moment. It shares nothing that changes, so any one
 * thread may draw or save it while the mapping goes on.
 *
 * @param unswept the keyframes whose floor is still to be marked
 */
public record MapState(
    List<Keyframe> nodes,
    List<Edge> edges,
    List<Surfel> surfels,
    FreeSpace swept,
    List<Keyframe> unswept) {
  /** A little under what a map's file may have. */
  private static final double MOST_CELLS = 6e7;

  public FreeSpace floor() {
    FreeSpace floor = new FreeSpace(swept.tiles());
    unswept.forEach(floor::mark);
    return floor;
  }

  /** In cells of {@link OccupancyMap#FINE_CELL}, or coarser if there would be too many to read. */
  public OccupancyMap drawn() {
    return drawn(OccupancyMap.FINE_CELL, MOST_CELLS);
  }

  /** In cells of a size, or of the least multiple of it that makes at most so many. */
  public OccupancyMap drawn(double cell, double most) {
    return MapDrawing.of(surfels, floor(), cell, most);
  }
}
