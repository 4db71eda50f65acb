package sidestep.controller.internal.navigation.path;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.search.Move;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.vehicle.Handling;

/**
 * The quickest way for a robot at rest to turn toward a point and drive off. Its outer wheel speeds
 * up all along. Its inner wheel backs for a time, and then catches up. The robot is moving before
 * it has finished turning, and so it swings out from the line, the more the faster it is let go.
 */
final class Launch {
  /** The share of its acceleration with which the inner wheel catches up. */
  private static final double CATCHING_UP = 0.88;

  private static final int BISECTIONS = 40;
  private static final int STEPS_PER_RAMP = 12;

  private Launch() {}

  /** The poses after the start, with an outer wheel that goes no faster than {@code speed}. */
  static List<Pose> toward(Pose start, Pose target, double speed, Handling handling) {
    double line = start.bearing(target);
    double off = Elementary.wrap(line - start.heading());
    double side = Math.copySign(1, off);
    double spin = 2 * handling.lever() * (Math.abs(off) + 1);
    double enough = spin / speed + speed / handling.acceleration();
    double backing = 0;
    for (int i = 1; i <= BISECTIONS; i++) {
      double longer = backing + Math.scalb(enough, -i);
      List<Pose> poses = poses(start, side, longer, speed, handling);
      Pose end = poses.get(poses.size() - 1);
      double needed = off + Elementary.wrap(end.bearing(target) - line);
      backing = side * (end.heading() - start.heading()) < side * needed ? longer : backing;
    }
    return poses(start, side, backing, speed, handling);
  }

  private static List<Pose> poses(
      Pose start, double side, double backing, double speed, Handling handling) {
    double acceleration = handling.acceleration();
    List<Pose> poses = new ArrayList<>();
    Pose pose = start;
    double outer = 0;
    double inner = 0;
    double backingLeft = backing;
    while (inner < speed) {
      double apart = outer - inner + speed / STEPS_PER_RAMP;
      double step =
          Math.min(
              2 * handling.lever() * Knot.MOST_TURN / apart, speed / acceleration / STEPS_PER_RAMP);
      double share = Math.max(0, inner) / handling.speed();
      double push = CATCHING_UP * acceleration * (1 - share * share * share);
      step =
          Math.min(
              step, backingLeft > 0 ? backingLeft : (speed - inner) / push * (1 + 1e-9) + 1e-12);
      double nextOuter = Math.min(speed, outer + acceleration * step);
      double nextInner = backingLeft > 0 ? -nextOuter : inner + push * step;
      double meanOuter = (outer + nextOuter) / 2 * step;
      double meanInner = (inner + nextInner) / 2 * step;
      pose =
          new Move(
                  (meanOuter + meanInner) / 2,
                  0,
                  side * (meanOuter - meanInner) / (2 * handling.lever()))
              .from(pose);
      // The steps at the end of each phase may be too short to make a knot of.
      if (!poses.isEmpty()
          && meanOuter < speed * speed / acceleration / (4 * STEPS_PER_RAMP * STEPS_PER_RAMP)
          && step < handling.lever() * Knot.MOST_TURN / apart) {
        poses.remove(poses.size() - 1);
      }
      poses.add(pose);
      outer = nextOuter;
      inner = nextInner;
      backingLeft -= step;
    }
    return poses;
  }
}
