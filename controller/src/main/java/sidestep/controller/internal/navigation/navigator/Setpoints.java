package sidestep.controller.internal.navigation.navigator;

import java.util.List;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.estimate.FrameChange;

/** Writes a run's {@link Setpoint}s into its parameters. Control thread only; allocates nothing. */
final class Setpoints {
  private static final double NO_LIMIT = 1e6;
  private static final int AIM = Setpoint.AIM_X.index();
  private static final int TARGET = Setpoint.TARGET_X.index();

  private final double[] parameters;
  private final int[] position;

  /** {@code position} holds the indices of the robot's coordinates among its states. */
  Setpoints(double[] parameters, int[] position) {
    this.parameters = parameters;
    this.position = position;
  }

  double[] parameters() {
    return parameters;
  }

  boolean isSet(Setpoint flag) {
    return parameters[flag.index()] > 0;
  }

  void set(Setpoint flag, boolean on) {
    parameters[flag.index()] = on ? 1 : 0;
  }

  /** Sets out for a waypoint, which is a {@code detour} unless it is the files' own goal. */
  void bindFor(Waypoint waypoint, boolean detour) {
    List<Double> attitude = waypoint.attitude();
    for (int i = 0; i < attitude.size(); i++) {
      parameters[Setpoint.ATTITUDE_0.index() + i] = attitude.get(i);
    }
    parameters[Setpoint.CRUISE_SPEED.index()] = Math.min(NO_LIMIT, waypoint.pace().speed());
    set(Setpoint.ANY_ATTITUDE, attitude.isEmpty());
    set(Setpoint.DETOUR, detour);
    set(Setpoint.IDLE, false);
  }

  /** Puts the target on a waypoint. A coordinate that it leaves free follows the robot's state. */
  void target(Waypoint waypoint, Passage passage, double[] state) {
    for (int axis = 0; axis < position.length; axis++) {
      parameters[TARGET + axis] = passage.target(waypoint, axis, state);
    }
  }

  /** Aims at the position in a state, with the attitude free. */
  void holdAt(double[] state) {
    for (int axis = 0; axis < position.length; axis++) {
      parameters[AIM + axis] = state[position[axis]];
    }
    set(Setpoint.CRUISING, true);
  }

  /** Makes the position in a state both the aim and the target. */
  void stayAt(double[] state) {
    holdAt(state);
    System.arraycopy(parameters, AIM, parameters, TARGET, position.length);
    set(Setpoint.ANY_ATTITUDE, true);
  }

  /** Moves the aim and the target along with the robot's estimate. */
  void carry(FrameChange correction) {
    correction.applyToPoint(parameters, AIM);
    correction.applyToPoint(parameters, TARGET);
  }
}
