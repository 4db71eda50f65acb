package sidestep.controller.internal.perception.scan;

import java.util.List;
import java.util.function.IntPredicate;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A scan with its smear undone: each beam as a ray in the robot's axes at the scan's end. It is a
 * workspace for one thread, which grows to the largest scan and then allocates nothing.
 */
public final class Beams {
  /** Says whether a point in the robot's axes is part of the robot. */
  public interface Body {
    Body NONE = (x, y) -> false;

    boolean contains(double x, double y);
  }

  /** Some lidars give no return from a thing this near. */
  public static final double TOO_NEAR_METERS = 0.2;

  private static final int ORIGIN_X = 0;
  private static final int ORIGIN_Y = 1;
  private static final int COS = 2;
  private static final int SIN = 3;
  private static final int RANGE = 4;
  private static final int BEARING = 5;
  private static final int SHARE = 6;
  private static final int PARTS = 7;

  private final Body body;
  private final double halfView;
  private double[] values = {};
  private int count;
  private double step;

  /** Beams that end on the body, or lie outside the field of view, are left out. */
  public Beams(Body body, double fieldOfView) {
    this.body = body;
    halfView = fieldOfView / 2;
  }

  /** Takes a scan in place of the last, keeping the order of its beams. */
  public Beams of(Scan scan) {
    int all = scan.ranges().length;
    values = values.length < PARTS * all ? new double[PARTS * all] : values;
    List<Transform> poses = scan.lidarPoses();
    Transform last = poses.get(poses.size() - 1);
    count = 0;
    step = 2 * Math.PI / Math.max(1, all);
    for (int i = 0; i < all; i++) {
      double bearing = scan.bearings()[i];
      double range = scan.ranges()[i];
      if (Math.abs(bearing) > halfView
          || (range > 0
              && body.contains(
                  last.x() + range * Elementary.cos(bearing),
                  last.y() + range * Elementary.sin(bearing)))) {
        continue;
      }
      double place = (poses.size() - 1.0) * i / Math.max(1, all - 1);
      Transform from = poses.get((int) place);
      Transform to = poses.get(Math.min(poses.size() - 1, (int) place + 1));
      double share = place - (int) place;
      double direction = bearing + from.heading() + share * (to.heading() - from.heading());
      int at = PARTS * count++;
      values[at + ORIGIN_X] = from.x() + share * (to.x() - from.x());
      values[at + ORIGIN_Y] = from.y() + share * (to.y() - from.y());
      values[at + COS] = Elementary.cos(direction);
      values[at + SIN] = Elementary.sin(direction);
      values[at + RANGE] = range;
      values[at + BEARING] = bearing;
      values[at + SHARE] = (i + 1.0) / all;
    }
    return this;
  }

  /** Leaves out some of the beams that it has. */
  public void drop(IntPredicate unwanted) {
    int kept = 0;
    for (int beam = 0; beam < count; beam++) {
      if (!unwanted.test(beam)) {
        System.arraycopy(values, PARTS * beam, values, PARTS * kept++, PARTS);
      }
    }
    count = kept;
  }

  public Body body() {
    return body;
  }

  public int count() {
    return count;
  }

  /** Whether the beam came back. One that did not says little: the surface may have been dark. */
  public boolean hit(int beam) {
    return range(beam) > 0;
  }

  public double range(int beam) {
    return values[PARTS * beam + RANGE];
  }

  /** As it was measured, from the heading that the robot had then. */
  public double bearing(int beam) {
    return values[PARTS * beam + BEARING];
  }

  /** How far through the turn it was measured, from 0 to 1. */
  public double share(int beam) {
    return values[PARTS * beam + SHARE];
  }

  /** The angle from one beam to the next, for a scan of a whole turn. */
  public double step() {
    return step;
  }

  /** Of the point at a distance along a beam. */
  public double x(int beam, double distance) {
    return values[PARTS * beam + ORIGIN_X] + distance * values[PARTS * beam + COS];
  }

  public double y(int beam, double distance) {
    return values[PARTS * beam + ORIGIN_Y] + distance * values[PARTS * beam + SIN];
  }

  /** Of the beam's end. */
  public double x(int beam) {
    return x(beam, range(beam));
  }

  public double y(int beam) {
    return y(beam, range(beam));
  }
}
