package sidestep.controller;

import java.util.Arrays;
import java.util.List;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.library.Destination;
import sidestep.controller.internal.library.DriveDesign;
import sidestep.controller.internal.library.DriveRun;

/**
 * Drives a robot with two driven wheels to a goal or along a path, and parks it there. It takes the
 * robot's pose and gives the speeds of its wheels, within their limits of speed and acceleration.
 *
 * <pre>{@code
 * DifferentialDriveController controller =
 *     DifferentialDriveController.builder()
 *         .trackWidthMeters(0.235)
 *         .maxSpeedMetersPerSecond(0.3)
 *         .maxAccelerationMetersPerSecondSquared(0.8)
 *         .periodSeconds(0.02)
 *         .build();
 * controller.setGoal(1.0, 0.5, Math.PI / 2);
 * // Then, every period:
 * WheelSpeeds speeds = controller.calculate(x, y, heading, seconds);
 * }</pre>
 *
 * <p>A pose is that of the middle of the axle, in any fixed frame. Its heading is anticlockwise
 * from the x axis, and may wrap at ±π or count whole turns.
 *
 * <p>Only {@link #setPath}, {@link #reset} and a call of {@link #calculate} that plans a path
 * allocate memory. That is the first call after a new goal, a new path or a reset, and one that
 * finds the robot far off its path or held up.
 *
 * <p>Use one controller for each robot, from one thread. It knows of no obstacles, has no clock and
 * drives no motor: stopping the robot when your program fails is up to you. A bad argument throws
 * an {@link IllegalArgumentException} that says what to change, and changes nothing.
 */
public final class DifferentialDriveController {
  /** It leaves room for any map of the Earth, and rounding stays far below any tolerance. */
  private static final double LARGEST = 1e8;

  /** A longer way is a mistake of frame or unit, and would take very long to plan. */
  private static final double LONGEST_METERS = 50_000;

  private final Destination destination;
  private final WheelSpeeds speeds;
  private final Prediction prediction;
  private DriveRun run;
  private double firstSeconds = Double.NaN;
  private double lastSeconds = Double.NaN;

  DifferentialDriveController(DriveDesign design, double trackWidthMeters) {
    destination = new Destination(design);
    speeds = new WheelSpeeds(trackWidthMeters);
    prediction = new Prediction(List.of("x", "y", "heading"), design.nodes());
    run = new DriveRun(design, destination);
  }

  /**
   * Begins the description of a robot.
   *
   * @return a builder with nothing set
   */
  public static DifferentialDriveBuilder builder() {
    return new DifferentialDriveBuilder();
  }

  /**
   * Sends the robot to a pose, in place of whatever it was doing.
   *
   * <p>You may call this every period, as for a target that a camera sees. A goal counts as new,
   * and gets a path, only if it jumps by over half a track width or 0.25 radians, and not within
   * half a second of its last jump. Any other change is followed with no path and no allocation.
   * The robot steers for where the goal is now, and so trails one that keeps moving.
   *
   * @param xMeters where to stop
   * @param yMeters where to stop
   * @param headingRadians which way to face there
   */
  public void setGoal(double xMeters, double yMeters, double headingRadians) {
    requirePlace(xMeters, yMeters);
    destination.setGoal(xMeters, yMeters, coordinate("headingRadians", headingRadians));
  }

  /**
   * Sends the robot to a place, to stop there facing any way. The goal may move, as that of {@link
   * #setGoal(double, double, double)} may.
   *
   * @param xMeters where to stop
   * @param yMeters where to stop
   */
  public void setGoal(double xMeters, double yMeters) {
    requirePlace(xMeters, yMeters);
    destination.setGoal(xMeters, yMeters, Double.NaN);
  }

  /**
   * Sends the robot along a line, in place of whatever it was doing. It drives to the first point,
   * rounds the corners, and stops at the last. Call this once for each path, since every call
   * starts from the first point again.
   *
   * @param pointsMeters one or more pairs {x, y}, which are copied: the corners of the line, or a
   *     dense recording of it
   * @param speedMetersPerSecond the most to cruise at, from 0.001; the top speed limits it too
   */
  public void setPath(double[][] pointsMeters, double speedMetersPerSecond) {
    requirePath(pointsMeters, speedMetersPerSecond);
    destination.setPath(pointsMeters, speedMetersPerSecond, Double.NaN);
  }

  /**
   * Sends the robot along a line as {@link #setPath(double[][], double)} does, and turns it to a
   * heading at the end.
   *
   * @param pointsMeters one or more pairs {x, y}
   * @param speedMetersPerSecond the most to cruise at
   * @param headingRadians which way to face at the last point
   */
  public void setPath(double[][] pointsMeters, double speedMetersPerSecond, double headingRadians) {
    requirePath(pointsMeters, speedMetersPerSecond);
    coordinate("headingRadians", headingRadians);
    destination.setPath(pointsMeters, speedMetersPerSecond, headingRadians);
  }

