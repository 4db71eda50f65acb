package sidestep.controller.internal.law.costate;

/**
 * Adds multiples of rows to a row, four at a time. On rows as short as a robot's state, a loop for
 * each would spend most of its time starting and ending. Allocates nothing.
 */
final class RowSum {
  private final double[] factors = new double[4];
  private final double[][] rows = new double[4][];
  private final int length;
  private double[] sum = {};
  private int waiting;

  /** Only the first {@code length} entries of each row count. */
  RowSum(int length) {
    this.length = length;
  }

  /** Finishes the last sum, and begins to add to another. */
  void into(double[] next) {
    finish();
    sum = next;
  }

  /** The row must not change until the sum is finished. */
  void add(double factor, double[] row) {
    if (factor != 0) {
      factors[waiting] = factor;
      rows[waiting++] = row;
      if (waiting == rows.length) {
        finish();
      }
    }
  }

  void finish() {
    if (waiting == 0) {
      return;
    }
    double a = factors[0];
    double b = waiting > 1 ? factors[1] : 0;
    double c = waiting > 2 ? factors[2] : 0;
    double d = waiting > 3 ? factors[3] : 0;
    double[] first = rows[0];
    double[] second = rows[waiting > 1 ? 1 : 0];
    double[] third = rows[waiting > 2 ? 2 : 0];
    double[] fourth = rows[waiting > 3 ? 3 : 0];
    double[] to = sum;
    for (int i = 0; i < length; i++) {
      to[i] += a * first[i] + b * second[i] + (c * third[i] + d * fourth[i]);
    }
    waiting = 0;
  }
}
