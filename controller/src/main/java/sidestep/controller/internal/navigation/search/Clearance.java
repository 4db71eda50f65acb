package sidestep.controller.internal.navigation.search;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.perception.estimate.Doubt;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.CircleTree;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * The room that a body has among the things that a path is planned round: the map, the pillars that
 * stay put, and constraints on its pose alone. Room is the gap beyond the one that braking keeps.
 * One thread.
 */
public final class Clearance {
  /** How steeply the room that is asked for rises, away from an end that has less. */
  private static final double RAMP = 0.1;

  private final Footprint body;
  private final double reach;
  private final double kept;
  private final @Nullable DistanceField map;
  private final Zones zones;
  private final CircleTree circles;
  private final @Nullable Formula allowed;
  private final @Nullable Formula turnedAllowed;
  private final double[] place = new double[3];

  private Clearance(
      Task task, Avoidance avoidance, @Nullable Formula allowed, @Nullable Formula turnedAllowed) {
    this.turnedAllowed = turnedAllowed;
    kept = avoidance.kept();
    this.allowed = allowed;
    body = task.robot().footprint();
    reach = body.reach();
    map = task.world().room().orElse(null);
    zones = task.world().zones();
    circles = avoidance.steers() ? task.world().pillars() : new CircleTree(List.of());
  }

  /** A workspace with the same constraints for another task, which takes over from this one. */
  public Clearance in(Task task, Avoidance avoidance) {
    return new Clearance(task, avoidance, allowed, turnedAllowed);
  }

  /** The robot must have two coordinates or more. */
  public static Supplier<Clearance> compile(Task task, Avoidance avoidance) {
    List<Expr> floor = task.robot().pose().position().subList(0, 2);
    Optional<Supplier<Formula>> ofPlace = compileLeastGap(task, floor);
    Optional<Supplier<Formula>> ofPose =
        task.robot().footprint().isRound()
            ? Optional.empty()
            : compileLeastGap(task, task.robot().pose().all());
    return () ->
        new Clearance(
            task,
            avoidance,
            ofPlace.map(Supplier::get).orElse(null),
            ofPose.map(Supplier::get).orElse(null));
  }

  /** Of the constraints that depend on some states alone. */
  private static Optional<Supplier<Formula>> compileLeastGap(Task task, List<Expr> states) {
    Model model = task.robot().model();
    List<Expr> others =
        Stream.of(model.states(), model.inputs(), List.of(Expr.TIME))
            .flatMap(List::stream)
            .filter(each -> !states.contains(each))
            .toList();
    return task.constraints().stream()
        .map(each -> each.gap().plus(each.slack()))
        .filter(gap -> Graph.occurring(gap, others).isEmpty())
        .reduce(Expr::min)
        .map(gap -> Formula.compile(states, List.of(), List.of(gap)));
  }

  public Footprint body() {
    return body;
  }

  /** The most speed that the slow zones allow. {@code approach} is as for {@link Zones#speedAt}. */
  public double speedLimit(Pose at, DoubleUnaryOperator approach) {
    return zones.speedAt(at.x(), at.y(), reach, approach);
  }

  Optional<DistanceField> map() {
    return Optional.ofNullable(map);
  }

  double kept() {
    return kept;
  }

  public boolean hasObstacles() {
    return map != null || !circles.isEmpty();
  }

  boolean allows(double x, double y) {
    return margin(x, y) >= 0;
  }

  /**
   * The room inside the fence and the constraints, in their own units; infinite if there is none.
   */
  double margin(double x, double y) {
    place[0] = x;
    place[1] = y;
    return allowed == null ? Double.POSITIVE_INFINITY : allowed.at(0, place)[0];
  }

  /** A place, moved inward by a length if it is nearer than that to a fence or a constraint. */
  public Pose inside(Pose at, double length) {
    List<Pose> ring =
        IntStream.range(0, isConstrained() ? 16 : 0)
            .mapToObj(i -> at.facing(i * Math.PI / 8).ahead(length))
            .toList();
    return ring.stream().allMatch(each -> allows(each.x(), each.y()))
        ? at
        : Collections.max(ring, Comparator.comparingDouble(each -> margin(each.x(), each.y())));
  }

