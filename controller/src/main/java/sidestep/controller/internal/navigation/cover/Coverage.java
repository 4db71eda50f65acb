package sidestep.controller.internal.navigation.cover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.perception.world.CircleTree;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.World;
import sidestep.controller.internal.perception.zone.Region;

/**
 * What a tool has covered of a floor, and the strokes that cover the rest: round the edges, and in
 * stripes between them. Each {@link #plan} looks at what is truly left, so it also mends what was
 * missed or blocked before. One thread, which is not the control thread.
 */
public final class Coverage {
  private static final double CELLS_IN_WIDTH = 12;
  private static final double MOST_CELLS = 4e6;

  /** Cells beyond this share of the width would hide gaps between the stripes. */
  private static final double COARSEST = 0.25;

  /** The share of the obstacles' margin that an edge stroke keeps, on land. */
  private static final double EDGE_MARGIN = 0.2;

  /** A stroke is worth driving if this share of its swath is new, counting the way to it. */
  private static final double WORTHWHILE = 0.08;

  /** That way is taken to be so many widths long, until it is known. */
  private static final double DETOUR_WIDTHS = 2;

  /** A patch of some size is worth going back for, however far it is. */
  private static final double FURTHEST_WIDTHS = 4;

  private final Swath swath;
  private final Cells cells;
  private final Footprint body;
  private final double gap;
  private final ToDoubleFunction<Point> fenced;
  private final double turnRadius;
  private final double step;
  private final BitSet undone = new BitSet();

  /** All that the tool could reach in any plan. */
  private final BitSet wanted = new BitSet();

  private final BitSet lookedAt = new BitSet();
  private final BitSet givenUp = new BitSet();
  private @Nullable ReachableFloor space;
  private @Nullable Tour tour;
  private List<Point> rest = List.of();

  /** Whether only scraps are left, for which it drives no long way. */
  private boolean mops;

  private boolean hasRetried;

  /**
   * The box from {@code low} to {@code high} holds the floor. It must {@link #fits fit}. {@code
   * fenced} gives the room that the robot has inside its fence, and it keeps {@code doubt} more
   * from everything.
   */
  public Coverage(
      Course course,
      Swath swath,
      Point low,
      Point high,
      ToDoubleFunction<Point> fenced,
      double doubt) {
    this.swath = swath;
    this.fenced = fenced;
    body = course.task().robot().footprint();
    Handling handling = course.tracking().orElseThrow().handling();
    Avoidance avoidance = course.avoidance();
    boolean afloat = !course.task().robot().vehicle().current().isEmpty();
    gap = doubt + avoidance.kept() + (afloat ? 1 : EDGE_MARGIN) * avoidance.mapMargin();
    turnRadius = handling.isSteered() ? handling.arcRadius() : 0;
    double cell = cell(swath, low, high);
    double rim = 2 * cell;
    cells =
        new Cells(
            new Grid(
                low.x() - rim,
                low.y() - rim,
                1,
                0,
                cell,
                (int) ((high.x() - low.x() + 2 * rim) / cell) + 2,
                (int) ((high.y() - low.y() + 2 * rim) / cell) + 2));
    step = Math.max(2 * cell, Math.min(swath.width(), handling.length()) / 3);
    undone.set(0, cells.grid().size());
  }

  private static double cell(Swath swath, Point low, Point high) {
    return Math.max(
        swath.width() / CELLS_IN_WIDTH,
        Math.sqrt((high.x() - low.x()) * (high.y() - low.y()) / MOST_CELLS));
  }

  /** Whether a box is small enough to be covered with a tool. */
  public static boolean fits(Swath swath, Point low, Point high) {
    double longest = Math.max(high.x() - low.x(), high.y() - low.y());
    return cell(swath, low, high) <= COARSEST * swath.width()
        && longest / swath.width() < Math.sqrt(MOST_CELLS) * COARSEST * 10;
  }

  /** Hears that the tool has moved along a line. */
  public void drove(List<Point> trail) {
    cells.sweep(undone, trail, swath.width() / 2);
  }

  /** Counts what the tool could reach in a world as wanted, though something may cover it now. */
  public void expect(World world, Predicate<Point> known, Point robot) {
    space = new ReachableFloor(cells, swath, room(world), known, robot);
    wanted.or(space.target);
  }

