package sidestep.controller.internal.law.bracket;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Quaternions;

/**
 * Which ways a system can move from a state: at once, along the inputs' fields hᵢ, or by a
 * manoeuvre, along the first Lie brackets [hᵢ, hⱼ] and [g, hᵢ].
 *
 * @param axes the states, with a quaternion as three turns about the body's axes
 * @param direct orthonormal directions that the inputs span
 * @param manoeuvre those that the brackets add
 * @param missing those that are left
 */
public record BracketSpan(
    List<String> axes,
    List<SimpleMatrix> direct,
    List<SimpleMatrix> manoeuvre,
    List<SimpleMatrix> missing) {
  private static final double ROUNDING = 1e-12;
  private static final double INDEPENDENT = 1e-8;

  /** A vector field and its Jacobian at the state. */
  private record Field(SimpleMatrix value, SimpleMatrix jacobian) {}

  public static BracketSpan at(Model model, PoseStates pose, double[] state) {
    Calculus calculus = new Calculus();
    List<Field> fields = new ArrayList<>();
    model
        .inputs()
        .forEach(u -> fields.add(field(calculus.column(model.rates(), u), model, calculus, state)));
    List<SimpleMatrix> inputs = fields.stream().map(Field::value).toList();
    fields.add(field(model.drift(), model, calculus, state));

    List<SimpleMatrix> brackets = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      for (int j = 0; j < i; j++) {
        bracket(fields.get(i), fields.get(j)).ifPresent(brackets::add);
      }
    }
    List<String> axes = new ArrayList<>(model.stateNames());
    SimpleMatrix toAxes = SimpleMatrix.identity(state.length);
    if (pose.hasQuaternion()) {
      int first = model.states().indexOf(pose.attitude().get(0));
      axes.subList(first, first + 4).clear();
      axes.addAll(first, List.of("roll", "pitch", "yaw"));
      toAxes = withTurns(first, state);
    }
    double largest = inputs.stream().mapToDouble(SimpleMatrix::normF).max().orElse(0);
    List<SimpleMatrix> direct =
        extend(
            List.of(),
            inputs.stream().filter(h -> h.normF() > ROUNDING * largest).map(toAxes::mult).toList());
    List<SimpleMatrix> reached = extend(direct, brackets.stream().map(toAxes::mult).toList());
    SimpleMatrix identity = SimpleMatrix.identity(axes.size());
    List<SimpleMatrix> all =
        extend(reached, IntStream.range(0, axes.size()).mapToObj(identity::getColumn).toList());
    return new BracketSpan(
        List.copyOf(axes),
        aligned(direct),
        aligned(reached.subList(direct.size(), reached.size())),
        aligned(all.subList(reached.size(), all.size())));
  }

  public int rank() {
    return direct.size() + manoeuvre.size();
  }

  private static Field field(List<Expr> field, Model model, Calculus calculus, double[] state) {
    int n = state.length;
    List<Expr> jacobian =
        field.stream().flatMap(entry -> calculus.gradient(entry, model.states()).stream()).toList();
    double[] values =
        Formula.compile(model.states(), List.of(), Vectors.concat(field, jacobian))
            .get()
            .at(0, state);
    return new Field(
        new SimpleMatrix(Arrays.copyOf(values, n)),
        new SimpleMatrix(n, n, true, Arrays.copyOfRange(values, n, values.length)));
  }

  /** [a, b] = Db·a − Da·b, unless it is only what rounding left of a cancellation. */
  private static Optional<SimpleMatrix> bracket(Field a, Field b) {
    SimpleMatrix bracket = b.jacobian().mult(a.value()).minus(a.jacobian().mult(b.value()));
    double scale =
        b.jacobian().normF() * a.value().normF() + a.jacobian().normF() * b.value().normF();
    return bracket.normF() > ROUNDING * scale ? Optional.of(bracket) : Optional.empty();
  }

  /** The map from state rates to axis rates, in which ω = 2·q* ⊗ q̇. */
  private static SimpleMatrix withTurns(int first, double[] state) {
    int n = state.length;
    SimpleMatrix map = new SimpleMatrix(n - 1, n);
    IntStream.range(0, n)
        .filter(i -> i < first || i >= first + 4)
        .forEach(i -> map.set(i < first ? i : i - 1, i, 1));
    List<Expr> inverse =
        Quaternions.conjugate(Vectors.constants(Arrays.copyOfRange(state, first, first + 4)));
    for (int part = 0; part < 4; part++) {
      double[] unit = new double[4];
      unit[part] = 2;
      List<Expr> turn = Quaternions.product(inverse, Vectors.constants(unit));
      for (int axis = 0; axis < 3; axis++) {
        map.set(first + axis, first + part, turn.get(1 + axis).value());
      }
    }
    return map;
  }

  /** Adds to an orthonormal basis by Gram–Schmidt, taking the most independent vector first. */
  private static List<SimpleMatrix> extend(List<SimpleMatrix> basis, List<SimpleMatrix> vectors) {
    List<SimpleMatrix> grown = new ArrayList<>(basis);
    List<SimpleMatrix> rest =
        vectors.stream()
            .filter(v -> v.normF() > 0)
            .map(v -> without(basis, v.divide(v.normF())))
            .toList();
    while (true) {
      SimpleMatrix best =
          rest.stream().reduce((a, b) -> b.normF() > a.normF() + ROUNDING ? b : a).orElse(null);
      if (best == null || !(best.normF() > INDEPENDENT)) {
        return grown;
      }
      grown.add(best.divide(best.normF()));
      rest = rest.stream().map(v -> without(grown, v)).toList();
    }
  }

  private static SimpleMatrix without(List<SimpleMatrix> basis, SimpleMatrix vector) {
    SimpleMatrix left = vector;
    for (SimpleMatrix unit : basis) {
      left = left.minus(unit.scale(unit.dot(left)));
    }
    return left;
  }

  /** Another basis of the same space, as near to the axes as can be, for people to read. */
  private static List<SimpleMatrix> aligned(List<SimpleMatrix> basis) {
    if (basis.isEmpty()) {
      return basis;
    }
    SimpleMatrix identity = SimpleMatrix.identity(basis.get(0).getNumRows());
    List<SimpleMatrix> shadows =
        IntStream.range(0, identity.getNumCols())
            .mapToObj(identity::getColumn)
            .map(axis -> axis.minus(without(basis, axis)))
            .toList();
    List<SimpleMatrix> chosen = new ArrayList<>();
    while (chosen.size() < basis.size()) {
      SimpleMatrix best =
          shadows.stream()
              .map(v -> without(chosen, v))
              .reduce((a, b) -> b.normF() > a.normF() + INDEPENDENT ? b : a)
              .orElseThrow();
      chosen.add(best.divide(best.normF()));
    }
    return chosen;
  }
}
