package sidestep.controller.internal.law.plan;

import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;

/**
 * Finds which of a user's expressions has stopped being a finite number. One thread; allocates
 * nothing.
 */
public final class FiniteCheck {
  /** How an expression's name continues when it is the one. */
  public static final String COMPLAINT =
      "is not a finite number where the robot is or plans to be; keep its roots and logarithms"
          + " from going below zero, and its divisors from zero";

  private static final String OVERFLOW =
      "the plan's cost is no longer a finite number; shorten the horizon if the equations blow up"
          + " within it, or the step if they are stiff";

  /** How far into a step RK4 looks, for each stage after the first. */
  private static final double[] STAGES = {0.5, 0.5, 1};

  /**
   * An expression in the states, the inputs and t.
   *
   * @param message what to say if it is not finite
   * @param terminal whether it counts only at the end of the horizon
   */
  public record Watched(Expr expression, String message, boolean terminal) {}

  private final Formula formula;
  private final Watched[] watched;
  private final double[] stage;
  private double[] values;

  private FiniteCheck(Formula formula, List<Watched> watched, int states) {
    this.formula = formula;
    this.watched = watched.toArray(Watched[]::new);
    stage = new double[states];
    values = stage;
  }

  /** Compiles once. Of several that fail together the first is named, so put causes first. */
  public static Supplier<FiniteCheck> compile(Model model, List<Watched> watched) {
    Supplier<Formula> code =
        Formula.compile(
            model.states(),
            model.inputs(),
            Vectors.concat(watched.stream().map(Watched::expression).toList(), model.rates()));
    return () -> new FiniteCheck(code.get(), watched, model.states().size());
  }

  /** Compiles a check of expressions in variables that have no dynamics, such as readings. */
  public static Supplier<FiniteCheck> ofVariables(List<Expr> variables, List<Watched> watched) {
    List<Expr> still = Collections.nCopies(variables.size(), Expr.ZERO);
    return compile(new Model(variables, List.of(), still, List.of()), watched);
  }

  /** From now on the expressions read these parameters. Returns itself. */
  public FiniteCheck reading(double[] parameters) {
    formula.reading(parameters);
    return this;
  }

  /** The message of the first expression that is not finite at this point, or null. */
  public @Nullable String at(double seconds, double[] state, double[] input) {
    return first(seconds, state, input, false);
  }

  /** Why a plan has no finite cost. */
  public String explain(Trajectory plan) {
    for (int k = 0; k < plan.steps; k++) {
      String message = inStep(plan, k);
      if (message != null) {
        return message;
      }
    }
    String last =
        first(plan.time[plan.steps], plan.state[plan.steps], plan.input[plan.steps - 1], true);
    return last == null ? OVERFLOW : last;
  }

  private @Nullable String inStep(Trajectory plan, int k) {
    String message = at(plan.time[k], plan.state[k], plan.input[k]);
    if (message != null || isFinite(plan.state[k + 1])) {
      return message != null
          ? message
          : at(plan.time[k] + plan.width(k) / 2, plan.middle(k), plan.input[k]);
    }

    // A rate that fails inside a step spoils other states too, so retrace the stages to the first.
    for (int i = 0; i < STAGES.length && message == null; i++) {
      double width = STAGES[i] * plan.width(k);
      for (int j = 0; j < stage.length; j++) {
        stage[j] = plan.state[k][j] + width * values[watched.length + j];
      }
      message = at(plan.time[k] + width, stage, plan.input[k]);
    }
    return message == null ? OVERFLOW : message;
  }

  private @Nullable String first(double seconds, double[] state, double[] input, boolean atEnd) {
    values = formula.at(seconds, state, input);
    for (int i = 0; i < watched.length; i++) {
      if (!Double.isFinite(values[i]) && (atEnd || !watched[i].terminal())) {
        return watched[i].message();
      }
    }
    return null;
  }

  public static boolean isFinite(double[] state) {
    for (double value : state) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