  /**
   * Gives the speeds to hold for the period that starts now. With no goal they are zero. The
   * controller takes it that the wheels were given the speeds that it last returned; if they were
   * not, call {@link #reset} first.
   *
   * @param xMeters where the robot is
   * @param yMeters where the robot is
   * @param headingRadians which way it faces
   * @param seconds the time now, by any clock that does not go back. A call at the same time as the
   *     last gives the same speeds
   * @return the speeds, in an object that the next call overwrites
   * @throws IllegalArgumentException if a number is not finite, the time has gone back, or the goal
   *     is over 50 km away
   */
  public WheelSpeeds calculate(
      double xMeters, double yMeters, double headingRadians, double seconds) {
    requirePlace(xMeters, yMeters);
    coordinate("headingRadians", headingRadians);
    if (Arguments.finite("seconds", seconds) < lastSeconds) {
      throw new IllegalArgumentException(
          "the time went back from "
              + lastSeconds
              + " to "
              + seconds
              + "; use a clock that only rises, or call reset() first");
    }
    if (destination.distance(xMeters, yMeters) > LONGEST_METERS) {
      throw new IllegalArgumentException(
          "the goal is over 50 km from the robot; give both in meters, in the same frame");
    }
    if (seconds != lastSeconds) {
      firstSeconds = Double.isNaN(firstSeconds) ? seconds : firstSeconds;
      lastSeconds = seconds;
      double[] wheels = run.update(xMeters, yMeters, headingRadians, seconds - firstSeconds);
      speeds.set(wheels[0], wheels[1]);
    }
    return speeds;
  }

  /**
   * Says whether the robot has parked. If it is then pushed out of its tolerances, it drives back.
   *
   * @return true if, at the last {@link #calculate}, it was at rest within the tolerances of its
   *     goal, or of the end of a path that it has driven
   */
  public boolean atGoal() {
    return run.isAtGoal();
  }

  /**
   * Says whether the controller has given up, as when something blocks the robot. The speeds are
   * then zero until there is another goal or path, or a {@link #reset}.
   *
   * @return true if the robot got no nearer for 8 seconds or more, in spite of new paths
   */
  public boolean isStalled() {
    return run.isStalled();
  }

  /**
   * Gives the path that the last {@link #calculate} expects, which looks a second or a few ahead.
   * Its first point is ahead of the robot by the wheels' lag.
   *
   * @return the states {@code "x"}, {@code "y"} and {@code "heading"} at each point, in an object
   *     that the next call overwrites
   */
  public Prediction prediction() {
    prediction.clear();
    Trajectory plan = run.plan();
    for (int k = 0; !Double.isNaN(lastSeconds) && k <= plan.steps; k++) {
      run.toPose(plan.state[k], prediction.add(plan.time[k] - plan.time[0] + run.lagSeconds()));
    }
    return prediction;
  }

  /**
   * Starts afresh with the robot at rest, as after its motors were off or something else drove it.
   * The time, the plan and the learnt lag are forgotten. The goal is kept, and a path goes on from
   * the first point that the robot has not passed. Nothing is compiled again.
   */
  public void reset() {
    run = run.successor();
    firstSeconds = Double.NaN;
    lastSeconds = Double.NaN;
  }

  private static void requirePlace(double xMeters, double yMeters) {
    coordinate("xMeters", xMeters);
    coordinate("yMeters", yMeters);
  }

  private static double coordinate(String name, double value) {
    return Arguments.within(name, Arguments.finite(name, value), -LARGEST, LARGEST);
  }

  private static void requirePath(double[][] points, double speed) {
    if (points.length == 0) {
      throw new IllegalArgumentException("the path has no points; give at least one");
    }
    double length = 0;
    for (int i = 0; i < points.length; i++) {
      double[] at = points[i];
      if (at.length != 2 || !(Math.max(Math.abs(at[0]), Math.abs(at[1])) <= LARGEST)) {
        throw new IllegalArgumentException(
            "point " + i + " of the path is " + Arrays.toString(at) + "; give x and y in meters");
      }
      length += i == 0 ? 0 : Math.hypot(at[0] - points[i - 1][0], at[1] - points[i - 1][1]);
    }
    if (length > LONGEST_METERS) {
      throw new IllegalArgumentException(
          "the path is over 50 km long; give it in meters, in parts");
    }
    if (!(speed >= 0.001)) {
      throw new IllegalArgumentException(
          "speedMetersPerSecond is " + speed + "; give 0.001 or more");
    }
  }
}
