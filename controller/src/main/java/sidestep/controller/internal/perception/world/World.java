package sidestep.controller.internal.perception.world;

import java.util.List;

/**
 * What a robot knows of its surroundings after a scan. Immutable.
 *
 * @param scan the number of that scan
 * @param obstacles the distance to the map's obstacles and to those that the lidar has seen
 * @param seen the distance to the nearest floor that it has not seen
 */
public record World(long scan, DistanceField obstacles, DistanceField seen, List<Mover> movers) {}
