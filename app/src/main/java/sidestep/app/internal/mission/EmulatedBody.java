package sidestep.app.internal.mission;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.TrueTrack;
import sidestep.app.internal.world.Surroundings;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.perception.estimate.WorldStates;
import sidestep.controller.internal.perception.world.Transform;

/** The true robot behind a board of emulators, and what is round it. */
public record EmulatedBody(
    Scenario scenario, EmulatedBoard board, Body body, Surroundings surroundings) {
  /**
   * How a run truly ended.
   *
   * @param distance from the files' goal
   * @param angle from that goal's attitude
   * @param leastGap infinite if there is nothing to touch
   * @param firstContactSeconds NaN if there was no contact
   */
  public record Truth(
      List<Double> pose,
      double distance,
      double angle,
      double leastGap,
      int contacts,
      double firstContactSeconds,
      boolean fell) {}

  /** Passes rows on with the {@linkplain TrueTrack#columns true pose} after each. */
  public Recorder addingPoseTo(Recorder rows) {
    double heading =
        scenario.hardware().isConnected()
            ? 0
            : WorldStates.heading(
                surroundings.start(), scenario.robot().indices(scenario.robot().pose().attitude()));
    return new TrueTrack(board, body, surroundings, heading)
        .addingTo(rows, Row.of(scenario.model()));
  }

  /**
   * Puts the true charger where the robot takes its own to be, unless {@code [sim]} has one. A map
   * that the robot began with no start has a frame of its own, so there it goes by the robot's
   * pose.
   */
  public void supposeCharger(Transform charger, Transform robot) {
    boolean ownFrame =
        scenario.lidarMap().isEmpty() && scenario.starts().isAnywhere(scenario.starts().nominal());
    surroundings.supposeCharger(truly -> ownFrame ? truly.then(robot.to(charger)) : charger);
  }

  /** The pose, or all the states of a user's equations; empty if the body does not have those. */
  public Optional<List<Double>> pose() {
    return scenario.hardware().trueState(body);
  }

  /** For a run that ended at a time. Empty if there is no {@link #pose}. */
  public Optional<Truth> truth(double seconds) {
    return pose().map(pose -> truth(pose, seconds));
  }

  private Truth truth(List<Double> pose, double seconds) {
    Goal goal = scenario.task().goal();
    PoseStates states = scenario.robot().pose();
    List<Expr> variables =
        Vectors.concat(scenario.model().states().subList(0, pose.size()), List.of(Expr.TIME));
    double[] values =
        Stream.concat(pose.stream(), Stream.of(seconds)).mapToDouble(Double::doubleValue).toArray();
    return new Truth(
        pose,
        Graph.evaluate(goal.distance(states), variables, values),
        Graph.evaluate(goal.angle(states), variables, values),
        surroundings.leastGap(),
        surroundings.contacts(),
        surroundings.firstContactSeconds(),
        surroundings.hasFallen());
  }
}
