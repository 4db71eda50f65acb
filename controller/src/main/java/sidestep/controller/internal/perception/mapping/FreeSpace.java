package sidestep.controller.internal.perception.mapping;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/** The floor that beams have crossed, as one bit for each small square. It has no edge. */
public final class FreeSpace {
  /** A beam is marked up to this far from its surface, since a range may be long by as much. */
  static final double MARGIN = 0.04;

  /** The squares along a tile's side. A tile has a long for each row. */
  public static final int TILE = Long.SIZE;

  private static final int SHIFT = 6;
  private static final double SQUARE = OccupancyMap.FINE_CELL;

  /** How far a robot may reach from its pose, in metres. */
  private static final double LONGEST_BODY = 1;

  /** Takes the middle of a square. */
  interface Squares {
    void accept(double x, double y);
  }

  /** A tile's place, in tiles from the origin. */
  public record Place(int column, int row) {}

  private final Map<Place, long[]> tiles = new LinkedHashMap<>();
  private Place last = new Place(Integer.MIN_VALUE, 0);
  private long[] lastTile = {};

  /** Takes copies of the tiles. */
  public FreeSpace(Map<Place, long[]> marked) {
    marked.forEach((place, tile) -> tiles.put(place, tile.clone()));
  }

  public Map<Place, long[]> tiles() {
    return Collections.unmodifiableMap(tiles);
  }

  /** Marks the floor between a keyframe's lidar and each of its ends. */
  void mark(Keyframe frame) {
    float[] sight = frame.sight();
    Transform from = frame.pose().then(sight[0], sight[1], 0);
    double cos = Elementary.cos(frame.pose().heading());
    double sin = Elementary.sin(frame.pose().heading());
    for (int i = 2; i < sight.length; i += 2) {
      double ahead = sight[i] - sight[0];
      double aside = sight[i + 1] - sight[1];
      int steps = 1 + (int) (Math.sqrt(ahead * ahead + aside * aside) / SQUARE);
      double dx = (cos * ahead - sin * aside) / steps;
      double dy = (sin * ahead + cos * aside) / steps;
      for (int step = 0; step < steps; step++) {
        mark(from.x() + step * dx, from.y() + step * dy);
      }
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
    int column = (int) Math.floor(x * (1 / SQUARE));
    int row = (int) Math.floor(y * (1 / SQUARE));
    if (column >> SHIFT != last.column || row >> SHIFT != last.row) {
      last = new Place(column >> SHIFT, row >> SHIFT);
      lastTile = tiles.computeIfAbsent(last, unused -> new long[TILE]);
    }
    lastTile[row & (TILE - 1)] |= 1L << (column & (TILE - 1));
  }

  void forEach(Squares visit) {
    tiles.forEach(
        (place, tile) -> {
          for (int row = 0; row < TILE; row++) {
            for (long bits = tile[row]; bits != 0; bits &= bits - 1) {
              int column = place.column * TILE + Long.numberOfTrailingZeros(bits);
              visit.accept((column + 0.5) * SQUARE, (place.row * TILE + row + 0.5) * SQUARE);
            }
          }
        });
  }
}
