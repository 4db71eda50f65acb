package sidestep.controller.internal.navigation.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.vehicle.Handling;

/**
 * Searches for a manoeuvre from one pose to another (Dolgov and others, 2008). A node keeps its
 * exact pose, and a cell of position and heading keeps only its first node. Steps are shortest
 * where room is tight. A way out of a tight place is far easier to find than a way in, so a tree
 * grows from each end, and each new node tries the {@link AnalyticExpansion} to the other.
 */
public final class HybridAStar {
  /** Each level's steps and cells are twice the size of the last. */
  private static final int LEVELS = 5;

  /** A step is this many cells long, so that it always leaves its own. */
  private static final double CELLS_PER_STEP = 1.5;

  /** A manoeuvre is good enough if none can cost less than this share of it. */
  private static final double GOOD_ENOUGH = 0.85;

  /** How many more nodes may look for a better manoeuvre than the first. */
  private static final int PATIENCE = 600;

  private static final int SHOTS_TRIED = 3;

  /** The most steps at less than full lock that lead away from a wall. */
  private static final int EASING_STEPS = 100;

  /** An end of a manoeuvre, and the move that the path makes beyond it. */
  public record End(Pose pose, Move beyond) {}

  private record Found(List<Move> moves, double cost) {}

  /** {@code move} joins it to its parent, as time runs. {@code bound} is the least of the whole. */
  private record Node(
      Pose pose, Move move, double cost, double bound, int level, @Nullable Node parent) {}

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Shot(Move[] moves, double cost) {}

  private final Terrain terrain;
  private final Handling handling;
  private final MoveCosts costs;
  private final double finest;
  private final List<Move> steps = new ArrayList<>();
  private Found best = new Found(List.of(), Double.POSITIVE_INFINITY);

  private HybridAStar(Terrain terrain, MoveCosts costs) {
    this.terrain = terrain;
    this.costs = costs;
    handling = terrain.handling();
    double radius = handling.arcRadius();
    finest = Math.min(radius / 15, handling.length() / 14);
    for (int sign = -1; sign <= 1; sign += 2) {
      for (int lock = -1; lock <= 1; lock++) {
        steps.add(new Move(sign, 0, sign * lock / radius));
      }
      if (!handling.isSteered()) {
        steps.add(new Move(0, 0, sign / radius));
      }
      if (handling.strafes()) {
        steps.add(new Move(0, sign, 0));
      }
    }
    steps.removeIf(step -> Double.isInfinite(costs.of(step)));
  }

  /** The moves to any of some ends, if a search of so many nodes finds them. */
  public static Optional<List<Move>> between(
      End from, List<End> to, Terrain terrain, MoveCosts costs, int mostNodes) {
    HybridAStar search = new HybridAStar(terrain, costs);
    Tree ahead = search.new Tree(List.of(from), 1);
    Tree back = search.new Tree(to, -1);
    int left = mostNodes;
    while (left-- > 0 && back.grow(ahead) && ahead.grow(back)) {
      left = Double.isFinite(search.best.cost) ? Math.min(left, PATIENCE) : left;
    }
    return Optional.of(search.best).filter(found -> Double.isFinite(found.cost)).map(Found::moves);
  }

  /** The poses that can be reached from some roots, forward in time or backward. */
  private final class Tree {
    private final int time;
    private final List<Node> roots = new ArrayList<>();
    private final PriorityQueue<Node> open =
        new PriorityQueue<>(Comparator.comparingDouble(Node::bound));
    private final Set<Long> closed = new HashSet<>();

    /** The latest node that has room around it. */
    private Node freest;

    Tree(List<End> ends, int time) {
      this.time = time;
      ends.forEach(end -> roots.add(new Node(end.pose, end.beyond, 0, 0, 0, null)));
      open.addAll(roots);
      freest = roots.get(0);
    }

    /** Takes one more node, and says whether the search should go on. */
    boolean grow(Tree other) {
      while (!open.isEmpty() && open.element().bound < GOOD_ENOUGH * best.cost) {
        Node node = open.remove();
        double room = closed.contains(cell(node)) ? Double.NaN : terrain.clearance().of(node.pose);
        if (node.parent == null
            || (!Double.isNaN(room) && Double.isFinite(costs.crowding(room, 1)))) {
          closed.add(cell(node));
          freest = room > terrain.wanted() ? node : freest;
          Node root =
              other.roots.stream()
                  .min(Comparator.comparingDouble(each -> Math.abs(each.pose.turn(node.pose))))
                  .orElseThrow();
          double toGo = shoot(node, root);
          if (other.freest.parent != null && Double.isInfinite(best.cost)) {
            shoot(node, other.freest);
          }
          expand(node, room, toGo, root.pose);
          if (node.parent == null && room < terrain.wanted()) {
            steps.stream()
                .filter(unit -> unit.forward() * unit.turn() != 0)
                .forEach(unit -> easeOut(node, unit));
          }
          return true;
        }
      }
      return false;
    }

