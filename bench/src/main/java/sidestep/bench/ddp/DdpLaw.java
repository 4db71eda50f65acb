package sidestep.bench.ddp;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.plan.Horizon;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.law.plan.Timing;

/** iLQG or DDP with input limits, warm-started each tick on the same grid as the plan law. */
public final class DdpLaw implements Law {
  private static final double MOST_DAMPING = 1e3;
  private static final double DAMPING_FACTOR = 4;
  private static final int LINE_SEARCH_STEPS = 8;

  /**
   * What there is to tune.
   *
   * @param iterations in each tick
   * @param leastDamping the floor of the Levenberg–Marquardt term, as a share of the cost
   * @param nudge the size of the random first plan, as a share of the limits. Without one, neither
   *     method leaves a saddle.
   */
  public record Settings(int iterations, double leastDamping, double nudge) {}

  private final Settings settings;
  private final Timing timing;
  private final List<Limits> limits;
  private final Horizon horizon;
  private final BackwardPass backward;
  private Trajectory plan;
  private Trajectory trial;
  private double damping;
  private double cost;

  public DdpLaw(Linearisation derivatives, Timing timing, Settings settings) {
    this.settings = settings;
    this.timing = timing;
    limits = derivatives.problem.model().limits();
    horizon = new Horizon(timing, limits.stream().mapToDouble(range -> range.clamp(0)).toArray());
    backward = new BackwardPass(derivatives, timing.steps());
    plan = new Trajectory(derivatives.problem, timing.steps());
    trial = new Trajectory(derivatives.problem, timing.steps());

    Random random = new Random(0);
    for (double[] input : plan.input) {
      Arrays.setAll(
          input,
          j ->
              limits
                  .get(j)
                  .clamp(settings.nudge() * limits.get(j).reach() * random.nextDouble(-1, 1)));
    }
    damping = 1;
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    horizon.moveTo(seconds, plan);
    System.arraycopy(plan.time, 0, trial.time, 0, plan.time.length);
    cost = plan.rollOut(state);
    for (int i = 0; i < settings.iterations(); i++) {
      double factor = improve() ? 1 / DAMPING_FACTOR : DAMPING_FACTOR;
      damping = Math.max(settings.leastDamping(), Math.min(MOST_DAMPING, damping * factor));
    }
    return horizon.head(plan);
  }

  @Override
  public Trajectory expected() {
    return plan;
  }

  @Override
  public double cost() {
    return cost;
  }

  private boolean improve() {
    backward.linearise(plan);
    while (!backward.run(plan, damping * Math.abs(cost) / timing.horizon())) {
      damping *= DAMPING_FACTOR;
      if (damping > MOST_DAMPING) {
        return false;
      }
    }
    double share = 1;
    for (int i = 0; i < LINE_SEARCH_STEPS; i++, share /= 2) {
      double tried = forward(share);
      if (tried < cost) {
        Trajectory beaten = plan;
        plan = trial;
        trial = beaten;
        cost = tried;
        return true;
      }
    }
    return false;
  }

  private double forward(double share) {
    trial.startAt(plan.state[0]);
    int n = plan.state[0].length;
    for (int k = 0; k < plan.steps; k++) {
      for (int j = 0; j < limits.size(); j++) {
        double u = plan.input[k][j] + share * backward.feedForward[k][j];
        for (int i = 0; i < n; i++) {
          u += backward.gains[k].data[j * n + i] * (trial.state[k][i] - plan.state[k][i]);
        }
        trial.input[k][j] = limits.get(j).clamp(u);
      }
      trial.advance(k);
    }
    return trial.cost();
  }
}
