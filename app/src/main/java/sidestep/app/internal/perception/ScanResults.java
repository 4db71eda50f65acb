package sidestep.app.internal.perception;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.mapping.MapState;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.world.World;

/**
 * What one run's lidar has seen, for the log, the page and the saved map. Any thread but the
 * control thread. The lidar's thread holds this object's lock while it works on a scan.
 */
public final class ScanResults {
  private final boolean keepsMap;
  private final List<Consumer<PlacedScan>> listeners = new CopyOnWriteArrayList<>();
  private final DoubleSummaryStatistics fits = new DoubleSummaryStatistics();
  private final TouchMemory touches = new TouchMemory();
  private volatile @Nullable PlacedScan latest;
  private volatile @Nullable World world;
  private volatile @Nullable OccupancyMap loaded;
  private volatile int closures;
  private volatile boolean mayChange;
  private volatile Optional<Transform> twin = Optional.empty();
  private volatile Optional<List<Mapper>> kept = Optional.empty();
  private Supplier<Optional<Mapper>> built = Optional::empty;
  private Supplier<double[]> obstacles = () -> new double[0];

  /** Unless it {@code keepsMap}, one is built only if the robot needs that to find its way. */
  public ScanResults(boolean keepsMap) {
    this.keepsMap = keepsMap;
  }

  /** It hears of each scan on the lidar's thread, before the loop can take it. */
  public void listen(Consumer<PlacedScan> listener) {
    listeners.add(listener);
  }

  public Optional<PlacedScan> latest() {
    return Optional.ofNullable(latest);
  }

  /** As it was after the latest scan. */
  public Optional<World> world() {
    return Optional.ofNullable(world);
  }

  /** Whether the robot's pose is only one of several that fit the map. */
  public boolean isAmbiguous() {
    return world().flatMap(World::lookout).isPresent();
  }

  public TouchMemory touches() {
    return touches;
  }

  /** How many loops have been closed, by the latest scan. */
  public int closures() {
    return closures;
  }

  /** How many scans there have been. */
  public long scans() {
    return latest().map(PlacedScan::number).orElse(0L);
  }

  /** The x and y of the obstacles that are not on the robot's map, in turn. */
  public synchronized double[] obstacles() {
    return obstacles.get();
  }

  /** Names the map that the robot drives on, which {@link #wholeMap} adds to. */
  public void extend(OccupancyMap map, boolean wallsMayChange) {
    mayChange = wallsMayChange;
    loaded = map;
  }

  /** Offers the maps of earlier runs, for the robot to find itself on. Call it before the run. */
  public void resume(List<Mapper> maps) {
    kept = Optional.of(maps);
  }

  /** The maps on offer, once, so that those which are not taken up can be collected. */
  public Optional<List<Mapper>> takeKept() {
    Optional<List<Mapper>> offered = kept;
    kept = Optional.empty();
    return offered;
  }

  /**
   * Lends the map that is being built, once there is one, while no scan is being worked into it.
   */
  public synchronized <T> Optional<T> withMap(Function<Mapper, T> use) {
    return built.get().filter(unused -> latest != null).map(use);
  }

  /** The robot's map and all that its lidar has seen; empty before a scan. It takes a while. */
  public Optional<OccupancyMap> wholeMap() {
    return withMap(Mapper::state).map(MapState::drawn).map(this::merged);
  }

  /**
   * A copy of that in at most so many cells, which are a multiple of a size unless it is a file's.
   */
  public Optional<OccupancyMap> map(double cell, double most) {
    return withMap(Mapper::state).map(state -> state.drawn(cell, most)).map(this::merged);
  }

  private OccupancyMap merged(OccupancyMap seen) {
    OccupancyMap known = loaded;
    return known == null ? seen : MapMerge.of(known, seen, mayChange);
  }

  /** A pose that fitted the map as well as the one that was taken on the word of the start. */
  public Optional<String> twin() {
    return twin.map(
        pose ->
            String.format(
                Locale.ROOT,
                "another pose fits the map as well as its start does, near %s and facing %.0f°; it"
                    + " has taken the start to be right",
                Touch.where(pose.x(), pose.y()),
                Math.toDegrees(Elementary.wrap(pose.heading()))));
  }

  /** How well the scans have fitted the map on average, up to 1; empty if none was matched. */
  public synchronized OptionalDouble fit() {
    return fits.getCount() == 0 ? OptionalDouble.empty() : OptionalDouble.of(fits.getAverage());
  }

  synchronized void fitted(double fit, Optional<Transform> alike) {
    fits.accept(fit);
    twin = alike;
  }

  public boolean keepsMap() {
    return keepsMap;
  }

  synchronized void readFrom(Supplier<Optional<Mapper>> map, Supplier<double[]> points) {
    built = map;
    obstacles = points;
  }

  void announce(PlacedScan scan, World after) {
    closures = withMap(Mapper::closures).orElse(0);
    world = after;
    listeners.forEach(listener -> listener.accept(scan));
    latest = scan;
  }
}
