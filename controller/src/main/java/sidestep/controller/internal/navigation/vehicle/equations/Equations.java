package sidestep.controller.internal.navigation.vehicle.equations;

import java.util.List;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.navigation.vehicle.Tuning;
import sidestep.controller.internal.navigation.vehicle.TuningRequest;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.perception.estimate.WorldStates;

/** The user's own system. Its cost is theirs too, or else comes from a manoeuvre to its goal. */
public record Equations(Model model, PoseStates pose, double radius, List<Expr> angles)
    implements Vehicle {
  @Override
  public Tolerance tolerance() {
    return new Tolerance(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  @Override
  public Tuning tune(TuningRequest request) {

    return new Tuning(
        Cost.withoutEffort(Expr.ZERO, Expr.ZERO, model.inputs().size()),
        3,
        0.1,
        1,
        radius > 0 ? 8 * radius : Double.POSITIVE_INFINITY);
  }

  @Override
  public boolean derivesCost() {
    return false;
  }

  /** A quaternion of the user's is theirs to keep at unit length. */
  @Override
  public List<Expr> unitStates() {
    return List.of();
  }

  @Override
  public WorldStates worldStates(Model filtered, WorldStates given) {
    return TurnSymmetry.of(filtered, given);
  }
}
