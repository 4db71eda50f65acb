package sidestep.controller.internal.navigation.path;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sidestep.controller.internal.navigation.search.HybridAStar;
import sidestep.controller.internal.navigation.search.Move;
import sidestep.controller.internal.navigation.search.MoveCosts;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.search.Terrain;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.vehicle.Handling;

/**
 * Replaces the stretches of a path that a car or a long body cannot drive, each with a manoeuvre
 * between the poses before and after it.
 */
final class Repairs {
  /** Each try takes in more of the path, by so many turning radii, and searches for longer. */
  private static final double[] MARGINS = {4, 10};

  private static final int[] NODES = {3000, 25_000};

  /** The share of a disc's room that the whole body should have there, up to the spare room. */
  private static final double ROOM_KEPT = 0.3;

  private static final int FREE_HEADINGS = 24;

  private final List<Knot> knots;
  private final Terrain terrain;
  private final Handling handling;
  private final boolean anyHeading;
  private final double[] along;
  private final double[] rooms;

  Repairs(List<Knot> knots, Terrain terrain, boolean anyHeading) {
    this.knots = knots;
    this.terrain = terrain;
    this.anyHeading = anyHeading;
    handling = terrain.handling();
    rooms = knots.stream().map(Knot::pose).mapToDouble(terrain.clearance()::of).toArray();
    along = new double[knots.size()];
    for (int i = 1; i < along.length; i++) {
      along[i] = along[i - 1] + knots.get(i - 1).pose().distance(knots.get(i).pose());
    }
  }

  /** The path with each fault mended. Throws {@link NoWay} if one cannot be. */
  List<Knot> repaired() {
    List<Knot> result = new ArrayList<>(List.of(knots.get(0)));
    for (int kept = 0; kept < knots.size() - 1; ) {
      int fault = nextFault(kept);
      if (fault == knots.size()) {
        result.addAll(knots.subList(kept + 1, fault));
        break;
      }
      kept = mend(kept, fault, result);
    }
    return result;
  }

  private int nextFault(int after) {
    return IntStream.range(after + 1, knots.size())
        .filter(this::isFaulty)
        .findFirst()
        .orElse(knots.size());
  }

  /** Of the step that leads to a knot. */
  private boolean isFaulty(int i) {
    double disc = ROOM_KEPT * terrain.clearance().ofDisc(knots.get(i).pose());
    return isImpossible(i) || rooms[i] < Math.min(Math.min(terrain.spare(), disc), atEnds(i));
  }

  private boolean isImpossible(int i) {
    Move move = Move.between(knots.get(i - 1).pose(), knots.get(i).pose());
    return rooms[i] < Math.min(0, atEnds(i))
        || (handling.isSteered()
            && Math.abs(move.turn()) * handling.arcRadius() > move.length() + 1e-6);
  }

  /** Near an end, no more room can be asked for than it has. */
  private double atEnds(int i) {
    int last = along.length - 1;
    double start = along[i] < handling.length() ? rooms[0] : Double.POSITIVE_INFINITY;
    boolean nearEnd =
        along[last] - along[i] < handling.length() && (!anyHeading || rooms[last] > 0);
    return Math.min(start, nearEnd ? rooms[last] : Double.POSITIVE_INFINITY) - 1e-9;
  }

  /** Adds the knots after {@code kept} to the end of a fault's stretch, and returns that end. */
  private int mend(int kept, int fault, List<Knot> result) {
    int last = fault;
    for (int attempt = 0; attempt < MARGINS.length; attempt++) {
      double margin = MARGINS[attempt] * handling.arcRadius() / (handling.isSteered() ? 1 : 3);
      int first = fault - 1;
      while (first > kept && !isFixed(first) && along[fault] - along[first] < margin) {
        first--;
      }
      last = fault;
      for (int latest = fault;
          last < knots.size() - 1 && !isFixed(last) && (along[last] - along[latest] < margin); ) {
        last++;
        latest = isFaulty(last) ? last : latest;
      }
      Optional<List<Move>> moves = search(first, last, NODES[attempt]);
      if (moves.isPresent()) {
        result.addAll(knots.subList(kept + 1, first + 1));
        append(moves.get(), first, last, result);
        return last;
      }
      if (IntStream.rangeClosed(fault, last).noneMatch(this::isImpossible)) {
        result.addAll(knots.subList(kept + 1, last + 1));
        return last;
      }
    }
    throw new NoWay(
        knots.get(Math.max(kept, last - 1)).reached(),
        along[fault] < handling.length() && rooms[0] < terrain.spare()
            ? "no manoeuvre was found that gets a body of this shape away from its start; start it"
                + " with more room"
            : "no manoeuvre to it was found for a body of this shape and steering; give it more"
                + " room");
  }

  /** An anchor at which the body does not fit is passed as near as a manoeuvre happens to go. */
  private boolean isFixed(int i) {
    return knots.get(i).anchor() && rooms[i] >= 0;
  }

  private Optional<List<Move>> search(int first, int last, int nodes) {
    Pose end = knots.get(last).pose();
    List<HybridAStar.End> ends = List.of(new HybridAStar.End(end, beyond(last, last + 1)));
    if (anyHeading && last == knots.size() - 1) {
      ends =
          IntStream.range(0, FREE_HEADINGS)
              .mapToObj(i -> end.facing(end.heading() + 2 * Math.PI * i / FREE_HEADINGS))
              .filter(pose -> terrain.clearance().of(pose) >= 0)
              .map(pose -> new HybridAStar.End(pose, Move.NONE))
              .toList();
    }
    double tightest =
        ends.stream()
            .map(HybridAStar.End::pose)
            .mapToDouble(terrain.clearance()::of)
            .max()
            .orElse(Double.NaN);
    if (Double.isNaN(tightest)) {
      return Optional.empty();
    }
    tightest = Math.min(tightest, rooms[first]);
    double least = Math.min(terrain.spare() / 4, tightest < 0 ? tightest - 1e-9 : tightest / 2);
    return HybridAStar.between(
        new HybridAStar.End(knots.get(first).pose(), beyond(first - 1, first)),
        ends,
        terrain,
        new MoveCosts(terrain, knots.get(last).pace().reverse(), least),
        nodes);
  }

  /** The gear of the path beside a manoeuvre, as a move. */
  private Move beyond(int from, int to) {
    return from < 0 || to == knots.size()
        ? Move.NONE
        : new Move(knots.get(to).pace().reverse() ? -1 : 1, 0, 0);
  }

  private void append(List<Move> moves, int first, int last, List<Knot> result) {
    Knot start = knots.get(first);
    Knot end = knots.get(last);
    double speed =
        knots.subList(first + 1, last + 1).stream()
            .mapToDouble(knot -> knot.pace().speed())
            .min()
            .orElseThrow();
    Pace pace = new Pace(speed, end.pace().reverse());
    Pose from = start.pose();
    for (Move move : moves) {
      int steps =
          (int)
              Math.ceil(
                  Math.max(
                      Math.abs(move.turn()) / Knot.MOST_TURN, move.length() / terrain.spacing(0)));
      for (int i = 1; i <= steps; i++) {
        result.add(start.onward(move.times(i / (double) steps).from(from), pace));
      }
      from = move.from(from);
    }
    if (!moves.isEmpty()) {
      result.set(
          result.size() - 1, new Knot(from, pace, end.reached(), end.anchor(), false, end.tube()));
    }
  }
}