  /** The body may have to turn anywhere, so a long one keeps its whole reach from the obstacles. */
  private ToDoubleFunction<Point> room(World world) {
    CircleTree pillars = world.pillars();
    Optional<DistanceField> floor = world.room();
    return point -> {
      double toFloor =
          floor.isEmpty()
              ? Region.FAR
              : floor.get().at(point.x(), point.y()) - floor.get().contact(body.reach());
      return Math.min(
          Math.min(toFloor, pillars.distance(point.x(), point.y()) - body.reach()) - gap,
          fenced.applyAsDouble(point) - gap);
    };
  }

  /**
   * Plans the strokes for what is left in a world.
   *
   * @param known says where there is floor
   * @param withEdges if not, the strokes round the edges are left for a later plan
   */
  public void plan(World world, Predicate<Point> known, Point robot, boolean withEdges) {
    expect(world, known, robot);
    ReachableFloor now = requireNonNull(space);
    Tour strokes = new Tour(now, turnRadius);
    BitSet left = left();
    List<Stroke> edges = Contours.of(now, step);
    BitSet unplanned = (BitSet) left.clone();
    mops = left.cardinality() < WORTHWHILE * now.target.cardinality();
    for (Stroke edge : edges) {
      for (Stroke part : edge.trimmed(point -> isNew(left, point), gapPoints())) {
        if (isWorthwhile(part, left, DETOUR_WIDTHS * swath.width(), WORTHWHILE)) {
          if (withEdges) {
            strokes.add(part);
          }
          cells.sweep(unplanned, part.from(0), swath.pitch() / 2);
        }
      }
    }
    // The strip between an edge's stroke and the obstacle is beyond any stripe.
    unplanned.stream().filter(node -> now.depths[node] < 0).forEach(unplanned::clear);
    double grain = Contours.grain(edges, gapPoints());
    for (int[] patch : cells.parts(unplanned)) {
      stripes(now, patch, grain).stream()
          .filter(each -> isWorthwhile(each, unplanned, DETOUR_WIDTHS * swath.width(), WORTHWHILE))
          .forEach(strokes::add);
    }
    tour = strokes;
    rest = List.of();
  }

  /** Unless it is given, their heading is the one along the walls that takes less driving. */
  private List<Stroke> stripes(ReachableFloor now, int[] patch, double grain) {
    DoubleStream headings =
        swath.heading().isPresent()
            ? swath.heading().stream()
            : DoubleStream.of(grain, grain + Math.PI / 2);
    return headings
        .mapToObj(heading -> new Stripes(now, patch, heading).laid(swath, step))
        .min(
            Comparator.comparingDouble(
                all ->
                    all.stream()
                        .mapToDouble(
                            each -> each.length() + 2 * swath.width() + Math.PI * turnRadius)
                        .sum()))
        .orElseThrow();
  }

  private int gapPoints() {
    return (int) Math.ceil(3 * swath.width() / step);
  }

  private BitSet left() {
    BitSet left = (BitSet) requireNonNull(space).target.clone();
    left.and(undone);
    left.andNot(givenUp);
    return left;
  }

  /** Whether more than a sliver of a set is under the tool at a point. */
  private boolean isNew(BitSet set, Point point) {
    double radius = swath.width() / 2;
    double cell = cells.grid().spacing();
    return cells.near(List.of(point), radius, set).length * cell * cell
        > WORTHWHILE / 2 * Math.PI * radius * radius;
  }

  private boolean isWorthwhile(Stroke stroke, BitSet set, double detour, double share) {
    int count = cells.near(stroke.from(0), swath.width() / 2, set).length;
    double cell = cells.grid().spacing();
    return count * cell * cell >= share * swath.width() * (stroke.length() + detour);
  }

  /**
   * The next strokes of the plan, joined into a line of about some length; none once it is done.
   * The robot's own planner finds the way from each to the next.
   */
  public List<Point> next(Point robot, double heading, double length) {
    List<Point> line = new ArrayList<>();
    BitSet left = left();
    double facing = heading;
    for (double driven = 0; driven < length; ) {
      Point end = line.isEmpty() ? robot : line.get(line.size() - 1);
      if (rest.isEmpty()) {
        Optional<List<Point>> stroke = requireNonNull(tour).take(end, facing);
        if (stroke.isEmpty()) {
          break;
        }
        rest = ends(stroke.get(), left);
        if (mops
            && !rest.isEmpty()
            && !isWorthwhile(
                new Stroke(rest, false),
                left,
                Math.min(FURTHEST_WIDTHS * swath.width(), end.distance(rest.get(0))),
                2 * WORTHWHILE)) {
          rest = List.of();
        }
      }
      // A stroke is cut only if that leaves a good part of it.
      int room = (int) (length / step);
      int count = rest.size() > 2 * room ? room : rest.size();
      for (Point point : rest.subList(0, count)) {
        facing = (line.isEmpty() ? robot : line.get(line.size() - 1)).bearing(point);
        driven += (line.isEmpty() ? robot : line.get(line.size() - 1)).distance(point);
        line.add(point);
      }
      rest = rest.subList(count, rest.size());
    }
    return line;
  }

