package sidestep.controller.internal.law.costate;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;

/**
 * A compiled matrix of expressions, of which only the entries that are not always zero are worked
 * out. One thread; allocates nothing once built.
 */
final class SparseMatrix {
  /** The place of each entry. */
  final int[] row;

  final int[] column;
  private final Formula formula;

  private SparseMatrix(int[] row, int[] column, Formula formula) {
    this.row = row;
    this.column = column;
    this.formula = formula;
  }

  /** Compiles once. {@code more} are values to give after the entries. */
  static Function<double[], SparseMatrix> compile(
      List<Expr> states, List<Expr> inputs, List<List<Expr>> rows, List<Expr> more) {
    int width = rows.get(0).size();
    List<Expr> all = rows.stream().flatMap(List::stream).toList();
    int[] places = IntStream.range(0, all.size()).filter(i -> !all.get(i).is(0)).toArray();
    List<Expr> outputs = Vectors.concat(Arrays.stream(places).mapToObj(all::get).toList(), more);
    Supplier<Formula> code = Formula.compile(states, inputs, outputs);
    return parameters ->
        new SparseMatrix(
            Arrays.stream(places).map(i -> i / width).toArray(),
            Arrays.stream(places).map(i -> i % width).toArray(),
            code.get().reading(parameters));
  }

  int entries() {
    return row.length;
  }

  /** The entries and then the other values, in a buffer that the next call overwrites. */
  double[] at(double seconds, double[] state, double[] input) {
    return formula.at(seconds, state, input);
  }
}
