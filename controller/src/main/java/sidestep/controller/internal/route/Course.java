package sidestep.controller.internal.route;

import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.map.DistanceField;

/**
 * What a {@link Guide} needs to know of a robot and its world.
 *
 * @param position where the coordinates are among the states
 * @param radius of the robot
 * @param range how far ahead to aim
 * @param tolerance of the position at a stop
 * @param margin the clearance under which the map's penalty begins
 */
public record Course(
    List<Integer> position,
    Optional<DistanceField> map,
    double radius,
    double range,
    double tolerance,
    double margin) {}
