package sidestep.controller.internal.law.costate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;

class StepExpansionTest {
  private static final int STEPS = 6;

  private static Trajectory randomPlan(Problem problem, Random random) {
    Trajectory path = new Trajectory(problem, STEPS);
    path.setGrid(0.02, 0, 0.07);
    for (double[] input : path.input) {
      Arrays.setAll(input, j -> random.nextDouble(-1, 1));
    }
    path.rollOut(random.doubles(path.state[0].length, -1, 1).toArray());
    return path;
  }

  /** J with one entry of the first z = (x, u) moved, and then another. */
  private static double cost(Trajectory path, int i, double by, int j, double then) {
    double[] start = path.state[0].clone();
    double[] input = path.input[0].clone();
    double[] z = DoubleStream.concat(Arrays.stream(start), Arrays.stream(input)).toArray();
    z[i] += by;
    z[j] += then;
    System.arraycopy(z, start.length, path.input[0], 0, input.length);
    double cost = path.rollOut(Arrays.copyOf(z, start.length));
    System.arraycopy(input, 0, path.input[0], 0, input.length);
    path.rollOut(start);
    return cost;
  }

  private static StepExpansion retreated(Problem problem, Trajectory path) {
    StepExpansion step = problem.newExpansion();
    step.start(path);
    for (int k = STEPS - 1; k >= 0; k--) {
      step.retreat(path, k);
    }
    return step;
  }

  @Test
  void rhoIsTheGradientOfThePlansOwnCostEvenIfNothingIsAffine() {
    Random random = new Random(4);
    for (int system = 0; system < 25; system++) {
      Problem affine = new RandomSystem(random).problem();
      Model plain = affine.model();
      List<Expr> bent =
          plain.inputs().stream().map(u -> Expr.of(Op.SIN, u.plus(u.squared()))).toList();
      Model model = plain.withRates(Graph.substitute(plain.rates(), plain.inputs(), bent));
      Cost cost = affine.cost().plusRunning(bent.get(0).times(model.states().get(0)));
      Problem problem = Problem.closed(model, cost, Curvature.of(cost.running()));
      Trajectory path = randomPlan(problem, random);
      double[] rho = retreated(problem, path).rho;
      for (int i = 0; i < rho.length; i++) {
        double slope = (cost(path, i, 1e-5, i, 0) - cost(path, i, -1e-5, i, 0)) / 2e-5;
        assertThat(rho[i])
            .as("system %d, entry %d", system, i)
            .isCloseTo(slope, within(1e-6 * (1 + Math.abs(slope))));
      }
    }
  }

  @Test
  void withTheSecondOrderTermsOmegaIsTheHessianOfAnySystem() {
    Random random = new Random(6);
    for (int system = 0; system < 10; system++) {
      Problem plain = new RandomSystem(random).problem();
      Problem problem =
          Problem.closed(
              plain.model(), plain.cost(), Curvature.of(Expr.ZERO).withSecondOrder(Expr.ZERO));
      Trajectory path = randomPlan(problem, random);
      path.setGrid(0, 0, 0.01);
      path.rollOut(path.state[0].clone());
      StepExpansion step = problem.newExpansion();
      step.start(path);
      for (int k = STEPS - 1; k >= 0; k--) {
        step.retreatToSecondOrder(path, k);
      }
      double h = 1e-4;
      for (int i = 0; i < step.rho.length; i++) {
        for (int j = 0; j <= i; j++) {
          double mixed =
              (cost(path, i, h, j, h)
                      - cost(path, i, h, j, -h)
                      - cost(path, i, -h, j, h)
                      + cost(path, i, -h, j, -h))
                  / (4 * h * h);
          assertThat(step.omega[i][j])
              .as("system %d, entry %d %d", system, i, j)
              .isCloseTo(mixed, within(1e-3 * (1 + Math.abs(mixed))));
        }
      }
    }
  }

  @Test
  void omegaIsTheHessianForALinearSystem() {
    Random random = new Random(5);
    List<Expr> x = Vectors.variables("a", "b", "c");
    List<Expr> u = Vectors.variables("p", "q");
    List<Expr> z = Vectors.concat(x, u);
    Supplier<Expr> linear =
        () -> Vectors.dot(z, Vectors.constants(random.doubles(5, -1, 1).toArray()));
    Model model =
        new Model(
            x, u, Vectors.of(3, i -> linear.get()), Collections.nCopies(2, Limits.symmetric(1)));
    Cost cost =
        new Cost(
            linear.get().squared().plus(linear.get().squared()),
            Vectors.squaredNorm(x),
            List.of(0.3, 2.0));
    Problem problem = Problem.closed(model, cost, Curvature.of(cost.running()));
    Trajectory path = randomPlan(problem, random);
    double[][] omega = retreated(problem, path).omega;
    for (int i = 0; i < z.size(); i++) {
      for (int j = 0; j < z.size(); j++) {
        double mixed =
            cost(path, i, 1, j, 1)
                - cost(path, i, 1, j, 0)
                - cost(path, i, 0, j, 1)
                + cost(path, i, 0, j, 0);
        // The running cost's curvature is summed by the trapezium rule, and J by Simpson's.
        assertThat(omega[i][j]).isCloseTo(mixed, within(2e-3));
      }
    }
  }
}
