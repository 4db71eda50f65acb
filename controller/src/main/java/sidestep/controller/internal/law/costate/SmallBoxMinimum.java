package sidestep.controller.internal.law.costate;

/**
 * The search of {@link BoxMinimum}, written out for the two to four inputs that most robots have.
 * Loops of so few turns spend most of their time starting and ending. The coordinates are a, b, c
 * and d, and a smaller problem lacks the first of them.
 */
final class SmallBoxMinimum {
  static final int FEWEST = 2;
  static final int MOST = 4;

  // What a coordinate may be at the minimum, as bits in the order that they are tried.
  private static final int UNMOVED = 1;
  private static final int LOWER = 2;
  private static final int UPPER = 4;
  private static final int FREE = 8;

  /** The slopes, and the upper triangle of the curvature. */
  private static final class Quadratic {
    double a;
    double b;
    double c;
    double d;
    double aa;
    double ab;
    double ac;
    double ad;
    double bb;
    double bc;
    double bd;
    double cc;
    double cd;
    double dd;
  }

  /** One coordinate's bounds, and its place on the face that is being tried. */
  private static final class Coordinate {
    double lower;
    double upper;
    boolean free;
    double at;
    double best;

    /** One over the pivot while it is free, and else 0. */
    double inverse;

    /** What it adds to the value. */
    double gain;

    void bound(double[] lowers, double[] uppers, int i) {
      lower = lowers[i];
      upper = uppers[i];
      best = 0;
    }

    double least(double coupling) {
      return Math.min(coupling * lower, coupling * upper);
    }

    double most(double coupling) {
      return Math.max(coupling * lower, coupling * upper);
    }

    /** Its gradient is the pivot times itself, plus something between low and high. */
    int choices(double pivot, double low, double high) {
      if (upper == Double.POSITIVE_INFINITY) {
        return FREE;
      }
      if (pivot == 0 && low == 0 && high == 0) {
        return UNMOVED;
      }
      return (high + pivot * lower >= 0 ? LOWER : 0)
          | (low + pivot * upper <= 0 ? UPPER : 0)
          | (pivot > 0 && low + pivot * lower <= 0 && high + pivot * upper >= 0 ? FREE : 0);
    }

    /** Takes the first of the choices, and returns the rest. */
    int choose(int choices, double slope, double pivot) {
      free = choices == FREE;
      if (free) {
        inverse = 1 / pivot;
        at = -slope * inverse;
        gain = at * slope / 2;
      } else {
        inverse = 0;
        at = (choices & LOWER) != 0 ? lower : choices == UNMOVED ? 0 : upper;
        gain = at * (slope + at * pivot / 2);
      }
      return choices & (choices - 1);
    }

    /** Moves it to where its gradient is zero, and says whether that is outside the box. */
    boolean escapes(double slope, double pivot) {
      double wanted = -slope / pivot;
      at = clamp(wanted);
      return Math.abs(at - wanted) > BoxMinimum.ROUNDING * (upper - lower);
    }

    double clamp(double wanted) {
      return wanted < lower ? lower : wanted > upper ? upper : wanted;
    }
  }

  private final int size;
  private final Coordinate a = new Coordinate();
  private final Coordinate b = new Coordinate();
  private final Coordinate c = new Coordinate();
  private final Coordinate d = new Coordinate();

  // The quadratic as given, and as it is from b and from c on, with earlier coordinates eliminated.
  private final Quadratic given = new Quadratic();
  private final Quadratic fromB;
  private final Quadratic fromC;
  private double least;

  SmallBoxMinimum(int size) {
    this.size = size;
    fromB = size > 3 ? new Quadratic() : given;
    fromC = size > 2 ? new Quadratic() : given;
  }

  /** As {@link BoxMinimum#solve}. */
  double solve(
      double[] curvature, double[] slope, double[] lower, double[] upper, double[] minimiser) {
    read(curvature, slope, lower, upper);
    least = 0;
    if (size == 4) {
      searchA();
      minimiser[0] = a.best;
      minimiser[1] = b.best;
    } else if (size == 3) {
      searchB(0);
      minimiser[0] = b.best;
    } else {
      searchC(0);
    }
    minimiser[size - 2] = c.best;
    minimiser[size - 1] = d.best;
    return least;
  }

