package sidestep.controller.internal.navigation.follower;

import sidestep.controller.internal.law.kernel.Parameter;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.estimate.FrameChange;
import sidestep.controller.internal.perception.estimate.StateEstimate;

/** Writes a run's {@link Setpoint}s into its parameters. Control thread only; allocates nothing. */
public final class Setpoints {

  private static final int AIM = Setpoint.AIM_X.index();
  private static final int TARGET = Setpoint.TARGET_X.index();

  private final double[] parameters;
  private final int[] position;

  /** The index of the heading among the states; -1 if the attitude is no single angle. */
  private final int heading;

  /** The place of the heading that the reference ends its horizon with. */
  private final int lastReferenceHeading;

  public Setpoints(Course course) {
    Robot robot = course.task().robot();
    position = robot.indices(robot.pose().position());
    heading = robot.pose().attitude().size() == 1 ? robot.indices(robot.pose().attitude())[0] : -1;
    lastReferenceHeading =
        course.tracking().map(each -> Reference.at(each.timing().steps(), Path.HEADING)).orElse(0);
    parameters =
        new double
            [course
                .tracking()
                .map(each -> Reference.places(each.timing()))
                .orElse(Parameter.PLACES)];
  }

  public double[] parameters() {
    return parameters;
  }

  public boolean isSet(Setpoint flag) {
    return parameters[flag.index()] > 0;
  }

  public void set(Setpoint flag, boolean on) {
    parameters[flag.index()] = on ? 1 : 0;
  }

  /** Sets out for a waypoint, which is an {@code other} target unless it is the files' own goal. */
  public void bindFor(Waypoint waypoint, boolean other) {
    putAttitude(waypoint, Setpoint.ATTITUDE_0);

    set(Setpoint.ANY_ATTITUDE, waypoint.attitude().isEmpty());
    set(Setpoint.OTHER_TARGET, other);
    set(Setpoint.IDLE, false);
  }

  /** Puts the target on a waypoint, for a robot in a state. */
  public void target(Waypoint waypoint, double[] state) {
    putPosition(waypoint, state, TARGET);
  }

  /** Puts the aim on a waypoint, for a robot in a state. */
  public void aimAt(Waypoint waypoint, double[] state) {
    putPosition(waypoint, state, AIM);
    putAttitude(waypoint, Setpoint.AIM_ATTITUDE_0);
    set(Setpoint.CRUISING, waypoint.attitude().isEmpty());
  }

  private void putPosition(Waypoint waypoint, double[] state, int first) {
    for (int axis = 0; axis < position.length; axis++) {
      parameters[first + axis] = waypoint.coordinate(axis, state[position[axis]]);
    }
  }

  private void putAttitude(Waypoint waypoint, Setpoint first) {
    for (int i = 0; i < waypoint.attitude().size(); i++) {
      parameters[first.index() + i] = waypoint.attitude().get(i);
    }
  }

  /** Puts the aim's heading within half a turn of the one that the robot will come to it with. */
  public void unwindAim(double[] state) {
    if (heading >= 0) {
      double from = isSet(Setpoint.UNDER_WAY) ? parameters[lastReferenceHeading] : state[heading];
      double off = parameters[Setpoint.AIM_ATTITUDE_0.index()] - from;
      parameters[Setpoint.AIM_ATTITUDE_0.index()] -= 2 * Math.PI * Math.rint(off / (2 * Math.PI));
    }
  }

  /** Lets the parking terms alone make the cost. */
  public void dropReference() {
    parameters[Setpoint.PARKED_SECONDS.index()] = 0;
    set(Setpoint.UNDER_WAY, false);
  }

  /** Aims at the position in a state, with the attitude free. */
  public void holdAt(double[] state) {
    for (int axis = 0; axis < position.length; axis++) {
      parameters[AIM + axis] = state[position[axis]];
    }
    set(Setpoint.CRUISING, true);
    dropReference();
  }

  /**
   * Aims at a pose that the robot has just come from. Its way there is known to be free, so the
   * obstacles' margins must not push it off that.
   */
  public void returnTo(double[] state) {
    holdAt(state);
    set(Setpoint.CRUISING, false);
    parameters[Setpoint.AIM_ATTITUDE_0.index()] = state[heading];
    parameters[Setpoint.MARGIN_REDUCTION.index()] = 1 - PathFollower.LEAST_MARGIN;
  }

  /** Makes the position in a state both the aim and the target. */
  public void stayAt(double[] state) {
    holdAt(state);
    System.arraycopy(parameters, AIM, parameters, TARGET, position.length);
    set(Setpoint.ANY_ATTITUDE, true);
  }

  /** Says whether the robot has nowhere to go, and only keeps to its aim. */
  public void setIdle(boolean idle) {
    set(Setpoint.OTHER_TARGET, idle);
    set(Setpoint.IDLE, idle);
  }

  boolean aimsAtTarget() {
    return !isSet(Setpoint.UNDER_WAY)
        && parameters[AIM] == parameters[TARGET]
        && parameters[AIM + 1] == parameters[TARGET + 1];
  }

  /** Aims toward the target from a state, with only a share of the way that is within a radius. */
  void easeAim(double[] state, double radius, double share) {
    double dx = parameters[TARGET] - state[position[0]];
    double dy = parameters[TARGET + 1] - state[position[1]];
    double spared = (1 - share) * Math.min(1, radius / Math.sqrt(dx * dx + dy * dy));
    parameters[AIM] = parameters[TARGET] - spared * dx;
    parameters[AIM + 1] = parameters[TARGET + 1] - spared * dy;
  }

  /** Moves the aim and the target along with the robot's estimate. */
  public void carry(FrameChange correction) {
    correction.applyToPoint(parameters, AIM);
    correction.applyToPoint(parameters, TARGET);
  }

  /** Takes the motors' lag and the position's doubt. */
  public void allowFor(StateEstimate estimate) {
    parameters[Setpoint.LEAD.index()] = estimate.lagSeconds();
    parameters[Setpoint.DOUBT.index()] = estimate.doubt().meters();
  }
}
