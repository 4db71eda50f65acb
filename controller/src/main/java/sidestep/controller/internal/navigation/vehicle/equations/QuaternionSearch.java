package sidestep.controller.internal.navigation.vehicle.equations;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;

/** Recognises a quaternion among a user's states: four in a row whose length the dynamics keep. */
public final class QuaternionSearch {
  private static final int PROBES = 4;
  private static final double ROUNDING = 1e-10;

  private QuaternionSearch() {}

  /** The four states, or none. */
  public static List<Expr> find(Model model) {
    Formula rates = Formula.compile(model.states(), model.inputs(), model.rates()).get();
    Random random = new Random(0);
    // qᵢq̇ᵢ for each state, at a few arbitrary points.
    double[][] growth = new double[PROBES][];
    for (int probe = 0; probe < PROBES; probe++) {
      double[] x = random.doubles(model.states().size(), 0.2, 1).toArray();
      double[] rate = rates.at(0, x, random.doubles(model.inputs().size(), 0.2, 1).toArray());
      growth[probe] = IntStream.range(0, x.length).mapToDouble(i -> x[i] * rate[i]).toArray();
    }
    for (int first = 0; first + 4 <= model.states().size(); first++) {
      int start = first;
      // If a part keeps its length too, these are two circles or a sphere and a constant.
      if (keepsLength(growth, start, 0b1111)
          && IntStream.range(1, 0b1111).noneMatch(part -> keepsLength(growth, start, part))) {
        return model.states().subList(first, first + 4);
      }
    }
    return List.of();
  }

  private static boolean keepsLength(double[][] growth, int first, int mask) {
    return Arrays.stream(growth)
        .map(
            probe ->
                IntStream.range(0, 4)
                    .filter(i -> (mask >> i & 1) != 0)
                    .mapToDouble(i -> probe[first + i])
                    .toArray())
        .allMatch(
            terms ->
                Math.abs(Arrays.stream(terms).sum())
                    <= ROUNDING * Arrays.stream(terms).map(Math::abs).sum());
  }
}
