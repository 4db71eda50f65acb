package sidestep.app.internal.loop;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import sidestep.app.internal.scenario.Robot;
import sidestep.app.internal.scenario.Task;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.kernel.Formula;
import sidestep.controller.internal.model.Disc;
import sidestep.controller.internal.model.Obstacle;

/** The least gap to any obstacle along a path, between its samples too. Allocates nothing. */
final class Clearance {
  private static final int AXES = 3;

  private final Formula offsets;
  private final double[] reaches;
  private final double[] last;
  private boolean started;
  private double least = Double.POSITIVE_INFINITY;

  private Clearance(Formula offsets, double[] reaches) {
    this.offsets = offsets;
    this.reaches = reaches;
    this.last = new double[AXES * reaches.length];
  }

  static Supplier<Clearance> compile(Robot robot, Task task) {
    List<Expr> all = new ArrayList<>();
    List<Double> reaches = new ArrayList<>();
    for (Obstacle obstacle : task.obstacles()) {
      for (Disc part : robot.vehicle().body()) {
        all.addAll(obstacle.offset(part));
        all.addAll(Collections.nCopies(AXES - obstacle.centre().size(), Expr.ZERO));
        reaches.add(obstacle.radius() + part.radius());
      }
    }
    task.map().ifPresent(map -> all.addAll(map.clearances(robot.vehicle())));
    Supplier<Formula> offsets = Formula.compile(robot.model().states(), List.of(), all);
    return () ->
        new Clearance(offsets.get(), reaches.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /**
   * Takes the next sample. Since the last one, robot and obstacles are taken to have moved
   * straight.
   */
  void observe(double seconds, double[] state) {

    double[] now = offsets.at(seconds, state);
    for (int i = 0; i < reaches.length; i++) {
      double gap = nearest(started ? last : now, now, AXES * i) - reaches[i];
      least = gap < least ? gap : least;
    }
    // The map's gaps follow the offsets.
    for (int i = last.length; i < now.length; i++) {
      least = now[i] < least ? now[i] : least;
    }
    System.arraycopy(now, 0, last, 0, last.length);
    started = true;
  }

  double least() {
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
