package sidestep.controller.internal.perception.matching;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Surfels, found by their place. The buckets wrap round, so the map has no edge and need not grow:
 * surfels that share a bucket from far apart are told apart by their distance.
 */
public final class SurfelMap {
  private static final double BUCKET_METERS = 0.1;
  // The buckets along a side, for a building and for one scan. Each is a power of two.
  private static final int BUILDING_SIDE = 256;
  private static final int SCAN_SIDE = 64;

  private final int side;
  private final @Nullable Surfel[] buckets;
  private final double cell;
  private int size;

  /** {@code cell} is the size of the cells that the surfels come from, or 0 if there were none. */
  public SurfelMap(double cell) {
    this(cell, BUILDING_SIDE);
  }

  private SurfelMap(double cell, int side) {
    this.cell = cell;
    this.side = side;
    buckets = new Surfel[side * side];
  }

  public double cell() {
    return cell;
  }

  public int size() {
    return size;
  }

  /** A map of surfels that are in no other. */
  public static SurfelMap of(double cell, List<Surfel> surfels) {
    SurfelMap map = new SurfelMap(cell);
    surfels.forEach(map::add);
    return map;
  }

  /** What one scan saw from a pose. */
  public static SurfelMap of(PointCloud scan, Transform pose) {
    SurfelMap map = new SurfelMap(0, SCAN_SIDE);
    for (int i = 0; i < scan.count; i++) {
      Surfel surfel = new Surfel();
      surfel.x = scan.endX[i];
      surfel.y = scan.endY[i];
      surfel.normalX = scan.normalX[i];
      surfel.normalY = scan.normalY[i];
      map.add(surfel.move(pose));
    }
    return map;
  }

  /** The factor by which tolerances grow on a map whose cells are larger than a surfel. */
  double coarseness() {
    return Math.max(1, cell / Surfel.SPACING);
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public void add(Surfel surfel) {
    int bucket = bucket(index(surfel.x), index(surfel.y));
    surfel.next = buckets[bucket];
    buckets[bucket] = surfel;
    size++;
  }

  /** A surfel must be removed before it is moved. */
  @SuppressWarnings("ReferenceEquality")
  public void remove(Surfel surfel) {
    int bucket = bucket(index(surfel.x), index(surfel.y));
    if (buckets[bucket] == surfel) {
      buckets[bucket] = surfel.next;
    }
    for (Surfel each = buckets[bucket]; each != null; each = each.next) {
      each.next = each.next == surfel ? surfel.next : each.next;
    }
    size--;
  }

  /**
   * Of those that a ray may strike, the nearest to its end, if each is taken to lie a depth back.
   */
  public @Nullable Surfel nearest(Ray ray, double reach, double depth) {
    Surfel best = null;
    double least = reach * reach;
    int lastRow = index(ray.endY + reach);
    int lastColumn = index(ray.endX + reach);
    for (int row = index(ray.endY - reach); row <= lastRow; row++) {
      for (int column = index(ray.endX - reach); column <= lastColumn; column++) {
        for (Surfel each = buckets[bucket(column, row)]; each != null; each = each.next) {
          double dx = ray.endX - each.x + depth * each.normalX;
          double dy = ray.endY - each.y + depth * each.normalY;
          if (dx * dx + dy * dy < least && ray.mayStrike(each)) {
            least = dx * dx + dy * dy;
            best = each;
          }
        }
      }
    }
    return best;
  }

  /** Visits all that are within reach of a point, and some that are not. */
  public void forNear(double x, double y, double reach, Consumer<Surfel> visit) {
    int firstRow = index(y - reach);
    int firstColumn = index(x - reach);
    int lastRow = Math.min(index(y + reach), firstRow + side - 1);
    int lastColumn = Math.min(index(x + reach), firstColumn + side - 1);
    for (int row = firstRow; row <= lastRow; row++) {
      for (int column = firstColumn; column <= lastColumn; column++) {
        visitBucket(column, row, visit);
      }
    }
  }

  /** Visits all that are within a width of a ray's first so many metres, and some that are not. */
  public void forAlong(Ray ray, double length, double width, Consumer<Surfel> visit) {
    boolean steep = Math.abs(ray.directionY) > Math.abs(ray.directionX);
    double major = steep ? ray.fromY : ray.fromX;
    double minor = steep ? ray.fromX : ray.fromY;
    double rate = steep ? ray.directionY : ray.directionX;
    double slope = (steep ? ray.directionX : ray.directionY) / rate;
    double margin = Math.abs(slope) * BUCKET_METERS / 2 + width / Math.abs(rate);
    int last = index(Math.max(major, major + length * rate));
    for (int i = index(Math.min(major, major + length * rate)); i <= last; i++) {
      double middle = minor + ((i + 0.5) * BUCKET_METERS - major) * slope;
      int end = index(middle + margin);
      for (int j = index(middle - margin); j <= end; j++) {
        visitBucket(steep ? j : i, steep ? i : j, visit);
      }
    }
  }

  /** Takes out those that pass a test, and gives them. */
  public List<Surfel> removeIf(Predicate<Surfel> unwanted) {
    List<Surfel> removed = all().stream().filter(unwanted).toList();
    removed.forEach(this::remove);
    return removed;
  }

  public List<Surfel> all() {
    List<Surfel> all = new ArrayList<>(size);
    for (Surfel first : buckets) {
      for (Surfel each = first; each != null; each = each.next) {
        all.add(each);
      }
    }
    return all;
  }

  /** The visitor may remove the surfel that it is given. */
  private void visitBucket(int column, int row, Consumer<Surfel> visit) {
    for (Surfel each = buckets[bucket(column, row)]; each != null; each = each.next) {
      visit.accept(each);
    }
  }

  private static int index(double meters) {
    return (int) Math.floor(meters * (1 / BUCKET_METERS));
  }

  private int bucket(int column, int row) {
    return (row & (side - 1)) * side + (column & (side - 1));
  }
}
