package sidestep.controller.internal.perception.matching;

/** The line through some points that leaves the least squared distances. A workspace. */
final class LineFit {
  double x;
  double y;

  // The unit normal points to the left of the way from the first point to the last.
  double normalX;
  double normalY;

  /** The mean squared distance of the points from the line. */
  double variance;

  /** Fits the points from {@code first} to {@code last}, whose indices wrap at {@code count}. */
  void fit(double[] xs, double[] ys, int count, int first, int last) {
    int start = Math.floorMod(first, count);
    double sumX = 0;
    double sumY = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;
    double dx = 0;
    double dy = 0;
    int points = last - first + 1;
    for (int i = 0, at = start; i < points; i++, at = at + 1 == count ? 0 : at + 1) {
      dx = xs[at] - xs[start];
      dy = ys[at] - ys[start];
      sumX += dx;
      sumY += dy;
      xx += dx * dx;
      xy += dx * dy;
      yy += dy * dy;
    }
    x = xs[start] + sumX / points;
    y = ys[start] + sumY / points;
    xx = (xx - sumX * sumX / points) / points;
    xy = (xy - sumX * sumY / points) / points;
    yy = (yy - sumY * sumY / points) / points;

    // The line runs along the covariance's larger eigenvector, and the variance is the smaller
    // value.
    double half = (xx - yy) / 2;
    double root = Math.sqrt(half * half + xy * xy);
    double alongX = half >= 0 ? half + root : xy;
    double alongY = half >= 0 ? xy : root - half;
    alongX = root == 0 ? 1 : alongX;
    double length =
        Math.copySign(Math.sqrt(alongX * alongX + alongY * alongY), alongX * dx + alongY * dy);
    normalX = -alongY / length;
    normalY = alongX / length;
    variance = Math.max(0, (xx + yy) / 2 - root);
  }
}
