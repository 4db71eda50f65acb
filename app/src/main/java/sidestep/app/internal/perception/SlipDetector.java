package sidestep.app.internal.perception;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalDouble;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Transform;

/** Notices wheels that turn while the scans show the robot standing. One thread. */
final class SlipDetector {
  /** Several times what a match may be out by, and soon driven. */
  private static final double STRETCH_METERS = 0.15;

  /** A robot that gains less than this share of what its wheels roll is held. */
  private static final double LEAST_SHARE = 0.25;

  /** The last stretch of poses by odometry and by the scans, the oldest first. */
  private final Deque<Fixed> stretch = new ArrayDeque<>();

  private record Fixed(Transform reckoned, Transform matched) {}

  private final Footprint body;

  SlipDetector(Footprint body) {
    this.body = body;
  }

  void restart() {
    stretch.clear();
  }

  /**
   * Takes a pose by odometry and by a scan. If the robot is held, gives the bearing that it pushes
   * toward.
   */
  OptionalDouble update(Transform reckoned, Transform matched) {
    Fixed from = null;
    while (!stretch.isEmpty() && sweep(stretch.getFirst().reckoned.to(reckoned)) > STRETCH_METERS) {
      from = stretch.removeFirst();
    }
    if (stretch.isEmpty() || sweep(stretch.getLast().reckoned.to(reckoned)) > STRETCH_METERS / 20) {
      stretch.addLast(new Fixed(reckoned, matched));
    }
    if (from == null) {
      return OptionalDouble.empty();
    }
    Transform rolled = from.reckoned.to(reckoned);
    if (sweep(from.matched.to(matched)) > LEAST_SHARE * sweep(rolled)) {
      return OptionalDouble.empty();
    }
    restart();
    // The point that leads is the front, or for a robot that reverses the back.
    double lever = Math.copySign(body.reach(), rolled.x());
    return OptionalDouble.of(
        Math.atan2(
            rolled.y() + (body.isRound() ? 0 : lever * Elementary.wrap(rolled.heading())),
            rolled.x()));
  }

  /** The furthest that the outline moves. A round one turns without moving. */
  private double sweep(Transform move) {
    return move.distance(Transform.IDENTITY)
        + (body.isRound() ? 0 : body.reach() * Math.abs(Elementary.wrap(move.heading())));
  }
}
