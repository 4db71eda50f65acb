package sidestep.controller.internal.perception.costmap;

import java.util.function.DoubleFunction;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.LiveField;
import sidestep.controller.internal.perception.world.LiveMovers;
import sidestep.controller.internal.perception.world.TiledField;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * How a task with a lidar knows its surroundings, in metres. Runs share it, and each fills it in
 * with a {@link Costmap} of its own.
 *
 * @param unseen the map as it is before any scan, on the grid that obstacles are marked on
 * @param seen the field that keeps the braking check inside what has been seen
 * @param speed the most at which the robot moves
 * @param stopping the longest way in which it stops
 */
public record LiveMap(
    TiledField unseen,
    LiveField seen,
    LiveMovers movers,
    Footprint body,
    double speed,
    double stopping) {
  /** A lidar's noise makes a finer grid pointless. */
  private static final double FINEST = 0.02;

  /** Spacings in the radius of the robot's largest part. */
  private static final double FINENESS = 8;

  /** Seen floor need not be as exact as an obstacle, and its window is worked over at each scan. */
  static final double SEEN_SPACING = 0.05;

  /** From a scan to the end of a command's time in force, if the controller then freezes. */
  private static final double REACTION_SECONDS = 1;

  /** A return this near to the outline is from the robot itself, given its noise. */
  private static final double SKIN = 0.01;

  /** On a map beyond whose edges nothing is free. */
  public static LiveMap within(
      DistanceField map, Footprint body, double speed, double acceleration) {
    return of(cap -> TiledField.over(map, cap), body, speed, acceleration);
  }

  /** On a floor that is open all round some obstacles. */
  public static LiveMap amid(DistanceField map, Footprint body, double speed, double acceleration) {
    return of(cap -> TiledField.amid(map, cap), body, speed, acceleration);
  }

  /** On a floor that is open all round a point. */
  public static LiveMap open(
      double x, double y, Footprint body, double speed, double acceleration) {
    double spacing = Math.max(FINEST, body.parts().get(0).radius() / FINENESS);
    return of(cap -> TiledField.open(x, y, spacing, cap), body, speed, acceleration);
  }

  private static LiveMap of(
      DoubleFunction<TiledField> floor, Footprint body, double speed, double acceleration) {
    double stopping = speed * REACTION_SECONDS + speed * speed / (2 * acceleration);
    // The cap holds the margins of a path, and the tenth of its way by which a stop may stray.
    TiledField unseen = floor.apply(body.reach() + Math.max(2 * body.radius(), stopping / 6));
    DistanceField nothing =
        DistanceField.of(new Grid(0, 0, 1, 0, SEEN_SPACING, 1, 1), new float[1]);
    return new LiveMap(
        unseen, new LiveField(nothing, Zones.NONE), new LiveMovers(), body, speed, stopping);
  }

  /** A workspace that leaves out what the lidar sees of the robot itself. */
  public Beams newBeams(double fieldOfView) {
    return new Beams(this::isOwn, fieldOfView);
  }

  private boolean isOwn(double x, double y) {
    for (int i = 0; i < body.parts().size(); i++) {
      Circle part = body.parts().get(i);
      if (part.distance(x, y) < (body.isRound() ? SKIN : 0)) {
        return true;
      }
    }
    // The discs need only cover the edge, and may leave the middle open.
    return !body.isRound() && body.outline().orElseThrow().contains(x, y);
  }
}
