package sidestep.app.internal.world;

import java.util.List;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Obstacle;
import sidestep.controller.internal.perception.world.Transform;

/**
 * The contacts of an emulated charger, in metres. iRobot publishes no tolerances, so these are
 * guesses on the strict side.
 *
 * @param docked the pose of a robot that is in the middle of them
 */
record ChargerContacts(Transform docked) {
  private static final double ALONG = 0.012;
  private static final double ACROSS = 0.012;
  private static final double TURNED = Math.toRadians(5);

  /**
   * The charger's body stands this far beyond a docked robot, and is made of discs of this radius.
   */
  private static final double GAP = 0.01;

  private static final double POST = 0.03;

  boolean touch(double x, double y, double heading) {
    if (Math.abs(x - docked.x()) + Math.abs(y - docked.y()) > 2 * (ALONG + ACROSS)) {
      return false;
    }
    Transform off = docked.to(new Transform(x, y, heading));
    return Math.abs(off.x()) <= ALONG
        && Math.abs(off.y()) <= ACROSS
        && Math.abs(off.heading()) <= TURNED;
  }

  /** The charger's body, ahead of the robot or, for one that backs onto it, behind. */
  List<Layout.Thing> body(Footprint robot, boolean behind) {
    double end =
        robot
            .outline()
            .map(outline -> behind ? -outline.along().lower() : outline.along().upper())
            .orElse(robot.radius());
    return IntStream.rangeClosed(-2, 2)
        .mapToObj(i -> docked.then((behind ? -1 : 1) * (end + GAP + POST), i * POST / 2, 0))
        .map(
            at ->
                new Layout.Thing(
                    new Obstacle(Vectors.constants(at.x(), at.y()), POST), Layout.Kind.SEEN))
        .toList();
  }
}
