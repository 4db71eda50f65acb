package sidestep.controller.internal.navigation.design;

import java.util.Arrays;
import java.util.List;
import sidestep.controller.internal.law.expression.Surface;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.CircleTree;

/**
 * The sum of weight·(margin − clearance/share)³ over the fixed round obstacles in whose margins a
 * point is. As a table it costs the same however many are far away, which an expression would not.
 */
final class PillarPenalty implements Surface, CircleTree.Term {
  /** One obstacle, and how it is to be kept away from. */
  record Pillar(Circle circle, double margin, double weight) {}

  private final Pillar[] pillars;
  private final CircleTree margins;
  private final double radius;
  private final double[] parameters;

  /** The point is the centre of a part of the robot, which has a radius. */
  PillarPenalty(List<Pillar> pillars, double radius) {
    this.radius = radius;
    this.pillars = pillars.toArray(Pillar[]::new);
    margins =
        new CircleTree(
            pillars.stream()
                .map(
                    each ->
                        new Circle(
                            each.circle().x(),
                            each.circle().y(),
                            each.circle().radius() + radius + each.margin()))
                .toList());
    parameters = new double[Setpoint.PLACES];
  }

  private PillarPenalty(PillarPenalty shared, double[] parameters) {
    pillars = shared.pillars;
    margins = shared.margins;
    radius = shared.radius;
    this.parameters = parameters;
  }

  /** The share of the margins that is kept is one of the run's parameters. */
  @Override
  public Surface reading(double[] runParameters) {
    return new PillarPenalty(this, runParameters);
  }

  @Override
  public void sample(double x, double y, double[] parts) {
    Arrays.fill(parts, 0);
    margins.sum(x, y, this, parts);
  }

  /**
   * For f(r) about a centre, with n the unit vector: ∇f = f′n, and ∇²f = f″nnᵀ + f′/r·(I − nnᵀ).
   */
  @Override
  public void add(int circle, double dx, double dy, double[] parts) {
    Pillar pillar = pillars[circle];
    double stretch = 1 / (1 - parameters[Setpoint.MARGIN_REDUCTION.index()]);
    double distance = Math.sqrt(dx * dx + dy * dy);
    double depth = pillar.margin() - (distance - pillar.circle().radius() - radius) * stretch;
    if (depth <= 0) {
      return;
    }
    double inverse = distance > 0 ? 1 / distance : 0;
    double nx = dx * inverse;
    double ny = dy * inverse;
    double slope = -3 * pillar.weight() * depth * depth * stretch;
    double around = slope * inverse;
    double along = 6 * pillar.weight() * depth * stretch * stretch - around;
    parts[0] += pillar.weight() * depth * depth * depth;
    parts[1] += slope * nx;
    parts[2] += slope * ny;
    parts[3] += around + along * nx * nx;
    parts[4] += along * nx * ny;
    parts[5] += around + along * ny * ny;
  }
}
