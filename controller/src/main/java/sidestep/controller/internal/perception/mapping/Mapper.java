package sidestep.controller.internal.perception.mapping;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.controller.internal.perception.matching.Alignment;
import sidestep.controller.internal.perception.matching.MapContours;
import sidestep.controller.internal.perception.matching.Match;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.matching.Surfel;
import sidestep.controller.internal.perception.matching.SurfelMap;
import sidestep.controller.internal.perception.matching.Trail;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A map that scans are matched to and worked into. One thread.
 *
 * <p>Each surfel goes with a node of a pose graph. Those whose nodes are surely placed from here
 * are <i>active</i>: scans are matched to them, and change them. The rest are <i>dormant</i>, since
 * after a long loop they may lie metres from where the robot would see them. Once the {@link
 * LoopCloser} has recognised them, the graph is solved, and every surfel moves with its node.
 */
public final class Mapper {
  /** A scan is used if the robot has gone this many metres or radians since the last that was. */
  private static final double KEY_MOTION = 0.08;

  /** Otherwise one in so many is, once there have been as many. */
  private static final int KEY_SCANS = 8;

  /**
   * A node is added where none is this near, so the graph grows with the floor and not with time.
   */
  private static final double NODE_METERS = 0.5;

  /** A node's surfels are dormant if the robot's position may be out by this much from there. */
  private static final double ACTIVE_METERS = 0.1;

  /**
   * A closure that moves no node this far leaves the floor, and all that stands on it, as it is.
   */
  private static final double SLIGHT_METERS = 0.03;

  /** After a closure, the floor of so many nodes is marked again with each scan. */
  private static final int SWEPT_NODES = 8;

  /** How a map takes to scans. */
  private enum Kind {
    FIXED,
    /** It changes, but its frame is given: by a file, or by poses that are true. */
    ANCHORED,
    FREE
  }

  /** A pose as seen from a node, which stays right when a loop is closed. */
  public record Anchor(int node, Transform offset) {}

  private final Kind kind;
  private final SurfelMap active;
  private final SurfelMap dormant;
  private final MapBuilder builder;
  private final PoseGraph graph = new PoseGraph();
  private final LoopCloser closer;
  private final Deque<Keyframe> unswept = new ArrayDeque<>();
  private FreeSpace floor = new FreeSpace(Map.of());
  private Trail trail = Trail.EMPTY;
  private double[] doubts = {};
  private BitSet asleep = new BitSet();
  private int current;
  private Transform last = Transform.IDENTITY;
  private int scans;
  private int skipped;
  private int closures;
  private int shifts;

  private Mapper(Kind kind, SurfelMap surfels) {
    this.kind = kind;
    active = surfels;
    dormant = new SurfelMap(0);
    builder = new MapBuilder(active);
    closer = new LoopCloser(graph, dormant);
  }

  /** A map from a file, which scans do not change. */
  public static Mapper fixed(OccupancyMap cells) {
    return new Mapper(Kind.FIXED, MapContours.of(cells));
  }

  /** A map from a file, whose walls may come and go. */
  public static Mapper changing(OccupancyMap cells) {
    Mapper mapper = new Mapper(Kind.ANCHORED, MapContours.of(cells));
    mapper.active.all().forEach(MapBuilder::settle);
    return mapper;
  }

  /** An empty map, for scans whose poses are known. It closes no loops. */
  public static Mapper surveyed() {
    return new Mapper(Kind.ANCHORED, new SurfelMap(0));
  }

  /** An empty map, whose frame is that of its first scan's pose. */
  public static Mapper empty() {
    return new Mapper(Kind.FREE, new SurfelMap(0));
  }

  /** Goes on with a map from where it was left. Call {@link #relocate} before the next scan. */
  public static Mapper restored(MapState state) {
    Mapper mapper = new Mapper(Kind.FREE, SurfelMap.of(0, state.surfels()));
    state.nodes().forEach(mapper.graph::add);
    state.edges().forEach(mapper.graph::add);
    mapper.floor = state.floor();
    return mapper;
  }

  /** What scans are matched to. It is always the same object. */
  public SurfelMap active() {
    return active;
  }

  /** The whole map as it is now, which another thread may search. */
  public SurfelMap whole() {
    return changes() ? SurfelMap.of(active.cell(), copies()) : active;
  }

  public boolean changes() {
    return kind != Kind.FIXED;
  }

  public MapState state() {
    return new MapState(
        List.copyOf(graph.nodes),
        List.copyOf(graph.edges),
        copies(),
        new FreeSpace(floor.tiles()),
        List.copyOf(unswept));
  }

  private List<Surfel> copies() {
    return all().map(Surfel::copy).toList();
  }

  private Stream<Surfel> all() {
    return Stream.concat(active.all().stream(), dormant.all().stream());
  }

  /** The nodes of a grid that lie on the walls, in rising order. */
  public int[] walls(Grid grid) {
    IntStream.Builder nodes = IntStream.builder();
    for (Surfel surfel : all().toList()) {
      for (int side = -1; side <= 1 && MapBuilder.isConfirmed(surfel); side++) {
        double along = side * Surfel.SPACING / 3;
        nodes.add(
            grid.nearest(surfel.x - along * surfel.normalY, surfel.y + along * surfel.normalX));
      }
    }
    return nodes.build().sorted().distinct().toArray();
  }

  public int nodes() {
    return graph.nodes.size();
  }

  public int surfels() {
    return active.size() + dormant.size();
  }

  /** How many firm surfels have come or gone in this run. */
  public int turnover() {
    return builder.turnover();
  }

  /** How many loops have been closed in this run. */
  public int closures() {
    return closures;
  }

