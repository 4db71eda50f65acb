package sidestep.controller.internal.navigation.path;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.search.Clearance;
import sidestep.controller.internal.navigation.search.Move;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.search.Terrain;
import sidestep.controller.internal.navigation.vehicle.Handling;

/**
 * The way in which a moving robot bends toward a new point without a stop. It turns hardest at once
 * and straightens steadily, so a robot that is given a new path again and again still comes round.
 */
final class Swerve {
  /** The lengths to try, as shares of the one that it could take at its speed. */
  private static final double[] LENGTHS = {1, 0.6, 0.35};

  /** The share of the way to the point that it may take. */
  private static final double LONGEST = 0.6;

  /** The path must allow this share of the robot's speed where it begins. */
  private static final double SPEED_KEPT = 0.7;

  private static final int BISECTIONS = 40;
  private static final int STEPS = 128;

  private Swerve() {}

  /**
   * The knots along some lines for a robot that sets out at a speed, if it has the room to bend
   * onto them. They end at a heading unless that is NaN.
   */
  static Optional<List<Knot>> onto(
      List<Vertex> lines, double speed, double heading, Terrain terrain) {
    for (int vertex = 1; vertex < lines.size(); vertex++) {
      for (double share : LENGTHS) {
        List<Vertex> rest = new ArrayList<>(lines.subList(vertex - 1, lines.size()));
        List<Knot> knots = bend(lines.get(0), rest.get(1), speed, share, terrain);
        if (!knots.isEmpty()) {
          rest.set(0, lines.get(0).with(knots.get(knots.size() - 1).pose(), Vertex.Role.PINNED));
          // A landing bends the line before it, which must not be the one that the swerve ends
          // along.
          Vertex target = rest.get(1);
          rest.add(
              1,
              new Vertex(
                  rest.get(0).at().toward(target.at(), 0.3),
                  target.tube(),
                  target.pace(),
                  rest.get(0).reached(),
                  Vertex.Role.FREE));
          new Blends(terrain).along(rest, heading).stream().skip(1).forEach(knots::add);
          if (new SpeedProfile(knots, terrain).speed(0)
              >= SPEED_KEPT * Math.min(speed, rest.get(1).pace().speed())) {
            return Optional.of(knots);
          }
        }
      }
      if (lines.get(vertex).role() != Vertex.Role.DETOUR || vertex > 2) {
        break;
      }
    }
    return Optional.empty();
  }

  /** Empty if there is no such bend, or no room for it. */
  private static List<Knot> bend(
      Vertex start, Vertex target, double speed, double share, Terrain terrain) {
    Handling handling = terrain.handling();
    Pose from = start.at();
    double line = from.bearing(target.at());
    double off = Elementary.wrap(line - from.heading());
    double usual =
        Math.max(
            handling.bend(speed) * Math.max(0.5, Math.abs(off)),
            handling.isSteered() ? 3 * Math.abs(off) * handling.arcRadius() : 0);
    double length = Math.min(share * usual, LONGEST * from.levelDistance(target.at()));
    double turn = 0;
    for (int i = 0; i < BISECTIONS; i++) {
      double more = turn + Math.copySign(Math.scalb(Math.PI, -i), off);
      Pose end = poses(from, length, more).get(STEPS);
      turn =
          Math.abs(more) < Math.abs(off + Elementary.wrap(end.bearing(target.at()) - line))
              ? more
              : turn;
    }
    List<Pose> poses = poses(from, length, turn);
    Clearance clearance = terrain.clearance();
    double room = Math.min(terrain.wanted(), Math.max(0, clearance.of(from))) / 2;
    boolean sound =
        !target.pace().reverse()
            && (!handling.isSteered() || 2 * Math.abs(turn) * handling.arcRadius() <= length)
            && poses.stream().allMatch(pose -> clearance.of(pose) >= room)
            && clearance.isClear(poses.get(STEPS), target.at(), terrain.wanted() / 3);
    // No repair may begin before the robot could have stopped.
    int committed =
        (int) Math.min(STEPS, Math.ceil(STEPS * handling.stoppingDistance(speed) / length));
    return IntStream.rangeClosed(0, sound ? STEPS : -1)
        .mapToObj(i -> new Knot(poses.get(i), target.pace(), start.reached(), i == committed))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** The curvature falls evenly from 2·turn/length to nothing. */
  private static List<Pose> poses(Pose start, double length, double turn) {
    List<Pose> poses = new ArrayList<>(List.of(start));
    for (int i = 0; i < STEPS; i++) {
      poses.add(
          new Move(length / STEPS, 0, 2 * turn / STEPS * (1 - (i + 0.5) / STEPS))
              .from(poses.get(i)));
    }
    return poses;
  }
}
