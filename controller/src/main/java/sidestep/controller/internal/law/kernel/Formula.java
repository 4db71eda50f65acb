package sidestep.controller.internal.law.kernel;

import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Expr;

/** Compiled functions of the time, the state and the inputs. One thread; allocates nothing. */
public final class Formula {
  private final Kernel kernel;
  private final double[] values;

  private Formula(Kernel kernel, int size) {
    this.kernel = kernel;
    this.values = new double[size];
  }

  /** Compiles once; the supplier makes an instance for each thread. */
  public static Supplier<Formula> compile(
      List<Expr> states, List<Expr> inputs, List<Expr> outputs) {
    Supplier<Kernel> code =
        new Program("formula")
            .scalar(Expr.TIME)
            .reads(states)
            .reads(inputs)
            .writes(outputs)
            .compile();
    return () -> new Formula(code.get(), outputs.size());
  }

  /** From now on it reads these {@link Parameter}s. Returns itself. */
  public Formula reading(double[] parameters) {
    kernel.reading(parameters);
    return this;
  }

  /** The outputs, in a buffer that the next call overwrites. */
  public double[] at(double time, double[] state, double[] input) {
    kernel.run(time, 0, state, input, values, Kernel.UNUSED, Kernel.UNUSED);
    return values;
  }

  /** For outputs that use no input. */
  public double[] at(double time, double[] state) {
    return at(time, state, Kernel.UNUSED);
  }
}
