package sidestep.app.internal.world;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.kernel.Kernel;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.navigation.vehicle.Robot;

/** Four walls round a task, so that a lidar has something to see when the files name nothing. */
final class Room {
  /** In metres, from the robot's body to the nearest wall at each place of its task. */
  private static final double CLEAR = 2;

  /** A long robot needs room to turn in: this many times its reach. */
  private static final double TURNING = 4;

  /** The metres by which one corner is cut off. */
  private static final double CUT = 2;

  private static final int GOAL_SAMPLES = 1009;

  private Room() {}

  /** The starts are states of the robot. */
  static List<Capsule> around(Task task, List<double[]> starts) {
    Robot robot = task.robot();
    double margin = CLEAR * robot.meter() + TURNING * robot.footprint().reach();
    DoubleSummaryStatistics xs = span(task, starts, 0);
    DoubleSummaryStatistics ys = span(task, starts, 1);
    double[] x = {xs.getMin() - margin, xs.getMax() + margin};
    double[] y = {ys.getMin() - margin, ys.getMax() + margin};
    List<Capsule> walls = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      walls.add(Capsule.wall(x[i], y[0], x[i], y[1]));
      walls.add(Capsule.wall(x[0], y[i], x[1], y[i]));
    }
    // A bare rectangle looks the same from either end.
    double cut = CUT * robot.meter();
    walls.add(Capsule.wall(x[0], y[1] - cut, x[0] + cut, y[1]));
    return walls;
  }

  /** Where along one axis the robot is meant to be. */
  private static DoubleSummaryStatistics span(Task task, List<double[]> starts, int axis) {
    Expr state = task.robot().pose().position().get(axis);
    int index = task.robot().model().states().indexOf(state);
    DoubleSummaryStatistics span = new DoubleSummaryStatistics();
    starts.forEach(start -> span.accept(start[index]));
    task.waypoints().stream()
        .filter(Waypoint::isOnFloor)
        .forEach(waypoint -> span.accept(waypoint.position().get(axis)));
    if (task.goal().has(state)) {
      Formula goal =
          Formula.compile(List.of(), List.of(), List.of(task.goal().target(state))).get();
      for (int i = 0; i <= GOAL_SAMPLES; i++) {
        double place = goal.at(task.timeout() * i / GOAL_SAMPLES, Kernel.UNUSED)[0];
        if (Double.isFinite(place)) {
          span.accept(place);
        }
      }
    }
    return span;
  }
}
