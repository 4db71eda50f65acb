package sidestep.bench.speed;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import sidestep.controller.internal.law.costate.BoxMinimum;
import sidestep.controller.internal.law.costate.Costates;
import sidestep.controller.internal.law.costate.Curvature;
import sidestep.controller.internal.law.costate.Needle;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.ClosedSweep;
import sidestep.controller.internal.law.plan.Timing;

/** The parts of a tick, over one horizon each, on stretches of real runs. */
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class StageBenchmark extends Measured {
  private static final int PATHS = 32;
  private static final int ROWS_APART = 13;

  /** What the box minimum is asked at one node. */
  private static final class Box {
    final double[] curvature;
    final double[] slope;
    final double[] below;
    final double[] above;

    Box(Needle needle, double width, double[] v, Model model) {
      curvature = new double[v.length * v.length];
      slope = new double[v.length];
      needle.expand(width, slope, curvature);
      below = IntStream.range(0, v.length).mapToDouble(j -> model.lower()[j] - v[j]).toArray();
      above = IntStream.range(0, v.length).mapToDouble(j -> model.upper()[j] - v[j]).toArray();
    }
  }

  @Param({"cart", "body", "fish"})
  public String system;

  private final Trajectory[] paths = new Trajectory[PATHS];
  private final Box[][] boxes = new Box[PATHS][];
  private final Trajectory[] steered = new Trajectory[PATHS];
  private Costates costates;
  private ClosedSweep closed;
  private BoxMinimum solver;
  private double[] change;
  private int at;

  @Setup
  public void record() {
    Recording recording = new Recording(Recording.paper(system));
    Model model = recording.scenario.model();
    Timing timing = recording.scenario.control().timing();
    Problem problem = new Problem(model, recording.scenario.control().cost());
    Problem closable =
        Problem.closed(model, problem.cost(), Curvature.of(problem.cost().running()));
    closed = new ClosedSweep(closable, timing.steps());
    Needle needle = new Needle(problem);
    costates = new Costates(problem, timing.steps());
    change = new double[model.inputs().size()];
    solver = new BoxMinimum(change.length);
    for (int i = 0; i < PATHS; i++) {
      IntStream.range(0, ROWS_APART).forEach(row -> recording.nextState());
      double[] start = recording.nextState();
      Trajectory path = new Trajectory(problem, timing.steps());
      path.setGrid(0, 0, timing.step());
      Arrays.setAll(
          path.input,
          k -> recording.inputAfter((int) Math.round(k * timing.step() / timing.period())));
      path.rollOut(start);
      costates.integrate(path);
      paths[i] = path;
      steered[i] = new Trajectory(closable, timing.steps());
      boxes[i] = new Box[path.steps];
      for (int k = 0; k < path.steps; k++) {
        needle.evaluate(path, costates, k, path.state[k]);
        boxes[i][k] = new Box(needle, path.width(k), path.input[k], model);
      }
    }
  }

  private Trajectory next() {
    at = (at + 1) % PATHS;
    return paths[at];
  }

  @Benchmark
  public double rollout() {
    Trajectory path = next();
    return path.rollOut(path.state[0]);
  }

  @Benchmark
  public void rho() {
    costates.integrateRho(next());
  }

  @Benchmark
  public void omega() {
    costates.integrate(next());
  }

  /** Backward and forward, from the same plan each time. */
  @Benchmark
  public double closedSweep() {
    Trajectory path = next();
    steered[at].copy(path);
    closed.forgetProgress();
    return closed.improve(steered[at], path.cost());
  }

  @Benchmark
  public double boxMinimum() {
    next();
    double total = 0;
    for (Box box : boxes[at]) {
      total += solver.solve(box.curvature, box.slope, box.below, box.above, change);
    }
    return total;
  }
}