    private void expand(Node node, double room, double toGo, Pose target) {
      int level = 0;
      while (level < LEVELS - 1
          && room > 2 * step(level)
          && step(level + 1) < handling.arcRadius() / 2) {
        level++;
      }
      double crowding = costs.crowding(Math.max(room, terrain.spare()), step(level));
      for (Move unit : steps) {
        Move move = unit.times(step(level));
        Pose pose = move.times(time).from(node.pose);
        double added = costs.of(move) + costs.between(node.move, move);
        double cost = node.cost + added + crowding;
        double bound = cost + Math.max(pose.levelDistance(target), toGo - added);
        Node next = new Node(pose, move, cost, bound, level, node);
        if (!closed.contains(cell(next))) {
          open.add(next);
        }
      }
    }

    /**
     * A body that stands along a wall would swing its end into it at full lock. So it turns as much
     * as it has the room for at each step, which is ever more.
     */
    private void easeOut(Node root, Move unit) {
      Node node = root;
      int gentle = 0;
      int full = 0;
      while (full < 2 && gentle < EASING_STEPS) {
        Node from = node;
        Optional<Move> move =
            DoubleStream.iterate(1, lock -> lock > 1e-3, lock -> lock * 0.7)
                .mapToObj(lock -> new Move(unit.forward(), 0, lock * unit.turn()).times(finest))
                .filter(
                    each ->
                        Double.isFinite(
                            costs.crowding(
                                terrain.clearance().of(each.times(time).from(from.pose)), 1)))
                .findFirst();
        if (move.isEmpty()) {
          return;
        }
        boolean eased = Math.abs(move.get().turn()) < Math.abs(unit.turn() * finest);
        gentle += eased ? 1 : 0;
        full = eased ? 0 : full + 1;
        double cost = from.cost + costs.of(move.get()) + costs.between(from.move, move.get());
        node = new Node(move.get().times(time).from(from.pose), move.get(), cost, cost, 0, from);
      }
      if (gentle > 0) {
        open.add(node);
      }
    }

    /** Tries the cheapest shots to a node of the other tree, and returns the cost of the first. */
    private double shoot(Node own, Node other) {
      Node from = time > 0 ? own : other;
      Node to = time > 0 ? other : own;
      List<Move[]> ways = AnalyticExpansion.onArcs(from.pose, to.pose, handling.arcRadius());
      if (!handling.isSteered()) {
        ways.addAll(AnalyticExpansion.onTheSpot(from.pose, to.pose));
      }
      List<Shot> shots = new ArrayList<>();
      ways.forEach(way -> shots.add(new Shot(way, costs.of(from.move, way, to.move))));
      shots.sort(Comparator.comparingDouble(Shot::cost));
      for (Shot shot : shots.subList(0, SHOTS_TRIED)) {
        double plain = own.cost + shot.cost + other.cost;
        if (plain < best.cost) {
          double cost = plain + costs.crowding(from.pose, shot.moves, best.cost - plain);
          best = cost < best.cost ? new Found(join(from, shot.moves, to), cost) : best;
        }
      }
      return shots.get(0).cost;
    }
  }

  private static List<Move> join(Node from, Move[] shot, Node to) {
    Deque<Move> moves = new ArrayDeque<>(Arrays.asList(shot));
    for (Node node = from; node.parent != null; node = node.parent) {
      moves.addFirst(node.move);
    }
    for (Node node = to; node.parent != null; node = node.parent) {
      moves.addLast(node.move);
    }
    return moves.stream().filter(move -> !MoveCosts.isNothing(move)).toList();
  }

  private double step(int level) {
    return finest * (1 << level);
  }

  private long cell(Node node) {
    double side = step(node.level) / CELLS_PER_STEP;
    long column = Math.round(node.pose.x() / side) & 0xffffff;
    long row = Math.round(node.pose.y() / side) & 0xffffff;
    int headings =
        (int) Math.min(1 << 12, Math.ceil(2 * Math.PI * handling.arcRadius() / step(node.level)));
    long facing =
        Math.floorMod(Math.round(node.pose.heading() / (2 * Math.PI) * headings), headings);
    // An odd factor spreads the cells over the hash table, and keeps them distinct.
    return (column << 39 | row << 15 | facing << 3 | node.level) * 0x9E3779B97F4A7C15L;
  }
}
