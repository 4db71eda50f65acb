package sidestep.controller.internal.navigation.navigator;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.constraint.CollisionMonitor;
import sidestep.controller.internal.navigation.constraint.ConstraintMonitor;
import sidestep.controller.internal.navigation.constraint.Plant;
import sidestep.controller.internal.perception.estimate.FrameChange;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * Watches a whole run for collisions and broken constraints, and keeps its figures. Control thread
 * only; allocates nothing until the result is asked for.
 */
public final class RunMonitor {
  private final CollisionMonitor collisions;
  private final ConstraintMonitor constraints;
  private final Plant plant;
  private final boolean sensed;
  private final double[] lastState;
  private double lastSeconds = Double.NaN;
  private double totalDistance;
  private double maxDistance;
  private long ticks;

  /** The order that has ended the run, if one has. */
  private Order.@Nullable End last;

  /** {@code sensed} says that states are estimates, and not a simulation's truth. */
  RunMonitor(
      CollisionMonitor collisions, ConstraintMonitor constraints, Plant plant, boolean sensed) {
    this.collisions = collisions;
    this.constraints = constraints;
    this.plant = plant;
    this.sensed = sensed;
    lastState = new double[plant.estimate().state().length];
  }

  /**
   * Takes a tick at a distance from the target. Unless the robot is {@code driven} there, nothing
   * counts. Nor does it in a charger's bay, which it is meant to touch.
   */
  void observe(double seconds, double distance, boolean driven, Zones zones) {
    double[] state = plant.estimate().state();
    System.arraycopy(state, 0, lastState, 0, lastState.length);
    lastSeconds = seconds;
    if (!driven || !zones.bay().isEmpty()) {
      collisions.relocate(seconds, state);
      return;
    }
    collisions.observe(seconds, state);
    constraints.observe(seconds, state, plant.inForce());
    totalDistance += distance;
    maxDistance = Math.max(maxDistance, distance);
    ticks++;
  }

  /** Takes a correction of the estimate, which is no motion. */
  void correct(FrameChange correction) {
    if (!Double.isNaN(lastSeconds)) {
      correction.apply(lastState);
      collisions.relocate(lastSeconds, lastState);
    }
  }

  void hear(Order.End end) {
    last = end.last() ? end : null;
  }

  /** That of the order that has ended the run. */
  Optional<String> reason() {
    return Optional.ofNullable(last).map(Order.End::reason);
  }

  /** The outcome if something has gone wrong or an order has ended the run, or else null. */
  @Nullable Outcome ending() {
    if (collisions.least() < 0) {
      return Outcome.COLLIDED;
    }
    return constraints.violation() != null
        ? Outcome.VIOLATED
        : last == null ? null : last.outcome();
  }

  /** Lets the run go on after a collision, unless that is a simulation's truth. Says if it does. */
  public boolean forgiveCollision() {
    if (sensed) {
      collisions.forgive(lastSeconds, plant.estimate().state());
    }
    return sensed;
  }

  /**
   * Adds the run's figures to how the navigator ended. With no reason given, a broken constraint's
   * is.
   */
  Result result(
      Outcome outcome,
      @Nullable String reason,
      double seconds,
      double[] errors,
      RouteFollower follower,
      boolean standing,
      double doubt,
      long missedTicks) {
    double distance = errors[GoalErrors.DISTANCE];
    return new Result(
        outcome,
        reason != null ? reason : Objects.toString(constraints.violation(), ""),
        seconds,
        Arrays.stream(plant.estimate().state()).boxed().toList(),
        distance,
        errors[GoalErrors.ANGLE],
        ticks > 0 ? totalDistance / (double) ticks : distance,
        maxDistance,
        doubt,
        collisions.least(),
        constraints.margins(),
        follower.reached(),
        follower.pathsPlanned(),
        standing,
        missedTicks);
  }
}
