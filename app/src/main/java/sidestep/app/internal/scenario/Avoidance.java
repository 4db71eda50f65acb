package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Graph;
import sidestep.controller.internal.expression.Vectors;
import sidestep.controller.internal.kernel.Dial;
import sidestep.controller.internal.model.Goal;
import sidestep.controller.internal.model.Obstacle;
import sidestep.controller.internal.model.Vehicle;

/** The {@code [avoidance]} table: how far the robot keeps from its obstacles and the map's. */
public final class Avoidance {
  /**
   * Touching costs this many times what waiting does, so that going round or waiting is cheaper.
   */
  private static final double CONTACT_COST = 3;

  /** The share of the robot's radius that braking keeps clear by default. */
  private static final double KEPT_SHARE = 0.03;

  /** One obstacle, or the map. It has a clearance for each part of the robot. */
  private record Hazard(List<Expr> clearances, double margin, Optional<Obstacle> obstacle) {}

  private final Robot robot;
  private final Task task;
  private final Optional<Double> givenWeight;
  private final List<Hazard> hazards = new ArrayList<>();
  private final double mapMargin;
  private final double kept;

  Avoidance(Table table, Robot robot, Task task) {
    this.robot = robot;
    this.task = task;
    table.allowing("margin", "weight", "clearance");
    Optional<Double> givenMargin =
        table.find("margin").map(v -> robot.units().positive(Dimension.LENGTH, v));
    givenWeight = table.find("weight").map(v -> v.notNegative(Dimension.NUMBER));
    Vehicle vehicle = robot.vehicle();
    double goalGap = Double.POSITIVE_INFINITY;
    for (Obstacle obstacle : task.obstacles()) {
      // Half the distance between centres at contact, or less if that would push the robot off its
      // goal.
      double reach = obstacle.radius() + vehicle.radius();
      double gap = gapAt(task.goal(), obstacle.clearances(vehicle));
      double margin = givenMargin.orElse(Math.max(reach / 20, Math.min(reach / 2, gap)));
      hazards.add(new Hazard(obstacle.clearances(vehicle), margin, Optional.of(obstacle)));
      goalGap = Math.min(goalGap, gap);
    }
    double size = task.map().map(field -> field.contact(vehicle.radius())).orElse(vehicle.radius());
    mapMargin = givenMargin.orElse(size > 0 ? size / 2 : 1);
    if (task.map().isPresent()) {
      List<Expr> clearances = task.map().get().clearances(vehicle);
      hazards.add(new Hazard(clearances, mapMargin, Optional.empty()));
      goalGap = Math.min(goalGap, gapAt(task.goal(), clearances));
    }
    double usual =
        hazards.stream()
            .mapToDouble(each -> each.margin() / 10)
            .reduce(size > 0 ? KEPT_SHARE * size : Double.POSITIVE_INFINITY, Math::min);
    kept =
        table
            .find("clearance")
            .map(
                v ->
                    v.notNegative(Dimension.LENGTH) == 0
                        ? 0
                        : robot.units().read(Dimension.LENGTH, v))
            .orElse(Math.max(0, Math.min(usual, goalGap / 2)));
  }

  /** The gap that the robot can always brake short of. */
  public double kept() {
    return kept;
  }

  public double mapMargin() {
    return mapMargin;
  }

  public boolean isWithinMargin(double gap) {
    return hazards.stream().anyMatch(each -> gap < each.margin());
  }

  /** The least gap at a goal, to the obstacles that stay put. */
  double gapAt(Goal goal) {
    return hazards.stream()
        .mapToDouble(each -> gapAt(goal, each.clearances()))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The same, as a share of the margins. */
  double roomAt(Goal goal) {
    return hazards.stream()
        .mapToDouble(each -> gapAt(goal, each.clearances()) / each.margin())
        .min()
        .orElse(1);
  }

  /** Infinite if it depends on the time or on a free coordinate. A free attitude is at its best. */
  private double gapAt(Goal goal, List<Expr> clearances) {
    List<Expr> states = robot.model().states();
    List<Expr> there =
        Graph.substitute(clearances, states, states.stream().map(goal::target).toList());
    Expr least = there.stream().reduce(Expr::min).orElseThrow();
    if (least.isConstant()) {
      return least.value();
    }
    List<Expr> attitude = robot.pose().attitude();
    return attitude.size() != 1
        ? Double.POSITIVE_INFINITY
        : IntStream.range(0, 36)
            .mapToObj(i -> Graph.substitute(least, attitude, Vectors.constants(i * Math.PI / 18)))
            .mapToDouble(gap -> gap.isConstant() ? gap.value() : Double.POSITIVE_INFINITY)
            .max()
            .orElseThrow();
  }

  /**
   * weight·(margin − clearance)³ inside each margin: the lowest power with a continuous Hessian.
   *
   * @param range how far ahead a guide aims, if the robot has one
   */
  Expr penalty(CostScale scale, OptionalDouble range) {
    // A guide narrows the margins where it must, and contact costs the same.
    Expr share = range.isPresent() ? Expr.ONE.minus(Dial.SQUEEZE.variable()) : Expr.ONE;
    List<Expr> penalties = new ArrayList<>();
    for (Hazard hazard : hazards) {
      double margin = hazard.margin();
      double weight =
          givenWeight.orElseGet(
              () ->
                  CONTACT_COST
                      / hazard.clearances().size()
                      * waiting(hazard, scale, range)
                      / (margin * margin * margin));
      for (Expr clearance : hazard.clearances()) {
        penalties.add(
            Expr.constant(margin)
                .minus(clearance.times(Expr.ONE.over(share)))
                .max(Expr.ZERO)
                .pow(3)
                .times(weight));
      }
    }
    return Vectors.sum(penalties)
        .times(range.isPresent() ? Expr.ONE.minus(Dial.EASE.variable()) : Expr.ONE);
  }

  /** The most that a second beside an obstacle costs. */
  private double waiting(Hazard hazard, CostScale scale, OptionalDouble range) {
    if (range.isPresent() && Double.isFinite(range.getAsDouble())) {
      return scale.fromGoal(task.goal(), range.getAsDouble());
    }
    return hazard
        .obstacle()
        .map(
            obstacle ->
                scale.around(
                    obstacle.centre().stream()
                        .mapToDouble(each -> Graph.evaluate(each, List.of(Expr.TIME), 0))
                        .toArray(),
                    obstacle.radius() + robot.vehicle().radius() + hazard.margin()))
        .orElseGet(scale::atStarts);
  }
}
