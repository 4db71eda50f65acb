package sidestep.controller.internal.navigation.path;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.navigation.search.Clearance;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.search.Terrain;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.vehicle.Handling;

/**
 * Puts a {@link Launch} in the place of a path's first turn on the spot, and one that is run
 * backward in the place of its last. It tries a few speeds, and keeps the quickest that stays in
 * the tube and has room.
 */
final class Blends {
  /** The speeds to try, as shares of the most that a wheel gets to in a turn on the spot. */
  private static final double[] SPEEDS = {2, 1.4, 1, 0.6};

  /** The law's motors take long to reach their very top speed. */
  private static final double FASTEST = 0.9;

  /** A launch may leave out this many corners of a detour. */
  private static final int SKIPPED = 2;

  /** The share of the first line that it may take. */
  private static final double LONGEST = 0.45;

  /** Two that aim at each other's ends agree after so many rounds. */
  private static final int ROUNDS = 6;

  /** A launch toward one of the vertices. With a speed of 0 it is a turn on the spot. */
  private record Choice(int vertex, double speed) {
    static final Choice NONE = new Choice(1, 0);
  }

  private final Terrain terrain;
  private final Handling handling;

  Blends(Terrain terrain) {
    this.terrain = terrain;
    handling = terrain.handling();
  }

  /** The knots along some lines, which end at a heading unless that is NaN. */
  List<Knot> along(List<Vertex> lines, double heading) {
    if (lines.size() < 2 || handling.isSteered() || handling.drifts()) {
      return Knots.along(lines, heading, terrain);
    }
    Choice first = best(lines);
    List<Vertex> kept = skipping(lines, first);
    List<Vertex> back = reversed(kept, heading);
    Choice last = Double.isNaN(heading) ? Choice.NONE : best(back);
    back = skipping(back, last);
    List<Vertex> middle = new ArrayList<>(kept.subList(0, back.size() - 1));
    middle.add(kept.get(kept.size() - 1));
    int end = middle.size() - 1;
    List<Knot> launch = List.of();
    List<Knot> landing = List.of();
    for (int round = 0; round < (end == 1 ? ROUNDS : 1); round++) {
      launch = launch(lines.get(0), middle.get(1), first.speed);
      middle.set(0, endOf(launch, lines.get(0)));
      landing =
          launch(
              back.get(0),
              back.get(1).with(middle.get(end - 1).at(), Vertex.Role.FREE),
              last.speed);
      middle.set(end, endOf(landing, kept.get(kept.size() - 1)));
    }
    return joined(lines, launch, middle, landing, heading);
  }

  private List<Knot> joined(
      List<Vertex> lines,
      List<Knot> launch,
      List<Vertex> middle,
      List<Knot> landing,
      double heading) {
    Vertex stop = lines.get(lines.size() - 1);
    int before = middle.get(middle.size() - 2).reached();
    if (!landing.isEmpty()) {
      Vertex mouth = middle.get(middle.size() - 1);
      middle.set(
          middle.size() - 1,
          new Vertex(mouth.at(), mouth.tube(), mouth.pace(), before, mouth.role()));
    }
    List<Knot> knots = new ArrayList<>(List.of(lines.get(0).knot(lines.get(0).at())));
    knots.addAll(launch);
    Knots.along(middle, landing.isEmpty() ? heading : Double.NaN, terrain).stream()
        .skip(1)
        .forEach(knots::add);
    for (int i = landing.size() - 1; i >= 0; i--) {
      Pose pose = i > 0 ? landing.get(i - 1).pose() : stop.at();
      knots.add(
          new Knot(
              pose.facing(i > 0 ? pose.heading() + Math.PI : heading),
              stop.pace(),
              i > 0 ? before : stop.reached(),
              i == 0,
              false,
              landing.get(i).rehearsed()));
    }
    return knots;
  }

  private static Vertex endOf(List<Knot> launch, Vertex start) {
    return launch.isEmpty()
        ? start
        : start.with(launch.get(launch.size() - 1).pose(), Vertex.Role.PINNED);
  }

