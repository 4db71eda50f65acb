package sidestep.controller.internal.law.costate;

/**
 * Solves H·x = −b on the free coordinates by H = LDLᵀ, with x = 0 on the others. Allocates nothing
 * once built.
 */
public final class Ldlt {
  private final int size;

  /** L below the diagonal, 1/D on it, and DLᵀ above it. */
  private final double[][] factor;

  public Ldlt(int size) {
    this.size = size;
    factor = new double[size][size];
  }

  /**
   * Takes H by rows, and says whether it is positive definite on the free coordinates. One that is
   * not free, or whose pivot is not positive, gets 1/D = 0, and with it a column of zeros in L.
   */
  public boolean factorise(double[] matrix, boolean[] free) {
    for (int j = 0; j < size; j++) {
      System.arraycopy(matrix, j * size, factor[j], 0, size);
    }
    boolean definite = true;
    for (int j = 0; j < size; j++) {
      double[] pivotRow = factor[j];
      definite &= !free[j] || pivotRow[j] > 0;
      pivotRow[j] = free[j] && pivotRow[j] > 0 ? 1 / pivotRow[j] : 0;
      for (int later = j + 1; later < size; later++) {
        double[] row = factor[later];
        row[j] = pivotRow[later] * pivotRow[j];
        for (int column = later; column < size; column++) {
          row[column] -= row[j] * pivotRow[column];
        }
      }
    }
    return definite;
  }

  /** Replaces a vector b by −H⁻¹b. */
  void newtonStep(double[] vector) {
    for (int j = 0; j < size; j++) {
      for (int earlier = 0; earlier < j; earlier++) {
        vector[j] -= factor[j][earlier] * vector[earlier];
      }
    }
    for (int j = size - 1; j >= 0; j--) {
      for (int later = j + 1; later < size; later++) {
        vector[j] += factor[j][later] * vector[later];
      }
      vector[j] *= -factor[j][j];
    }
  }

  /**
   * Replaces a matrix B by −H⁻¹B, a whole row at a time. The sum must be for rows as long as B's.
   */
  public void newtonStep(double[][] rows, RowSum sum) {
    for (int j = 0; j < size; j++) {
      sum.into(rows[j]);
      for (int earlier = 0; earlier < j; earlier++) {
        sum.add(-factor[j][earlier], rows[earlier]);
      }
    }
    for (int j = size - 1; j >= 0; j--) {
      sum.into(rows[j]);
      for (int i = 0; i < rows[j].length; i++) {
        rows[j][i] *= -factor[j][j];
      }
      for (int later = j + 1; later < size; later++) {
        sum.add(-factor[later][j], rows[later]);
      }
    }
    sum.finish();
  }
}