  /** A stroke without the ends that have been covered since it was planned. */
  private List<Point> ends(List<Point> stroke, BitSet left) {
    List<Stroke> parts =
        new Stroke(stroke, false).trimmed(point -> isNew(left, point), stroke.size());
    return parts.isEmpty() ? List.of() : parts.get(0).points();
  }

  /**
   * Leaves out the floor round a point that the robot could not get to, or all that is cut off with
   * it.
   */
  public void giveUp(Point at) {
    ReachableFloor now = requireNonNull(space);
    cells.near(at, at, swath.width() + body.reach(), givenUp::set);
    now.cutOffWith(at)
        .ifPresent(
            part -> {
              float[] away = cells.distances(part);
              IntStream.range(0, away.length)
                  .filter(node -> away[node] <= swath.width())
                  .forEach(givenUp::set);
            });
  }

  /**
   * Takes back, once, what it has given up, since whatever was in the way may have gone. Says if
   * there was any.
   */
  public boolean retry() {
    if (hasRetried || givenUpPatches().isEmpty()) {
      return false;
    }
    hasRetried = true;
    givenUp.clear();
    return true;
  }

  /** Those larger than the tool. */
  private List<int[]> givenUpPatches() {
    BitSet missed = (BitSet) givenUp.clone();
    missed.and(undone);
    missed.and(requireNonNull(space).target);
    double side = swath.width() / cells.grid().spacing();
    return cells.parts(missed).stream().filter(patch -> patch.length > side * side).toList();
  }

  /** The middles of the patches that are wanted, and that something kept the tool off. */
  public List<Point> blocked() {
    return Stream.concat(blockedPatches().stream(), givenUpPatches().stream())
        .map(this::middle)
        .toList();
  }

  private List<int[]> blockedPatches() {
    BitSet blocked = (BitSet) wanted.clone();
    blocked.and(undone);
    blocked.andNot(requireNonNull(space).target);
    // Noise moves a wall a little from one plan to the next, and that blocks nothing.
    float[] away = cells.distances(space.target);
    return cells.parts(blocked).stream()
        .filter(patch -> IntStream.of(patch).anyMatch(node -> away[node] > swath.width() / 3))
        .toList();
  }

  private Point middle(int[] patch) {
    return new Point(
        IntStream.of(patch).mapToDouble(cells.grid()::worldX).average().orElseThrow(),
        IntStream.of(patch).mapToDouble(cells.grid()::worldY).average().orElseThrow());
  }

  /** A place from which to see whether a blocked patch has come free. It gives each patch once. */
  public Optional<Point> lookout(Point robot) {
    Optional<int[]> patch =
        blockedPatches().stream()
            .filter(each -> IntStream.of(each).filter(lookedAt::get).count() < each.length / 2)
            .min(Comparator.comparingDouble(each -> middle(each).distance(robot)));
    patch.ifPresent(each -> IntStream.of(each).forEach(lookedAt::set));
    ReachableFloor now = requireNonNull(space);
    return patch.flatMap(
        each -> {
          BitSet nodes = new BitSet();
          IntStream.of(each).forEach(nodes::set);
          float[] away = cells.distances(nodes);
          return now.reached.stream()
              .filter(node -> now.depths[node] > gap)
              .boxed()
              .min(Comparator.comparingDouble(node -> away[node]))
              .map(cells::point);
        });
  }

  /** The area that the tool could reach in the last plan, or has covered. */
  public double area() {
    BitSet open = (BitSet) requireNonNull(space).target.clone();
    open.and(undone);
    return cells.area(open) + covered();
  }

  /** The area that is done, of that which was wanted. */
  public double covered() {
    BitSet done = (BitSet) wanted.clone();
    done.andNot(undone);
    return cells.area(done);
  }
}
