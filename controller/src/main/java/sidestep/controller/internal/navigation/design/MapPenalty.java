package sidestep.controller.internal.navigation.design;

import java.util.Arrays;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Surface;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.perception.world.DistanceField;

/**
 * weight·(margin − clearance/share)³ for one part of a robot on the floor. As a table it reads one
 * node of the field where the part is clear, and not sixteen.
 */
final class MapPenalty implements Surface {
  private final Task task;
  private final double contact;
  private final double margin;
  private final double weight;
  private final Supplier<DistanceField> floor;
  private final double[] parameters;

  MapPenalty(Task task, double radius, double margin, double weight) {
    this.task = task;
    this.margin = margin;
    this.weight = weight;
    DistanceField first = task.world().room().orElseThrow();
    contact = first.contact(radius);
    floor = () -> first;
    parameters = new double[Setpoint.PLACES];
  }

  private MapPenalty(MapPenalty shared, double[] parameters) {
    task = shared.task;
    contact = shared.contact;
    margin = shared.margin;
    weight = shared.weight;
    floor = task.room().orElseThrow().reading(parameters)::get;
    this.parameters = parameters;
  }

  /**
   * The share of the margin that is kept is one of the run's parameters, and a lidar or a new zone
   * renews the field.
   */
  @Override
  public Surface reading(double[] runParameters) {
    return new MapPenalty(this, runParameters);
  }

  /** For f(d) of the distance d: ∇f = f′∇d, and ∇²f = f″∇d∇dᵀ + f′∇²d. */
  @Override
  public void sample(double x, double y, double[] parts) {
    DistanceField field = floor.get();
    double share = 1 - parameters[Setpoint.MARGIN_REDUCTION.index()];
    double depth = 0;
    if (!(field.near(x, y) > contact + share * margin + 2 * field.grid().spacing())) {
      field.sample(x, y, parts);
      depth = margin - (parts[0] - contact) / share;
    }
    if (depth <= 0) {
      Arrays.fill(parts, 0);
      return;
    }
    double slope = -3 * weight * depth * depth / share;
    double bend = 6 * weight * depth / (share * share);
    parts[5] = bend * parts[2] * parts[2] + slope * parts[5];
    parts[4] = bend * parts[1] * parts[2] + slope * parts[4];
    parts[3] = bend * parts[1] * parts[1] + slope * parts[3];
    parts[2] *= slope;
    parts[1] *= slope;
    parts[0] = weight * depth * depth * depth;
  }
}
