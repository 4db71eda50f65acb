package sidestep.controller.internal.navigation.constraint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.world.Disc;
import sidestep.controller.internal.perception.world.Obstacle;

/**
 * The least gap to any obstacle along a path, between its samples too. Only motion closes a gap: an
 * overlap that a correction of the estimate makes is excused. Allocates nothing.
 */
public final class CollisionMonitor {
  private static final int AXES = 3;

  private final Formula offsets;
  private final double[] reaches;
  private final double[] last;

  /** How much further a robot that was put into an obstacle may move in before that is a hit. */
  private final double slack;

  // For each gap: its last value with what is excused, and how much that is.
  private final double[] gaps;
  private final double[] excused;

  private boolean started;
  private double least = Double.POSITIVE_INFINITY;

  private CollisionMonitor(Formula offsets, double[] reaches, int outputs, double slack) {
    this.offsets = offsets;
    this.reaches = reaches;
    this.last = new double[AXES * reaches.length];
    this.slack = slack;
    gaps = new double[reaches.length + outputs - last.length];
    excused = new double[gaps.length];
    Arrays.fill(gaps, slack);
  }

  public static Supplier<CollisionMonitor> compile(Task task) {
    Robot robot = task.robot();
    List<Expr> all = new ArrayList<>();
    List<Double> reaches = new ArrayList<>();
    for (Obstacle obstacle : task.world().obstacles()) {
      for (Disc part : robot.footprint().discs()) {
        all.addAll(obstacle.offset(part));
        all.addAll(Collections.nCopies(AXES - obstacle.centre().size(), Expr.ZERO));
        reaches.add(obstacle.radius() + part.radius());
      }
    }
    task.map().ifPresent(map -> all.addAll(map.clearances(robot.footprint())));
    Supplier<Formula> offsets = Formula.compile(robot.model().states(), List.of(), all);
    double slack = PoseFix.USUAL_METERS * robot.meter();
    return () ->
        new CollisionMonitor(
            offsets.get(),
            reaches.stream().mapToDouble(Double::doubleValue).toArray(),
            all.size(),
            slack);
  }

  /**
   * Takes the next sample. Since the last one, robot and obstacles are taken to have moved
   * straight.
   */
  public void observe(double seconds, double[] state) {
    double[] now = offsets.at(seconds, state);
    for (int i = 0; i < gaps.length; i++) {
      double swept = gap(i, started ? last : now, now) + excused[i];
      least = swept < least ? swept : least;
      double gap = gap(i, now, now);
      // The excuse lapses as the robot moves clear.
      excused[i] = gap + excused[i] > slack ? Math.max(0, slack - gap) : excused[i];
      gaps[i] = gap + excused[i];
    }
    keep(now);
  }

  /** Takes a state that the robot starts in or is found to be in, without having moved there. */
  public void relocate(double seconds, double[] state) {
    double[] now = offsets.at(seconds, state);
    for (int i = 0; i < gaps.length; i++) {
      double gap = gap(i, now, now);
      excused[i] = Math.max(0, Math.min(slack, gaps[i]) - gap);
      gaps[i] = gap + excused[i];
    }
    keep(now);
  }

  /** Forgets a hit, so that only moving further in is another. */
  public void forgive(double seconds, double[] state) {
    least = 0;
    Arrays.fill(gaps, slack);
    relocate(seconds, state);
  }

  private void keep(double[] now) {
    System.arraycopy(now, 0, last, 0, last.length);
    started = true;
  }

  /** The least of one gap between two samples. The map's gaps follow the obstacles' offsets. */
  private double gap(int i, double[] before, double[] now) {
    return i < reaches.length
        ? nearest(before, now, AXES * i) - reaches[i]
        : now[last.length + i - reaches.length];
  }

  /** Takes a gap that was measured elsewhere, as by a simulator that knows more than the task. */
  public void include(double gap) {
    least = gap < least ? gap : least;
  }

  public double least() {
    return least;
  }

  /** How near the origin the segment from a to b comes. */
  private static double nearest(double[] a, double[] b, int first) {
    double toward = 0;
    double length = 0;
    for (int i = first; i < first + AXES; i++) {
      toward -= a[i] * (b[i] - a[i]);
      length += (b[i] - a[i]) * (b[i] - a[i]);
    }
    double share = length > 0 ? Math.max(0, Math.min(1, toward / length)) : 0;
    double squared = 0;
    for (int i = first; i < first + AXES; i++) {
      double at = a[i] + share * (b[i] - a[i]);
      squared += at * at;
    }
    return Math.sqrt(squared);
  }
}
