package sidestep.controller.internal.navigation.search;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.law.expression.Elementary;

/**
 * The ways from one pose to another on an open floor, each of three moves. A car's are arc, line,
 * arc, or three arcs, with each part taken forward or in reverse (Dubins, 1957; Reeds and Shepp,
 * 1990). A body that turns on the spot turns, drives and turns.
 */
final class AnalyticExpansion {
  private static final double TURN = 2 * Math.PI;

  private AnalyticExpansion() {}

  static List<Move[]> onTheSpot(Pose from, Pose to) {
    List<Move[]> shots = new ArrayList<>();
    for (int gear = 1; gear >= -1; gear -= 2) {
      Pose under = from.facing(from.bearing(to) + (gear > 0 ? 0 : Math.PI));
      for (int way = 0; way < 4; way++) {
        shots.add(
            new Move[] {
              new Move(0, 0, either(from.turn(under), way & 1)),
              new Move(gear * from.levelDistance(to), 0, 0),
              new Move(0, 0, either(under.turn(to), way & 2))
            });
      }
    }
    return shots;
  }

  static List<Move[]> onArcs(Pose from, Pose to, double radius) {
    List<Move[]> shots = new ArrayList<>();
    for (int first = -1; first <= 1; first += 2) {
      Pose start = new Move(0, first * radius, 0).from(from);
      for (int last = -1; last <= 1; last += 2) {
        Pose end = new Move(0, last * radius, 0).from(to);
        addTangents(shots, start, end, first * radius, last * radius);
        if (first == last) {
          addThreeArcs(shots, start, end, first * radius);
        }
      }
    }
    return shots;
  }

  /**
   * Between two centres, with radii that are negative to the right. Along a tangent of heading φ
   * and length l, the centres are l ahead of each other and the difference of the radii to the
   * left.
   */
  private static void addTangents(
      List<Move[]> shots, Pose start, Pose end, double first, double last) {
    double apart = start.levelDistance(end);
    double squared = apart * apart - (last - first) * (last - first);
    for (int gear = 1; gear >= -1 && squared >= 0; gear -= 2) {
      double length = gear * Math.sqrt(squared);
      Pose under = start.facing(start.bearing(end) - Elementary.atan2(last - first, length));
      for (int way = 0; way < 4; way++) {
        shots.add(
            new Move[] {
              arc(first, start.turn(under), way & 1),
              new Move(length, 0, 0),
              arc(last, under.turn(end), way & 2)
            });
      }
    }
  }

  /** The middle circle touches both others, and the body crosses at right angles to the centres. */
  private static void addThreeArcs(List<Move[]> shots, Pose start, Pose end, double radius) {
    double cos = start.levelDistance(end) / (4 * Math.abs(radius));
    double quarter = Math.copySign(Math.PI / 2, radius);
    for (int side = -1; side <= 1 && cos <= 1; side += 2) {
      double spread = side * Elementary.atan2(Math.sqrt(1 - cos * cos), cos);
      Pose enter = start.facing(start.bearing(end) + spread + quarter);
      Pose leave = start.facing(start.bearing(end) - spread - quarter);
      for (int way = 0; way < 8; way++) {
        shots.add(
            new Move[] {
              arc(radius, start.turn(enter), way & 1),
              arc(-radius, enter.turn(leave), way & 2),
              arc(radius, leave.turn(end), way & 4)
            });
      }
    }
  }

  private static Move arc(double radius, double shortTurn, int longWay) {
    double turn = either(shortTurn, longWay);
    return new Move(radius * turn, 0, turn);
  }

  private static double either(double shortTurn, int longWay) {
    return longWay == 0 ? shortTurn : shortTurn - Math.copySign(TURN, shortTurn);
  }
}
