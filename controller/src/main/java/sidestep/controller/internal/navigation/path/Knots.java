package sidestep.controller.internal.navigation.path;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.search.Terrain;
import sidestep.controller.internal.navigation.task.Pace;

/**
 * Makes the path along straight lines of a body that can turn on the spot. It rounds the corners,
 * and stops to turn at the ends, at a change of gear, and where the way doubles back.
 */
final class Knots {
  private static final double SHARPEST = Math.toRadians(135);

  /** A line that is steeper than this is climbed without a change of heading beside it. */
  private static final double STEEPEST = 2;

  /** Within this of half a turn, a turn goes the way that leaves a tether less twisted. */
  private static final double EITHER_WAY = Math.toRadians(10);

  private static final double LEAST_TURN = 1e-4;

  private final Terrain terrain;
  private final List<Knot> knots = new ArrayList<>();
  private double twist;
  private boolean turnsFirst;

  private Knots(Terrain terrain) {
    this.terrain = terrain;
  }

  /** It turns from a first heading and to a last one, unless that is NaN. */
  static List<Knot> along(
      List<Vertex> vertices, double firstHeading, double lastHeading, Terrain terrain) {
    Knots path = new Knots(terrain);
    path.knots.add(vertices.get(0).knot(vertices.get(0).at()));
    path.turnsFirst = !Double.isNaN(firstHeading);
    int first = 0;
    for (int j = 1; j < vertices.size(); j++) {
      if (j + 1 == vertices.size()
          || halts(vertices.get(j - 1), vertices.get(j), vertices.get(j + 1))) {
        path.drive(vertices.subList(first, j + 1));
        first = j;
      }
    }
    if (!Double.isNaN(lastHeading)) {
      // The stop is the pose after this turn, so a manoeuvre need not pass the one before it.
      Knot end = path.last();
      path.knots.set(
          path.knots.size() - 1,
          new Knot(end.pose(), end.pace(), end.reached(), false, end.halt(), end.tube()));
      path.turnTo(lastHeading, path.last().pace(), false);
    }
    return path.knots;
  }

  private static boolean halts(Vertex before, Vertex at, Vertex after) {
    double turn =
        Math.abs(Elementary.wrap(at.at().bearing(after.at()) - before.at().bearing(at.at())));
    boolean steep = isSteep(before.at(), at.at()) || isSteep(at.at(), after.at());
    return at.pace().reverse() != after.pace().reverse()
        || (steep && at.at().distance(before.at(), after.at()) > 1e-6)
        || (!steep && turn > sharpest(at.role()));
  }

  private static double sharpest(Vertex.Role role) {
    return switch (role) {
      case FREE, DETOUR, WAYPOINT -> SHARPEST;
      case APPROACHED -> SHARPEST / 4;
      case PINNED -> LEAST_TURN;
      case HALT -> -1;
    };
  }

  private static boolean isSteep(Pose from, Pose to) {
    return Math.abs(to.z() - from.z()) > STEEPEST * from.levelDistance(to);
  }

  private Knot last() {
    return knots.get(knots.size() - 1);
  }

  private void drive(List<Vertex> run) {
    List<Knot> smooth = Smoothing.of(run, terrain);
    Pace pace = run.get(1).pace();
    Pose from = run.get(0).at();
    Pose to = run.get(run.size() - 1).at();
    double slip =
        terrain.handling().strafes() ? terrain.handling().length() : terrain.tolerance() / 2;
    boolean upright = isSteep(from, run.get(1).at()) && from.levelDistance(to) < slip;
    double gear = pace.reverse() ? Math.PI : 0;
    if (!upright && knots.size() == 1 && !turnsFirst) {
      knots.set(0, last().at(from.facing(smooth.get(0).pose().heading() + gear)));
    } else if (!upright) {
      turnTo(smooth.get(0).pose().heading() + gear, pace, knots.size() > 1);
    }
    for (Knot knot : smooth.subList(1, smooth.size())) {
      double heading = upright ? last().pose().heading() : knot.pose().heading() + gear;
      add(knot.at(knot.pose().facing(heading)));
    }
  }

  /** At a {@code corner}, the anchor moves to the middle of the turn, where a car would pass it. */
  private void turnTo(double heading, Pace pace, boolean corner) {
    Knot from = last();
    double turn = Elementary.wrap(heading - from.pose().heading());
    if (Math.PI - Math.abs(turn) < EITHER_WAY && turn * twist > 0) {
      turn -= Math.copySign(2 * Math.PI, turn);
    }
    int steps =
        Math.abs(turn) < LEAST_TURN ? 0 : 2 * (int) Math.ceil(Math.abs(turn) / Knot.MOST_TURN / 2);
    boolean moves =
        corner
            && steps > 0
            && from.anchor()
            && !from.halt()
            && pace.reverse() == from.pace().reverse();
    if (moves) {
      knots.set(knots.size() - 1, from.onward(from.pose(), from.pace()));
    }
    for (int i = 1; i <= steps; i++) {
      Pose pose = from.pose().facing(from.pose().heading() + turn * i / steps);
      add(new Knot(pose, pace, from.reached(), moves && i == steps / 2, false, from.tube()));
    }
  }

  private void add(Knot knot) {
    twist += last().pose().turn(knot.pose());
    knots.add(knot);
  }
}