  private static List<Vertex> skipping(List<Vertex> lines, Choice choice) {
    return Stream.concat(Stream.of(lines.get(0)), lines.stream().skip(choice.vertex)).toList();
  }

  /** The lines backward in time, for a robot that faces the other way. */
  private static List<Vertex> reversed(List<Vertex> lines, double heading) {
    int last = lines.size() - 1;
    List<Vertex> back = new ArrayList<>();
    for (int j = last; j >= 0; j--) {
      Vertex each = lines.get(j);
      Pace pace = lines.get(Math.min(last, j + 1)).pace();
      back.add(new Vertex(each.at().facing(heading + Math.PI), each.tube(), pace, 0, each.role()));
    }
    return back;
  }

  private List<Knot> launch(Vertex start, Vertex target, double speed) {
    if (speed == 0) {
      return List.of();
    }
    double gear = target.pace().reverse() ? Math.PI : 0;
    return Launch.toward(
            start.at().facing(start.at().heading() + gear), target.at(), speed, handling)
        .stream()
        .map(
            pose ->
                new Knot(
                    pose.facing(pose.heading() - gear),
                    target.pace(),
                    start.reached(),
                    false,
                    false,
                    speed))
        .toList();
  }

  private Choice best(List<Vertex> lines) {
    Vertex start = lines.get(0);
    List<Vertex> head = lines.subList(0, Math.min(lines.size(), SKIPPED + 3));
    Choice best = Choice.NONE;
    double least = start.role() == Vertex.Role.PINNED ? 0 : seconds(head, best);
    for (int vertex = 1; vertex < Math.min(head.size(), SKIPPED + 2) && least > 0; vertex++) {
      Vertex target = head.get(vertex);
      double gear = target.pace().reverse() ? Math.PI : 0;
      double turn =
          Math.abs(Elementary.wrap(start.at().bearing(target.at()) - start.at().heading() - gear));
      double top =
          FASTEST
              * Math.min(
                  target.pace().speed(), gear > 0 ? handling.reverseSpeed() : handling.speed());
      double tried = Double.NaN;
      for (double share : SPEEDS) {
        Choice choice =
            new Choice(
                vertex,
                Math.min(
                    top, share * Math.sqrt(handling.acceleration() * handling.lever() * turn)));
        double seconds = choice.speed == tried || turn < 0.01 ? least : seconds(head, choice);
        best = seconds < least ? choice : best;
        least = Math.min(least, seconds);
        tried = choice.speed;
      }
      // Only the corners of a detour, which pass no waypoint, may be left out.
      if (target.role() != Vertex.Role.DETOUR) {
        break;
      }
    }
    return best;
  }

  /** For the first few lines; infinite if the launch leaves the tube or has no room. */
  private double seconds(List<Vertex> head, Choice choice) {
    Vertex start = head.get(0);
    List<Vertex> lines = new ArrayList<>(skipping(head, choice));
    Pose target = lines.get(1).at();
    List<Knot> knots = new ArrayList<>(List.of(start.knot(start.at())));
    knots.addAll(launch(start, lines.get(1), choice.speed));
    lines.set(0, endOf(knots.subList(1, knots.size()), start));
    Clearance clearance = terrain.clearance();
    double room = Math.min(terrain.wanted(), Math.max(0, clearance.of(start.at()))) / 2;
    Pose end = lines.get(0).at();
    boolean sound =
        choice.speed == 0
            || (end.distance(start.at()) < LONGEST * start.at().levelDistance(target)
                && Math.abs(Elementary.wrap(2 * (end.bearing(target) - end.heading()))) < 1e-5
                && knots.stream()
                    .map(Knot::pose)
                    .allMatch(
                        pose ->
                            pose.distance(start.at(), target) <= start.tube()
                                && clearance.of(pose) >= room)
                && clearance.isClear(end, target, terrain.wanted() / 3));
    if (!sound) {
      return Double.POSITIVE_INFINITY;
    }
    Knots.along(lines, Double.NaN, terrain).stream().skip(1).forEach(knots::add);
    return clearance.body().isRound() || new Repairs(knots, terrain, false).isSound()
        ? new SpeedProfile(knots, terrain).seconds()
        : Double.POSITIVE_INFINITY;
  }
}
