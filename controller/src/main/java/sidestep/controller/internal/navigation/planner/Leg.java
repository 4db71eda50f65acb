package sidestep.controller.internal.navigation.planner;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.path.Trackable;
import sidestep.controller.internal.perception.world.DistanceField;

/**
 * The way to a stop.
 *
 * @param path null if the robot can simply head for each waypoint
 * @param profile present if the path is tracked, and not only aimed along
 * @param field the one that it was planned in, if the task has any
 * @param stop its number among the route's waypoints
 * @param room the clearance that the robot will have there, as a share of the margins
 * @param approach how near the robot must be for the attitude to count, if less than its range
 */
public record Leg(
    @Nullable Path path,
    @Nullable Trackable profile,
    @Nullable DistanceField field,
    int stop,
    double room,
    double approach) {}
