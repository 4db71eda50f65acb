package sidestep.controller.internal.perception.localisation;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Transform;

/** The floor that beams have crossed, as a bit for each small square. Tiles are made as needed. */
final class FreeSpace {
  /** A beam's noise may carry it into a wall, so marks should stop this far short of one. */
  static final double MARGIN = 0.04;

  private static final double SQUARE = MapBuilder.FINE_CELL;
  private static final int TILE = Long.SIZE;
  private static final int TILES = 120;

  /** The floor reaches this far each way from its centre, in metres. */
  private static final double REACH = TILES * TILE * SQUARE / 2;

  /** How far a robot may reach from its pose, in metres. */
  private static final double LONGEST_BODY = 1;

  /** Takes the middle of a square. */
  interface Squares {
    void accept(double x, double y);
  }

  private final long[] @Nullable [] tiles = new long[TILES * TILES][];
  private final double left;
  private final double bottom;

  FreeSpace(Transform centre) {
    left = Math.rint(centre.x()) - REACH;
    bottom = Math.rint(centre.y()) - REACH;
  }

  boolean covers(double x, double y) {
    return x >= left && y >= bottom && x < left + 2 * REACH && y < bottom + 2 * REACH;
  }

  /** Marks a ray's first so many metres. */
  void mark(Ray ray, double length) {
    for (double along = 0; along < length; along += SQUARE) {
      mark(ray.fromX + along * ray.directionX, ray.fromY + along * ray.directionY);
    }
  }

  /** Marks where the robot stands, part of which a lidar with a narrow view never sees. */
  void markUnder(Beams.Body body, Transform pose) {
    double cos = Elementary.cos(pose.heading());
    double sin = Elementary.sin(pose.heading());
    for (double ahead = -LONGEST_BODY; ahead < LONGEST_BODY; ahead += 2 * SQUARE) {
      for (double aside = -LONGEST_BODY; aside < LONGEST_BODY; aside += 2 * SQUARE) {
        if (body.contains(ahead, aside)) {
          mark(pose.x() + cos * ahead - sin * aside, pose.y() + sin * ahead + cos * aside);
        }
      }
    }
  }

  private void mark(double x, double y) {
    int column = (int) ((x - left) * (1 / SQUARE));
    int row = (int) ((y - bottom) * (1 / SQUARE));
    if (column > 0 && row > 0 && column < TILES * TILE && row < TILES * TILE) {
      int at = row / TILE * TILES + column / TILE;
      long[] tile = tiles[at];
      if (tile == null) {
        tile = new long[TILE];
        tiles[at] = tile;
      }
      tile[row % TILE] |= 1L << (column % TILE);
    }
  }

  void forEach(Squares visit) {
    for (int at = 0; at < tiles.length; at++) {
      long[] tile = tiles[at];
      int firstRow = at / TILES * TILE;
      for (int row = 0; tile != null && row < TILE; row++) {
        for (long bits = tile[row]; bits != 0; bits &= bits - 1) {
          int column = at % TILES * TILE + Long.numberOfTrailingZeros(bits);
          visit.accept(left + (column + 0.5) * SQUARE, bottom + (firstRow + row + 0.5) * SQUARE);
        }
      }
    }
  }
}
