package sidestep.controller.internal.navigation.vehicle;

import java.util.List;
import java.util.Random;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;

/** Finds the top speed of a model whose inputs are speeds. */
final class TopSpeed {
  private static final int SAMPLES = 4096;

  private TopSpeed() {}

  /**
   * Infinite if the position's rates depend on more than the inputs and the attitude. They are
   * affine in the inputs, so the fastest is at a corner of the limits; corners and attitudes are
   * sampled.
   */
  static double of(Model model, PoseStates pose) {
    List<Expr> x = model.states();
    Expr speed =
        Vectors.norm(
            pose.position().stream().map(axis -> model.rates().get(x.indexOf(axis))).toList());
    if (!pose.attitude().containsAll(Graph.occurring(speed, x))) {
      return Double.POSITIVE_INFINITY;
    }

    Formula formula = Formula.compile(pose.attitude(), model.inputs(), List.of(speed)).get();
    Random random = new Random(0);
    double top = 0;
    for (int sample = 0; sample < SAMPLES; sample++) {
      double[] corner =
          model.limits().stream()
              .mapToDouble(range -> random.nextBoolean() ? range.lower() : range.upper())
              .toArray();
      top = Math.max(top, formula.at(0, attitude(pose, random), corner)[0]);
    }
    return top;
  }

  private static double[] attitude(PoseStates pose, Random random) {
    double[] parts = random.doubles(pose.attitude().size(), -Math.PI, Math.PI).toArray();
    double length = 0;
    for (double part : parts) {
      length = Math.hypot(length, part);
    }
    for (int i = 0; pose.hasQuaternion() && i < parts.length; i++) {
      parts[i] /= length;
    }
    return parts;
  }
}
