package sidestep.bench.homes;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.settings.Settings;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/**
 * An emulated Roomba with a lidar and one wheel 3% small, in a home of which it has no map. Each
 * run switches it on with no start, and with the folder that the runs before have left.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A job's refusal is also how its run ends.
final class Home {
  /** Floor counts as within reach if a way there leaves this much on each side of the robot. */
  private static final double SPARE = 0.05;

  /**
   * How a run ended, by the true body.
   *
   * @param seen the share of the floor within reach that its map has
   */
  record Ending(Result result, Transform pose, int contacts, double seen) {}

  private final Floorplan floor;
  private final Path folder;
  private final Random random;
  private Set<String> places = Set.of();

  Home(Path world, Path folder, long seed) {
    this.folder = folder;
    floor = new Floorplan(world, Shift.RADIUS + SPARE);
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  /** Of all its floor. */
  double area() {
    return new RosMap(floor.file).cells(1).floorArea();
  }

  boolean has(String place) {
    return places.contains(place);
  }

  Transform anywhere() {
    return floor.anywhere(random);
  }

  /** Explores from a pose, and saves the place where it ends. */
  Ending explore(Transform from, String place) {
    Shift shift = new Shift("roomba.toml", settings(from), folder, false);
    shift.jobs.explore(true);
    Result result = shift.run(() -> {});
    shift.save(place, shift.estimate());
    return ending(shift, result, from);
  }

  /**
   * Finds itself from a pose, saves that as a place if it is sure of it at once, and goes to
   * another.
   */
  Ending visit(Transform from, String here, String there) {
    Shift shift = new Shift("roomba.toml", settings(from), folder, false);
    shift.jobs.round(shift.round(List.of(there), 0, "1"), true);
    Result result =
        shift.run(
            () -> {
              if (shift.jobs.dispatcher().postedId() == 0
                  && shift.isPlaced()
                  && !shift.store.places().all().containsKey(here)) {
                shift.save(here, shift.estimate());
              }
            });
    return ending(shift, result, from);
  }

  /** The settings, as for {@code --set}, that go with examples/roomba.toml. */
  List<String> settings(Transform from) {
    return Stream.concat(
            Shift.EMULATED.stream(),
            Stream.of(
                "sim.world=" + Settings.quoted(floor.file.toString()),
                "sim.start=" + Shift.table(from)))
        .toList();
  }

  private Ending ending(Shift shift, Result result, Transform from) {
    shift.store.close();
    places = shift.store.places().all().keySet();
    return new Ending(
        result,
        shift.truePose(),
        shift.contacts(),
        shift.scans.wholeMap().map(map -> seen(map, from)).orElse(0.0));
  }

  /** The map's frame is the true pose at which it was begun. */
  private double seen(OccupancyMap map, Transform origin) {
    return floor
        .within(Shift.RADIUS)
        .mapToObj(
            node -> origin.to(new Transform(floor.grid.worldX(node), floor.grid.worldY(node), 0)))
        .mapToInt(at -> map.isKnown(at.x(), at.y()) ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