  /** How many of those moved the map by more than a lidar's noise. */
  public int shifts() {
    return shifts;
  }

  /** Ties a pose to the nearest node, an active one if that is nearly as near. */
  public Anchor anchor(Transform pose) {
    int node = nearest(pose, each -> asleep.get(each) ? 2 * NODE_METERS : 0);
    return node < 0 ? new Anchor(node, pose) : new Anchor(node, graph.pose(node).to(pose));
  }

  public Transform locate(Anchor anchor) {
    return anchor.node < 0 ? anchor.offset : graph.pose(anchor.node).then(anchor.offset);
  }

  /** Hears that the robot has been found at a pose, which it may not have driven to. */
  public void relocate(Transform pose) {
    trail = Trail.EMPTY;
    if (!graph.nodes.isEmpty()) {
      enter(nearest(pose, node -> 0));
    }
  }

  /** Takes a scan whose pose is known. */
  public void add(PointCloud scan, Transform pose) {
    if (changes() && isKey(pose)) {
      draw(scan, pose);
    }
  }

  /** Takes a matched scan. If that closes a loop, gives the pose that the robot then has. */
  public Optional<Transform> add(PointCloud scan, Match match) {
    Transform pose = match.pose();
    if (kind != Kind.FREE) {
      add(scan, pose);
      return Optional.empty();
    }
    for (int i = 0; i < SWEPT_NODES && !unswept.isEmpty(); i++) {
      floor.mark(unswept.remove());
    }
    if (!isKey(pose)) {
      return Optional.empty();
    }
    trail = trail.with(scan, pose);
    boolean arrived = advance(scan, match);
    draw(scan, pose);
    return arrived ? closeLoop(match.posterior()) : Optional.empty();
  }

  private boolean isKey(Transform pose) {
    double motion = pose.distance(last) + Math.abs(last.to(pose).heading());
    if (scans >= KEY_SCANS && motion < KEY_MOTION && ++skipped < KEY_SCANS) {
      return false;
    }
    last = pose;
    scans = Math.min(KEY_SCANS, scans + 1);
    skipped = 0;
    return true;
  }

  private void draw(PointCloud scan, Transform pose) {
    builder.add(
        scan, pose, surfel -> surfel.returns == 0 || isNearer(surfel) ? current : surfel.node);
    floor.markUnder(scan.body, pose);
    floor.mark(Keyframe.of(scan, pose));
  }

  /** Whether the robot's node is nearer to a surfel than its own, which it then takes over. */
  private boolean isNearer(Surfel surfel) {
    Transform place = new Transform(surfel.x, surfel.y, 0);
    return kind == Kind.FREE
        && graph.pose(current).distance(place) < graph.pose(surfel.node).distance(place);
  }

  /** Moves on to the nearest active node, or to a new one. Says whether that is another. */
  private boolean advance(PointCloud scan, Match match) {
    Transform pose = match.pose();
    int next = nearest(pose, node -> asleep.get(node) ? Double.POSITIVE_INFINITY : 0);
    if (next < 0 || graph.pose(next).distance(pose) > NODE_METERS) {
      next = graph.add(Keyframe.of(scan, pose));
      if (next > 0) {
        graph.add(Edges.driven(graph, current, next, match));
      }
    } else if (next == current) {
      return false;
    }
    Edges.shared(graph, next, graph.doubts(next), Edges.owners(active, scan, pose), match)
        .ifPresent(graph::add);
    enter(next);
    return true;
  }

  /** The node with the least distance and surcharge; −1 if there is none. */
  private int nearest(Transform pose, IntToDoubleFunction surcharge) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int node = 0; node < graph.nodes.size(); node++) {
      double cost = graph.pose(node).distance(pose) + surcharge.applyAsDouble(node);
      best = cost < least ? node : best;
      least = Math.min(least, cost);
    }
    return best;
  }

  /** Makes a node the present one, and sorts the surfels by their doubt from there. */
  private void enter(int node) {
    current = node;
    doubts = graph.doubts(node);
    BitSet far = new BitSet();
    IntStream.range(0, doubts.length)
        .filter(each -> doubts[each] > ACTIVE_METERS)
        .forEach(far::set);
    if (!far.equals(asleep)) {
      asleep = far;
      List<Surfel> waking = dormant.removeIf(each -> !far.get(each.node));
      active.removeIf(each -> far.get(each.node)).forEach(dormant::add);
      builder.merge(waking);
    }
  }

  private Optional<Transform> closeLoop(Alignment here) {
    List<Keyframe> before = List.copyOf(graph.nodes);
    Anchor robot = new Anchor(current, graph.pose(current).to(here.pose()));
    List<Edge> closure = closer.find(trail, here, this::anchor, asleep, doubts);
    if (closure.isEmpty() || !graph.close(closure)) {
      return Optional.empty();
    }
    closures++;
    List<Transform> moves =
        IntStream.range(0, before.size())
            .mapToObj(node -> graph.pose(node).then(before.get(node).pose().inverse()))
            .toList();
    for (SurfelMap surfels : List.of(active, dormant)) {
      surfels.removeIf(each -> true).forEach(each -> surfels.add(each.move(moves.get(each.node))));
    }
    if (IntStream.range(0, before.size())
        .anyMatch(node -> graph.pose(node).distance(before.get(node).pose()) > SLIGHT_METERS)) {
      shifts++;
      floor = new FreeSpace(Map.of());
      unswept.clear();
      unswept.addAll(graph.nodes);
    }
    trail = Trail.EMPTY;
    enter(current);
    return Optional.of(locate(robot));
  }
}
