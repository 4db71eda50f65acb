package sidestep.controller.internal.navigation.navigator;

import java.util.List;
import sidestep.controller.internal.navigation.constraint.Margin;

/**
 * One run, when it is over.
 *
 * @param reason why it was a fault, stalled, violated or timed out; empty otherwise
 * @param distance from the goal at the end
 * @param angle from the goal's attitude at the end, in radians
 * @param meanDistance from the goal, over the ticks
 * @param doubt how far the position may be out at the end; 0 if it is exact, and infinite if it is
 *     unknown
 * @param clearance the least gap to any obstacle; infinite if there is none
 * @param margins the least gap to each bound, constraint and fence, with the tightest first
 * @param waypoints how many were reached
 * @param pathsPlanned how many paths the planner gave the robot
 * @param standing whether it was only holding its place, which the distance is then from
 * @param missedTicks periods that passed without a tick
 */
public record Result(
    Outcome outcome,
    String reason,
    double seconds,
    List<Double> state,
    double distance,
    double angle,
    double meanDistance,
    double maxDistance,
    double doubt,
    double clearance,
    List<Margin> margins,
    int waypoints,
    int pathsPlanned,
    boolean standing,
    long missedTicks) {}