  /** The room of a disc as wide as the body, which is all that a round body needs. */
  public double ofDisc(Pose at) {
    return limited(gap(at.x(), at.y(), body.radius()), allows(at.x(), at.y()));
  }

  /** The room of the whole body. Far from everything it may be too low. */
  public double of(Pose pose) {
    if (body.isRound()) {
      return ofDisc(pose);
    }
    double least = gap(pose.x(), pose.y(), reach);
    if (least < reach) {
      double cos = Elementary.cos(pose.heading());
      double sin = Elementary.sin(pose.heading());
      least = Double.POSITIVE_INFINITY;
      for (Circle part : body.parts()) {
        double x = pose.x() + part.x() * cos - part.y() * sin;
        double y = pose.y() + part.x() * sin + part.y() * cos;
        least = Math.min(least, gap(x, y, part.radius()));
      }
    }
    place[0] = pose.x();
    place[1] = pose.y();
    place[2] = pose.heading();
    return limited(least, turnedAllowed == null || turnedAllowed.at(0, place)[0] >= 0);
  }

  private double limited(double gap, boolean isAllowed) {
    return isAllowed ? gap - kept : Math.min(gap, -body.radius()) - kept;
  }

  private double gap(double x, double y, double radius) {
    double least = map == null ? Double.POSITIVE_INFINITY : map.at(x, y) - map.contact(radius);
    return Math.min(least, circles.distance(x, y) - radius);
  }

  /** The furthest that any part of the body moves. */
  public double sweep(Move move) {
    return move.length() + (body.isRound() ? 0 : reach * Math.abs(move.turn()));
  }

  /** The least length that is worth telling apart. */
  public double grain() {
    return map == null ? Math.max(body.radius(), kept) / 8 + 1e-3 : map.grid().spacing();
  }

  /** Whether the disc has the room wanted all along a line, or as much as its ends leave. */
  public boolean isClear(Pose from, Pose to, double wanted) {
    return isClear(from, to, wanted, Doubt.NONE);
  }

  /** Whether it has that room, and as much as its doubt too. */
  public boolean isClear(Pose from, Pose to, double least, Doubt doubt) {
    double most = Math.max(least, doubt.at(from.levelDistance(to)));
    double length = from.levelDistance(to);
    double atStart = ofDisc(from);
    double atEnd = ofDisc(to);
    double longest = allowed == null ? length : Math.max(grain(), length / 1000);
    for (double along = 0; along < length; ) {
      double ends = Math.min(atStart + RAMP * along, atEnd + RAMP * (length - along));
      double room = ofDisc(from.toward(to, along / length));
      if (room < Math.min(Math.max(least, doubt.at(along)), ends) - 1e-9) {
        return false;
      }
      along += Math.max(grain() / 2, Math.min(longest, room - most));
    }
    return true;
  }

  /** The nearest place within a distance where the disc has the room wanted. */
  public Optional<Pose> nearest(Pose centre, double wanted, double within) {
    for (double away = 0; away <= within; away += Math.max(grain() / 4, away / 50)) {
      int count = away == 0 ? 1 : 72;
      double ring = away;
      Optional<Pose> best =
          IntStream.range(0, count)
              .mapToObj(i -> centre.facing(2 * Math.PI * i / count).ahead(ring))
              .max(Comparator.comparingDouble(this::ofDisc))
              .filter(each -> ofDisc(each) >= wanted);
      if (best.isPresent()) {
        return best.map(each -> each.facing(centre.heading()));
      }
    }
    return Optional.empty();
  }

  boolean isConstrained() {
    return allowed != null;
  }

  /** The gap between the disc and the nearest obstacle. */
  public double gap(Pose at) {
    return gap(at.x(), at.y(), body.radius());
  }
}
