package sidestep.controller.internal.library;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Waypoint;

/** Where a library's caller wants a robot to go. Setting a goal allocates nothing. */
public final class Destination {
  private final Tolerance tolerance;
  private final double passingRadius;
  private final double[] goal = new double[3];
  private List<Waypoint> line = List.of();
  private Pace pace = Pace.FULL_AHEAD;
  private boolean faced;
  private boolean isPath;
  private int number;

  public Destination(DriveDesign design) {
    tolerance = design.tolerance();
    passingRadius = Waypoint.usualRadius(tolerance, design.robot().vehicle().radius());
  }

  /** A heading of NaN is free. */
  public void setGoal(double x, double y, double heading) {
    boolean alike = number > 0 && !isPath && faced != Double.isNaN(heading);
    number += alike ? 0 : 1;
    line = List.of();
    pace = Pace.FULL_AHEAD;
    isPath = false;
    endAt(x, y, heading);
  }

  /** A line through points, with a stop at the last. A heading of NaN is free. */
  public void setPath(double[][] points, double speed, double heading) {
    number++;
    pace = new Pace(speed, false);
    line =
        Stream.of(points)
            .limit(points.length - 1L)
            .map(at -> new Waypoint(List.of(at[0], at[1]), List.of(), passingRadius, pace, true))
            .toList();
    isPath = true;
    endAt(points[points.length - 1][0], points[points.length - 1][1], heading);
  }

  /** Leaves out so many of a line's first points, but never its stop. */
  void dropPassed(int points) {
    line = line.subList(Math.min(points, line.size()), line.size());
  }

  private void endAt(double x, double y, double heading) {
    faced = !Double.isNaN(heading);
    Frames.move(goal, x, y, faced ? heading : goal[Frames.HEADING]);
  }

  /** It rises from 0 with each path, and each goal that differs in kind from what it replaces. */
  int number() {
    return number;
  }

  /** A live view of the pose to stop in. */
  double[] goal() {
    return goal;
  }

  /** How far a place is from the goal; 0 if there is none. */
  public double distance(double x, double y) {
    return number == 0
        ? 0
        : Math.sqrt((x - goal[0]) * (x - goal[0]) + (y - goal[1]) * (y - goal[1]));
  }

  Command command() {
    List<Waypoint> all = new ArrayList<>(line);
    List<Double> attitude = faced ? List.of(goal[Frames.HEADING]) : List.of();
    all.add(new Waypoint(List.of(goal[0], goal[1]), attitude, pace));
    return new Command(all);
  }

  /** Whether a pose is within the tolerances of the goal. */
  boolean admits(double[] pose) {
    return Frames.distance(pose, goal) <= tolerance.position()
        && (!faced || Frames.angle(pose, goal) <= tolerance.heading());
  }
}
