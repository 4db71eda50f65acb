package sidestep.app.internal.loop;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import sidestep.bridge.internal.device.Motors;
import sidestep.bridge.internal.device.Sensors;
import sidestep.controller.internal.costate.RungeKutta;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Graph;
import sidestep.controller.internal.expression.Vectors;
import sidestep.controller.internal.kernel.Kernel;
import sidestep.controller.internal.kernel.Program;
import sidestep.controller.internal.model.Model;

/** A model in simulated time, integrated far more finely than any law predicts it. */
final class SimulatedRobot implements Clock, Sensors, Motors {
  private final Kernel step;
  private final long longestStepNanos;
  private final Clearance clearance;
  private final double[] input;
  private double[] state;
  private double[] next;
  private long nanos;

  /** The model may have states beyond the start's, which begin at 0 and are never sensed. */
  SimulatedRobot(
      Model model, Kernel step, long longestStepNanos, double[] start, Clearance clearance) {
    this.step = step;
    this.longestStepNanos = longestStepNanos;
    this.clearance = clearance;
    state = Arrays.copyOf(start, model.states().size());
    next = new double[state.length];
    input = new double[model.inputs().size()];
  }

  /**
   * {@code unit} lists the states, if any, that are brought back to unit length after each step.
   */
  static Supplier<Kernel> compile(Model model, List<Expr> unit) {
    List<Expr> x = model.states();
    List<Expr> normalised =
        Vectors.of(
            x.size(), i -> unit.contains(x.get(i)) ? x.get(i).over(Vectors.norm(unit)) : x.get(i));
    List<Expr> next = Graph.substitute(normalised, x, RungeKutta.step(model).end());
    return new Program("plant")
        .scalar(RungeKutta.WIDTH)
        .reads(model.states())
        .reads(model.inputs())
        .writes(next)
        .compile();
  }

  @Override
  public long nanos() {
    return nanos;
  }

  @Override
  public void waitUntil(long deadline) {
    while (nanos < deadline) {
      long width = Math.min(longestStepNanos, deadline - nanos);
      step.run(width / 1e9, 0, state, input, next, Kernel.UNUSED, Kernel.UNUSED);
      double[] before = state;
      state = next;
      next = before;
      nanos += width;
      clearance.observe(nanos / 1e9, state);
    }
  }

  @Override
  public long read(double[] readings) {
    System.arraycopy(state, 0, readings, 0, readings.length);
    return nanos;
  }

  @Override
  public void command(double[] values, long nowNanos) {
    System.arraycopy(values, 0, input, 0, input.length);
  }
}
