package sidestep.controller.internal.perception.world;

import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * All that a robot knows to be around it, at one moment. The files give the first, and each scan of
 * a lidar gives a newer one. Immutable.
 *
 * @param scan the number of the last scan that it holds; 0 before any
 * @param obstacles the discs and balls of the files, each with its path in time
 * @param floor the distance to the map's obstacles and to those that the lidar has seen. With a
 *     lidar and no map it begins as an open floor.
 * @param zones where the robot may go, and how fast. They are not in the {@code floor}; see {@link
 *     #room}.
 * @param sighted that distance without the walls of a map that may change, where the lidar has not
 *     come close to check them
 * @param seen the distance to the nearest floor that the lidar has not seen
 * @param movers what the lidar has seen to move
 * @param touches what the robot has felt, the newest last. They are in the floor too.
 * @param lookout where to creep to, if the robot's pose is only one of several that fit
 * @param openings how many scans have found some obstacle gone
 */
public record World(
    long scan,
    List<Obstacle> obstacles,
    Optional<DistanceField> floor,
    Zones zones,
    Optional<DistanceField> sighted,
    Optional<DistanceField> seen,
    List<Mover> movers,
    List<Touch> touches,
    Optional<Transform> lookout,
    long openings) {
  public static final World EMPTY = of(List.of(), Optional.empty());

  /** As the files have it. */
  public static World of(List<Obstacle> obstacles, Optional<DistanceField> floor) {
    return new World(
        0,
        obstacles,
        floor,
        Zones.NONE,
        floor,
        Optional.empty(),
        List.of(),
        List.of(),
        Optional.empty(),
        0);
  }

  /** As it is after a scan. */
  public World after(
      long number,
      DistanceField floorNow,
      DistanceField sightedNow,
      DistanceField seenNow,
      List<Mover> moving,
      List<Touch> felt,
      Optional<Transform> aim,
      long opened) {
    return new World(
        number,
        obstacles,
        Optional.of(floorNow),
        zones,
        Optional.of(sightedNow),
        Optional.of(seenNow),
        moving,
        felt,
        aim,
        opened);
  }

  /** With other zones. It must have a floor, unless there are none. */
  public World under(Zones others) {
    return others.equals(zones)
        ? this
        : new World(
            scan, obstacles, floor, others, sighted, seen, movers, touches, lookout, openings);
  }

  /** The distance to all that a robot must keep off: the floor's obstacles, and the zones. */
  public Optional<DistanceField> room() {
    return floor.map(field -> field.under(zones));
  }

  /** Without the walls that may have gone; empty if there are none. */
  public Optional<World> hopeful() {
    return Optional.of(
            new World(
                scan, obstacles, sighted, zones, sighted, seen, movers, touches, lookout, openings))
        .filter(unused -> !sighted.equals(floor));
  }

  public boolean isCluttered() {
    return !obstacles.isEmpty() || floor.isPresent();
  }

  /** Whether it has an obstacle that no path is planned round: one that moves, or a ball. */
  public boolean hasUnplanned() {
    return obstacles.stream().anyMatch(each -> each.pillar().isEmpty());
  }

  /** The obstacles that stay put and have no top or bottom. */
  public CircleTree pillars() {
    return new CircleTree(obstacles.stream().flatMap(each -> each.pillar().stream()).toList());
  }
}
