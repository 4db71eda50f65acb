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

  void copy(Ldlt other) {
    for (int j = 0; j < size; j++) {
      System.arraycopy(other.factor[j], 0, factor[j], 0, size);
    }
  }

  /** Replaces a vector b by −H⁻¹b. */
  public void newtonStep(double[] vector) {
    for (int j = 0; j < size; j++) {
      double[] row = factor[j];
      double sum = vector[j];
      for (int earlier = 0; earlier < j; earlier++) {
        sum -= row[earlier] * vector[earlier];
      }
      vector[j] = sum;
    }
    for (int j = size - 1; j >= 0; j--) {
      double[] row = factor[j];
      double sum = vector[j];
      for (int later = j + 1; later < size; later++) {
        sum += row[later] * vector[later];
      }
      vector[j] = -sum * row[j];
    }
  }
}
