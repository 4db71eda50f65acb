package sidestep.controller.internal.navigation.vehicle.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.perception.estimate.WorldStates;

/**
 * Finds which states of a user's equations turn with the world, by asking what leaves the equations
 * true.
 *
 * <p>A small turn ε moves the state by ε·g(x), with g = Ax + b: A rotates pairs of states and b
 * adds to angles. The equations ẋ = f hold in the turned frame if Df·g = Af. That is linear in A
 * and b, and what they do to the position is known, so least squares on random states gives the
 * rest. A constant may be left over in each equation, such as a wind that is given in the world.
 */
public final class TurnSymmetry {
  private static final double NEGLIGIBLE = 1e-6;

  /** The unknowns grow as the square of the states, and the solution as the cube of those. */
  private static final int MOST_STATES = 20;

  private final int size;
  private final Formula rates;
  private final Model model;
  private final Random random = new Random(0);

  /** Each is the indices of a pair that may rotate, or one index twice for an angle. */
  private final List<int[]> generators = new ArrayList<>();

  private TurnSymmetry(Model model, List<Integer> position) {
    this.model = model;
    size = model.states().size();
    Calculus calculus = new Calculus();
    List<Expr> outputs = new ArrayList<>(model.rates());
    model.states().forEach(state -> outputs.addAll(calculus.column(model.rates(), state)));
    rates = Formula.compile(model.states(), model.inputs(), outputs).get();
    generators.add(new int[] {position.get(0), position.get(1)});
    int[] others = IntStream.range(0, size).filter(i -> !position.contains(i)).toArray();
    for (int i : others) {
      Arrays.stream(others).filter(j -> j >= i).forEach(j -> generators.add(new int[] {i, j}));
    }
  }

  /** If the equations have no such symmetry, only the pose that is given turns. */
  public static WorldStates of(Model model, WorldStates pose) {
    int size = model.states().size();
    return pose.position().size() < 2 || size == pose.position().size() || size > MOST_STATES
        ? pose
        : new TurnSymmetry(model, pose.position()).solve(pose).orElse(pose);
  }

  private Optional<WorldStates> solve(WorldStates pose) {
    int samples = generators.size() + 2;
    SimpleMatrix defects = new SimpleMatrix(samples * size, generators.size());
    SimpleMatrix first = sample();
    for (int k = 0; k < samples; k++) {
      defects.insertIntoThis(k * size, 0, sample().minus(first));
    }
    if (defects.hasUncountable()) {
      return Optional.empty();
    }
    SimpleMatrix wanted = defects.cols(0, 1).negative();
    SimpleMatrix others = defects.cols(1, generators.size());
    // The ridge leaves at zero whatever the equations do not decide.
    SimpleMatrix normal = others.transpose().mult(others);
    double ridge = 1e-13 * Math.max(normal.elementMaxAbs(), 1e-9);
    SimpleMatrix shares =
        normal
            .plus(SimpleMatrix.identity(generators.size() - 1).scale(ridge))
            .solve(others.transpose().mult(wanted));
    return others.mult(shares).minus(wanted).normF() <= NEGLIGIBLE * wanted.normF()
        ? read(shares, pose)
        : Optional.empty();
  }

  /** Df·g − Af at a random state and input, with a column for each generator. */
  private SimpleMatrix sample() {
    double[] x = random.doubles(size, 0.1, 0.9).toArray();
    double[] f = rates.at(0, x, random.doubles(model.inputs().size(), 0.1, 0.9).toArray());
    SimpleMatrix defect = new SimpleMatrix(size, generators.size());
    for (int column = 0; column < generators.size(); column++) {
      int i = generators.get(column)[0];
      int j = generators.get(column)[1];
      for (int row = 0; row < size; row++) {
        double byI = f[size * (i + 1) + row];
        double byJ = f[size * (j + 1) + row];
        double turnedRate = row == i ? -f[j] : row == j ? f[i] : 0;
        defect.set(row, column, i == j ? byI : byJ * x[i] - byI * x[j] - turnedRate);
      }
    }
    return defect;
  }

  /** Empty unless each state plays one part, and the given attitude is among those that turn. */
  private Optional<WorldStates> read(SimpleMatrix shares, WorldStates pose) {
    List<WorldStates.Angle> angles = new ArrayList<>();
    List<WorldStates.Vector> vectors = new ArrayList<>();
    List<Integer> turning = new ArrayList<>();
    for (int column = 1; column < generators.size(); column++) {
      int[] pair = generators.get(column);
      double share = Math.rint(shares.get(column - 1) * 1e4) / 1e4;
      if (share != 0 && pair[0] == pair[1]) {
        angles.add(new WorldStates.Angle(pair[0], share));
        turning.add(pair[0]);
      } else if (share != 0) {
        vectors.add(new WorldStates.Vector(pair[0], pair[1], share));
        turning.addAll(List.of(pair[0], pair[1]));
      }
    }
    if (turning.stream().distinct().count() < turning.size()
        || !turning.containsAll(pose.attitude())) {
      return Optional.empty();
    }
    // A lone angle in radians is the heading, whatever it is called. One in other units is not.
    List<Integer> radians =
        angles.stream()
            .filter(each -> each.perRadian() == 1)
            .map(WorldStates.Angle::index)
            .toList();
    List<Integer> attitude =
        pose.attitude().size() == 4
                || (!pose.attitude().isEmpty() && radians.containsAll(pose.attitude()))
            ? pose.attitude()
            : radians.size() == 1 && pose.attitude().isEmpty() ? radians : List.of();
    return Optional.of(new WorldStates(pose.position(), attitude, angles, vectors));
  }
}
