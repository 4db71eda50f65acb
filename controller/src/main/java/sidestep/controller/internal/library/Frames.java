package sidestep.controller.internal.library;

import sidestep.controller.internal.law.expression.Elementary;

/** Geometry of poses that are arrays of x, y and heading. Allocates nothing. */
final class Frames {
  static final int HEADING = 2;

  private Frames() {}

  /** Writes the pose that stands to {@code to} as a given one stands to {@code from}. */
  static void carry(double[] pose, double[] from, double[] to, double[] carried) {
    double turn = to[HEADING] - from[HEADING];
    double cos = Elementary.cos(turn);
    double sin = Elementary.sin(turn);
    double dx = pose[0] - from[0];
    double dy = pose[1] - from[1];
    carried[0] = to[0] + cos * dx - sin * dy;
    carried[1] = to[1] + sin * dx + cos * dy;
    carried[HEADING] = pose[HEADING] + turn;
  }

  static double distance(double[] a, double[] b) {
    return Math.sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]));
  }

  /** The shortest turn between two headings, as a magnitude. */
  static double angle(double[] a, double[] b) {
    return Math.abs(Elementary.wrap(a[HEADING] - b[HEADING]));
  }

  /** Gives a pose new values. Its heading takes the shortest turn, and so never jumps at ±π. */
  static void move(double[] pose, double x, double y, double heading) {
    pose[0] = x;
    pose[1] = y;
    pose[HEADING] += Elementary.wrap(heading - pose[HEADING]);
  }

  static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
  }
}
