package sidestep.controller.internal.law.needle;

/** Eigenvalues and vectors of a small symmetric matrix, by Jacobi's rotations. EJML's allocates. */
public final class SymmetricEigen {
  private static final int MAX_SWEEPS = 30;
  private static final double NEGLIGIBLE = 1e-15;

  private final int size;
  private final double[] matrix;
  private final double[] vectors;

  public SymmetricEigen(int size) {
    this.size = size;
    matrix = new double[size * size];
    vectors = new double[size * size];
  }

  public void decompose(double[] symmetric) {
    for (int i = 0; i < matrix.length; i++) {
      matrix[i] = symmetric[i];
      vectors[i] = i / size == i % size ? 1 : 0;
    }
    boolean rotated = true;
    for (int sweep = 0; rotated && sweep < MAX_SWEEPS; sweep++) {
      rotated = false;
      for (int p = 0; p < size; p++) {
        for (int q = p + 1; q < size; q++) {
          rotated |= annul(p, q);
        }
      }
    }
  }

  public double value(int e) {
    return matrix[e * size + e];
  }

  public double vector(int e, int component) {
    return vectors[e * size + component];
  }

  /** Rotates in the plane of p and q so that their coupling is zero, unless it already is. */
  private boolean annul(int p, int q) {
    double coupling = matrix[p * size + q];
    if (!(Math.abs(coupling) > NEGLIGIBLE * Math.sqrt(Math.abs(value(p) * value(q))))) {
      return false;
    }
    // cot 2φ = (a_qq − a_pp)/2a_pq, and the smaller root for tan φ is the stable one.
    double cot = (value(q) - value(p)) / (2 * coupling);
    double tan = Math.copySign(1, cot) / (Math.abs(cot) + Math.sqrt(1 + cot * cot));
    double cos = 1 / Math.sqrt(1 + tan * tan);
    rotate(matrix, p, q, size, cos, tan * cos);
    rotate(matrix, p * size, q * size, 1, cos, tan * cos);
    rotate(vectors, p * size, q * size, 1, cos, tan * cos);
    matrix[p * size + q] = 0;
    matrix[q * size + p] = 0;
    return true;
  }

  private void rotate(double[] array, int first, int second, int stride, double cos, double sin) {
    for (int offset = 0; offset < size * stride; offset += stride) {
      double a = array[first + offset];
      double b = array[second + offset];
      array[first + offset] = cos * a - sin * b;
      array[second + offset] = sin * a + cos * b;
    }
  }
}
