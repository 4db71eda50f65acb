package sidestep.controller.internal.navigation.follower;

import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.path.Progress;
import sidestep.controller.internal.navigation.planner.Course;

/**
 * Says where a path meets the obstacles that it was not planned round: those that move, and balls.
 * Allocates nothing.
 */
public final class UnplannedObstacles {
  private static final int DEPTH = 0;
  private static final int OVERLAP = 1;

  /**
   * Each step back along a path is as long as the depth, so this many leave any obstacle but one
   * that is only grazed.
   */
  private static final int STEPS_BACK = 16;

  private final Formula formula;
  private final double widest;
  private final double[] point = new double[Path.HEADING];

  private UnplannedObstacles(Formula formula, double widest) {
    this.formula = formula;
    this.widest = widest;
  }

  public static Supplier<UnplannedObstacles> compile(Course course) {
    Avoidance avoidance = course.avoidance();
    Supplier<Formula> code =
        Formula.compile(
            course.task().robot().pose().position(),
            List.of(),
            List.of(avoidance.unplannedDepth(), avoidance.movingOverlap()));
    return () -> new UnplannedObstacles(code.get(), avoidance.widestUnplanned());
  }

  /** The width of the widest with its margins; 0 if there is none. */
  double widest() {
    return widest;
  }

  /** Whether a body at a place along a path would be within a margin. */
  boolean obstruct(Progress at, double seconds) {
    return widest > 0 && at(at.path(), at.sigma(), seconds)[DEPTH] > 0;
  }

  /**
   * The σ at which to wait while something that moves covers a path's end, since there is no
   * getting past that. Infinite if nothing does.
   */
  double waitingPlace(Path path, double seconds) {
    double sigma = path.measure(path.last());
    if (widest == 0 || at(path, sigma, seconds)[OVERLAP] <= 0) {
      return Double.POSITIVE_INFINITY;
    }
    for (int step = 0; step < STEPS_BACK && sigma > 0; step++) {
      double depth = at(path, sigma, seconds)[DEPTH];
      sigma -= depth > 0 ? depth + widest / STEPS_BACK : 0;
    }
    return sigma;
  }

  private double[] at(Path path, double sigma, double seconds) {
    int knot = path.knotAt(sigma);
    for (int axis = 0; axis < point.length; axis++) {
      point[axis] = path.get(axis, knot) + path.slope(axis, knot) * (sigma - path.measure(knot));
    }
    return formula.at(seconds, point);
  }
}
