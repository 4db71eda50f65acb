package sidestep.controller.internal.navigation.constraint;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.navigation.task.Constraint;
import sidestep.controller.internal.navigation.task.Task;

/** The least gap of each bound and constraint over a run's ticks. Allocates nothing as it runs. */
public final class ConstraintMonitor {
  private final Constraint[] constraints;
  private final boolean[] usesInputs;
  private final Formula gaps;
  private final double[] least;
  private boolean commanded;

  private ConstraintMonitor(List<Constraint> constraints, List<Expr> inputs, Formula gaps) {
    this.constraints = constraints.toArray(Constraint[]::new);
    this.gaps = gaps;
    least = new double[constraints.size()];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    usesInputs = new boolean[least.length];
    for (int i = 0; i < least.length; i++) {
      usesInputs[i] = !Graph.occurring(this.constraints[i].gap(), inputs).isEmpty();
    }
  }

  public static Supplier<ConstraintMonitor> compile(Task task) {
    Model model = task.robot().model();
    List<Constraint> all = task.constraints();
    Supplier<Formula> gaps =
        Formula.compile(model.states(), model.inputs(), all.stream().map(Constraint::gap).toList());
    return () -> new ConstraintMonitor(all, model.inputs(), gaps.get());
  }

  /** Takes a tick, with the input that led to it. At the first there has been none. */
  public void observe(double seconds, double[] state, double[] input) {
    double[] now = least.length > 0 ? gaps.at(seconds, state, input) : least;
    for (int i = 0; i < least.length; i++) {
      if ((commanded || !usesInputs[i]) && now[i] < least[i]) {
        least[i] = now[i];
      }
    }
    commanded = true;
  }

  /** The complaint of the first that has been broken, if one has. */
  public @Nullable String violation() {
    for (int i = 0; i < least.length; i++) {
      if (constraints[i].isJudged() && least[i] < -constraints[i].slack()) {
        return constraints[i].complaint();
      }
    }
    return null;
  }

  /** The least gaps by name, with the tightest first. */
  public List<Margin> margins() {
    return Margin.worst(
        IntStream.range(0, least.length)
            .mapToObj(
                i ->
                    new Margin(
                        constraints[i].name(), least[i], least[i] / constraints[i].scale())));
  }
}
