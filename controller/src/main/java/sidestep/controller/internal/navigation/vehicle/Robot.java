package sidestep.controller.internal.navigation.vehicle;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Parametric;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.perception.estimate.FixSources;
import sidestep.controller.internal.perception.estimate.PoseEstimator;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.estimate.WorldStates;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.Predictor;
import sidestep.controller.internal.perception.world.Footprint;

/**
 * A vehicle as one scenario uses it.
 *
 * @param model the vehicle's own, with any filter states after its states
 * @param parametric that model, with its parameters as symbols
 * @param meter a metre, in the units of the position
 * @param showLength writes a length for people to read
 */
public record Robot(
    Vehicle vehicle,
    Model model,
    Parametric parametric,
    double meter,
    DoubleFunction<String> showLength) {
  public PoseStates pose() {
    return vehicle.pose();
  }

  public Footprint footprint() {
    return vehicle.footprint();
  }

  public int[] indices(List<Expr> states) {
    return states.stream().mapToInt(model.states()::indexOf).toArray();
  }

  public boolean isFiltered() {
    return !model.equals(vehicle.model());
  }

  /** Empty with filter states, which are a lag that the law knows of already. */
  public Optional<Predictor> newPredictor() {
    return vehicle.newPredictor().filter(unused -> !isFiltered());
  }

  /** Only a robot {@code onDevices} is sent poses, so only its equations are worth studying. */
  public StateEstimate newEstimate(
      Estimator estimator, boolean onDevices, FixSources sources, Predicate<double[]> inFence) {
    return newEstimate(
        estimator,
        estimator.predictor().or(this::newPredictor).orElse(Predictor.NONE),
        onDevices,
        sources,
        inFence);
  }

  /** An estimate with another predictor than the vehicle's own. */
  public StateEstimate newEstimate(
      Estimator estimator,
      Predictor predictor,
      boolean onDevices,
      FixSources sources,
      Predicate<double[]> inFence) {
    WorldStates pose = WorldStates.ofPose(indices(pose().position()), indices(pose().attitude()));
    PoseEstimator poses =
        new PoseEstimator(
            onDevices ? vehicle.worldStates(model, pose) : pose,
            meter,
            vehicle.drift(),
            estimator.errors(),
            sources);
    return new StateEstimate(model.states().size(), estimator, predictor, poses, inFence);
  }
}
