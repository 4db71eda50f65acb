package sidestep.controller.internal.perception.costmap;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Mover;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Chooses the side on which to pass each mover that is near a wall, and closes the other. A
 * gradient knows only which side is nearer, and would lead the robot in between a walker and a
 * wall. Where the two are alike, it would change sides with the noise in the track. One thread.
 */
final class NarrowGaps {
  /**
   * Beyond its own width, a robot wants the margins that its cost keeps to a mover and to a wall.
   */
  private static final double SPARE_METERS = 0.3;

  /** The share of the room to spare that is the mover's margin. The rest is the wall's. */
  private static final double MOVERS_SHARE = 2.0 / 3;

  /** Further ahead than this, a track's course is too unsure to tell one gap from the other. */
  private static final double LATEST_SECONDS = 1;

  /** Room that the robot needs and lacks counts this many times more than room that it has. */
  private static final double LACKING = 5;

  /** Changing sides takes a turn and a turn back, which is as bad as having this much less room. */
  private static final double CHANGE_METERS = 0.5;

  /** A scan's weight in the mean over those before. The noise in a velocity lasts a few scans. */
  private static final double SCAN_WEIGHT = 0.2;

  /** By how many metres a mover's left has been the better side. */
  private record Choice(Mover mover, double forLeft) {}

  private List<Choice> choices = List.of();

  /** Takes the movers of each scan in turn. */
  List<Mover> closing(List<Mover> movers, DistanceField floor, LiveMap map, Transform robot) {
    List<Choice> next = new ArrayList<>();
    List<Mover> closed = new ArrayList<>();
    double width = 2 * map.body().radius();
    double needed = width + SPARE_METERS;
    // With room for two robots on each side, the law can change its mind.
    double ample = 2 * needed;
    for (Mover mover : movers) {
      double away = Math.max(0, mover.gap(robot.x(), robot.y(), mover.seconds()));
      double meets =
          mover.seconds() + Math.min(LATEST_SECONDS, away / (mover.speed() + map.speed()));
      double left = toWall(mover, meets, 1, ample, floor);
      double right = toWall(mover, meets, -1, ample, floor);
      if (Math.min(left, right) >= ample) {
        closed.add(mover);
        continue;
      }
      // Being on one side saves that much of the way there, and adds as much to the way across.
      double aside = Math.max(-needed, Math.min(needed, mover.leftOfCourse(robot.x(), robot.y())));
      double forLeft = steadied(mover, worth(left, needed) - worth(right, needed) + 2 * aside);
      next.add(new Choice(mover, forLeft));
      closed.add(
          mover.closing(
              forLeft > 0 ? -Math.min(right, needed) : Math.min(left, needed),
              MOVERS_SHARE * Math.max(SPARE_METERS, (forLeft > 0 ? left : right) - width)));
    }
    choices = next;
    return List.copyOf(closed);
  }

  private static double worth(double gap, double needed) {
    return gap - LACKING * Math.max(0, needed - gap);
  }

  private double steadied(Mover mover, double forLeft) {
    for (Choice last : choices) {
      if (last.mover().gap(mover.x(), mover.y(), mover.seconds()) < 0) {
        double held = forLeft + Math.copySign(CHANGE_METERS, last.forLeft());
        return last.forLeft() + SCAN_WEIGHT * (held - last.forLeft());
      }
    }
    return forLeft;
  }

  /** From the mover's rim, straight to one side, up to a limit. One that stands has no sides. */
  private static double toWall(
      Mover mover, double seconds, int side, double limit, DistanceField floor) {
    double step = floor.grid().spacing();
    for (double gap = step; gap < limit && mover.speed() > KalmanTrack.STOPS; gap += step) {
      double share = side * (mover.radius() + gap) / mover.speed();
      if (floor.at(
              mover.xAt(seconds) - share * mover.velocityY(),
              mover.yAt(seconds) + share * mover.velocityX())
          < step) {
        return gap;
      }
    }
    return limit;
  }
}