  private void read(double[] curvature, double[] slope, double[] lower, double[] upper) {
    Quadratic q = given;
    int n = size;
    int last = n * n - 1;
    d.bound(lower, upper, n - 1);
    q.d = slope[n - 1];
    q.dd = curvature[last];
    c.bound(lower, upper, n - 2);
    q.c = slope[n - 2];
    q.cc = curvature[last - n - 1];
    q.cd = curvature[last - n];
    if (n > 2) {
      b.bound(lower, upper, n - 3);
      q.b = slope[n - 3];
      q.bb = curvature[last - 2 * n - 2];
      q.bc = curvature[last - 2 * n - 1];
      q.bd = curvature[last - 2 * n];
    }
    if (n > 3) {
      a.bound(lower, upper, 0);
      q.a = slope[0];
      q.aa = curvature[0];
      q.ab = curvature[1];
      q.ac = curvature[2];
      q.ad = curvature[3];
    }
  }

  private void searchA() {
    Quadratic q = given;
    double low = q.a + b.least(q.ab) + c.least(q.ac) + d.least(q.ad);
    double high = q.a + b.most(q.ab) + c.most(q.ac) + d.most(q.ad);
    for (int choices = a.choices(q.aa, low, high); choices != 0; ) {
      choices = a.choose(choices, q.a, q.aa);
      fromB.b = q.b + q.ab * a.at;
      fromB.c = q.c + q.ac * a.at;
      fromB.d = q.d + q.ad * a.at;
      fromB.bb = q.bb - q.ab * a.inverse * q.ab;
      fromB.bc = q.bc - q.ab * a.inverse * q.ac;
      fromB.bd = q.bd - q.ab * a.inverse * q.ad;
      fromB.cc = q.cc - q.ac * a.inverse * q.ac;
      fromB.cd = q.cd - q.ac * a.inverse * q.ad;
      fromB.dd = q.dd - q.ad * a.inverse * q.ad;
      searchB(a.gain);
    }
  }

  private void searchB(double value) {
    Quadratic q = fromB;
    double low = q.b + c.least(q.bc) + d.least(q.bd);
    double high = q.b + c.most(q.bc) + d.most(q.bd);
    for (int choices = b.choices(q.bb, low, high); choices != 0; ) {
      choices = b.choose(choices, q.b, q.bb);
      fromC.c = q.c + q.bc * b.at;
      fromC.d = q.d + q.bd * b.at;
      fromC.cc = q.cc - q.bc * b.inverse * q.bc;
      fromC.cd = q.cd - q.bc * b.inverse * q.bd;
      fromC.dd = q.dd - q.bd * b.inverse * q.bd;
      searchC(value + b.gain);
    }
  }

  private void searchC(double value) {
    Quadratic q = fromC;
    int choices = c.choices(q.cc, q.c + d.least(q.cd), q.c + d.most(q.cd));
    while (choices != 0) {
      choices = c.choose(choices, q.c, q.cc);
      searchD(value + c.gain, q.d + q.cd * c.at, q.dd - q.cd * c.inverse * q.cd);
    }
  }

  private void searchD(double value, double slope, double pivot) {
    if (pivot > 0) {
      tryD(d.clamp(-slope / pivot), value, slope, pivot);
    } else if (pivot == 0 && slope == 0) {
      tryD(0, value, slope, pivot);
    } else {
      tryD(d.lower, value, slope, pivot);
      tryD(d.upper, value, slope, pivot);
    }
  }

  private void tryD(double at, double value, double slope, double pivot) {
    if (value + at * (slope + at * pivot / 2) < least) {
      d.at = at;
      tryFace();
    }
  }

  private void tryFace() {
    Quadratic q = given;
    if ((c.free && c.escapes(fromC.c + fromC.cd * d.at, fromC.cc))
        || (b.free && b.escapes(fromB.b + fromB.bc * c.at + fromB.bd * d.at, fromB.bb))
        || (a.free && a.escapes(q.a + q.ab * b.at + q.ac * c.at + q.ad * d.at, q.aa))) {
      return;
    }
    double value =
        (q.a + q.aa * a.at / 2 + q.ab * b.at + q.ac * c.at + q.ad * d.at) * a.at
            + (q.b + q.bb * b.at / 2 + q.bc * c.at + q.bd * d.at) * b.at
            + (q.c + q.cc * c.at / 2 + q.cd * d.at) * c.at
            + (q.d + q.dd * d.at / 2) * d.at;
    if (value < least) {
      least = value;
      a.best = a.at;
      b.best = b.at;
      c.best = c.at;
      d.best = d.at;
    }
  }
}
