package sidestep.controller.internal.perception.scan;

import java.util.Arrays;

/**
 * How the walls of a map that is being built have changed since the last scan. Nobody writes to the
 * arrays, which hold nodes of the costmap's grid in rising order.
 *
 * @param anew whether all that was known is void, since the map or the robot has been put elsewhere
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record WallChanges(boolean anew, int[] added, int[] removed) {
  public static final WallChanges NONE = new WallChanges(false, new int[0], new int[0]);

  /** From one set of walls to another. */
  public static WallChanges between(int[] before, int[] after) {
    return new WallChanges(false, without(after, before), without(before, after));
  }

  public static WallChanges anew(int[] walls) {
    return new WallChanges(true, walls, new int[0]);
  }

  private static int[] without(int[] nodes, int[] others) {
    return Arrays.stream(nodes).filter(node -> Arrays.binarySearch(others, node) < 0).toArray();
  }
}
