package sidestep.controller.internal.navigation.design;

import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.kernel.Parameter;
import sidestep.controller.internal.law.model.Adaptive;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.LawFilter;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.vehicle.Robot;

/**
 * Learns how far a wheeled robot turns for each metre that it drives, beyond what its commands ask.
 * A wheel that slips or is worn does that, and so does steering that is out of trim. The law plans
 * with it, and so keeps to its guide with no steady error. Control thread only; allocates nothing.
 */
final class SlipEstimator {
  private static final int CURVATURE = Adaptive.SLIP_CURVATURE;

  /** It follows a change over this many body lengths, which averages out the pose's noise. */
  private static final double MEMORY_LENGTHS = 2;

  /** That it does not slip at all counts as much as the evidence of this many. */
  private static final double PRIOR_LENGTHS = 0.25;

  /** The most radians that slip can turn it in a body length. More is a correction of the pose. */
  private static final double MOST_SLIP = 0.5;

  /** Gives the heading, the speed ahead and the rate of turn, by the model with no slip. */
  private final Formula motion;

  private final int heading;
  private final double[] slipped;
  private final double length;
  private double evidenceMeters;
  private double lastHeading;
  private double lastSeconds = Double.NaN;

  private SlipEstimator(Robot robot, Formula motion, double length) {
    heading = robot.indices(robot.pose().attitude())[0];
    slipped = new double[robot.model().states().size()];
    this.motion = motion;
    this.length = length;
  }

  static Supplier<SlipEstimator> compile(Robot robot, double length) {
    Model model = robot.model();
    Expr heading = robot.pose().heading();
    Supplier<Formula> motion =
        Formula.compile(
            model.states(),
            model.inputs(),
            List.of(
                heading, robot.pose().forwardSpeed(model), model.rateOf(heading, new Calculus())));
    return () -> new SlipEstimator(robot, motion.get(), length);
  }

  /** The robot's model, with the curvature that is learnt. */
  static Model model(Robot robot) {
    Model model = robot.model();
    Expr slip = robot.pose().forwardSpeed(model).times(Parameter.at(CURVATURE));
    int heading = model.states().indexOf(robot.pose().heading());
    return model.withRates(
        Vectors.of(
            model.rates().size(), i -> model.rates().get(i).plus(i == heading ? slip : Expr.ZERO)));
  }

  /** {@code inForce} is a live view of the command that the motors last got. */
  Law around(Law planner, double[] inForce, double[] parameters) {
    return new LawFilter(planner) {
      @Override
      public Schedule update(double[] state, double seconds) {
        double[] now = motion.at(seconds, state, inForce);
        parameters[CURVATURE] += correction(now, seconds, parameters[CURVATURE]);
        // The state was predicted across the wheels' lag as if they did not slip.
        System.arraycopy(state, 0, slipped, 0, slipped.length);
        slipped[heading] += parameters[CURVATURE] * now[1] * parameters[Setpoint.LEAD.index()];
        return law.update(slipped, seconds);
      }
    };
  }

  /**
   * A step of least mean squares. A turn tells little, since an error in the wheels' lag bends it
   * too, so a tick counts by the share of its motion that is straight.
   */
  private double correction(double[] now, double seconds, double curvature) {
    double elapsed = seconds - lastSeconds;
    double driven = now[1] * elapsed;
    double turned = now[2] * elapsed + curvature * driven;
    double miss = Elementary.wrap(now[0] - lastHeading - turned);
    lastHeading = now[0];
    lastSeconds = seconds;
    if (!(Math.abs(driven) > 0)) {
      return 0;
    }
    double moved = Math.abs(driven) + length * Math.abs(turned);
    double straight = driven / moved;
    evidenceMeters =
        Math.min(MEMORY_LENGTHS * length, evidenceMeters + Math.abs(driven) * straight * straight);
    double most = MOST_SLIP * moved / length;
    return Math.max(-most, Math.min(most, miss))
        * straight
        * Math.abs(straight)
        / (PRIOR_LENGTHS * length + evidenceMeters + moved);
  }
}
