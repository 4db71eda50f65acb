package sidestep.app.internal.perception;

import java.util.Optional;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.scan.WallChanges;
import sidestep.controller.internal.perception.world.Grid;

/** Keeps a costmap's walls the same as those of the map that is being built. One thread. */
final class WallFeed {
  /**
   * What is near is in the costmap at once by its own marks, so the rest may wait so many scans.
   */
  private static final int SCANS = 20;

  private final Grid grid;
  private int[] sent = {};
  private int shifts;
  private int scans;
  private boolean anew = true;

  WallFeed(Grid grid) {
    this.grid = grid;
  }

  /** Hears that the robot was not where the costmap took it to be. */
  void restart() {
    anew = true;
  }

  /** The changes to go with a scan. With no map, the walls are fixed and the costmap has them. */
  WallChanges next(Optional<Mapper> map) {
    int shifted = map.map(Mapper::shifts).orElse(0);
    boolean whole = anew || shifted != shifts;
    if (!whole && ++scans % SCANS != 0) {
      return WallChanges.NONE;
    }
    int[] before = sent;
    sent = map.map(each -> each.walls(grid)).orElse(before);
    shifts = shifted;
    anew = false;
    return whole ? WallChanges.anew(sent) : WallChanges.between(before, sent);
  }
}
