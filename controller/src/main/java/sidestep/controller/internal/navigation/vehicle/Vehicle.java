package sidestep.controller.internal.navigation.vehicle;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.perception.estimate.WorldStates;
import sidestep.controller.internal.perception.reckoning.Predictor;
import sidestep.controller.internal.perception.world.Footprint;

/** A kind of robot: its equations, its shape, and how to steer it to a goal. */
public interface Vehicle {
  Model model();

  default PoseStates pose() {
    return PoseStates.PLANAR;
  }

  /** The radius of a ball that holds the body; for a long one, half its width. */
  double radius();

  default Footprint footprint() {
    return Footprint.round(pose().position(), radius());
  }

  /** How near is near enough, when the user does not say. */
  default Tolerance tolerance() {
    return new Tolerance(0.01, Math.toRadians(2));
  }

  /** For a robot that must find its whole way by its cost, as to a goal that moves. */
  Tuning tune(TuningRequest request);

  /** The terms that park it once a guide has brought it near. */
  default Cost parkingCost(TuningRequest request) {
    return tune(request).cost();
  }

  /** What its way of moving costs while it parks, in the inputs. */
  default Expr parkingMotion(Handling handling) {
    return Expr.ZERO;
  }

  /**
   * Whether {@link #tune} gives a cost that leads to any pose, so that the user need write none.
   */
  default boolean derivesCost() {
    return true;
  }

  /** The states, if any, that a simulation must bring back to unit length after each step. */
  default List<Expr> unitStates() {
    return pose().hasQuaternion() ? pose().attitude() : List.of();
  }

  /** The states whose error is taken modulo a turn, beyond a heading. */
  default List<Expr> angles() {
    return List.of();
  }

  /** The inputs that would hold it at rest at a goal, in the states; empty if they are all 0. */
  default List<Expr> trim(Goal goal) {
    return List.of();
  }

  /** The states that stand for the velocity of the water that carries it. */
  default List<Expr> currentStates() {
    return List.of();
  }

  /** Adds to its pose the other states of a model that turn with the world's frame. */
  default WorldStates worldStates(Model model, WorldStates pose) {
    return pose;
  }

  /** How fast it may be carried off without its sensors knowing, as a deviation in m/s. */
  default double drift() {
    return 0;
  }

  /** Something that learns how far its motors lag their commands, if it has one. */
  default Optional<Predictor> newPredictor() {
    return Optional.empty();
  }

  /** Present if it follows paths that are planned for it. Any other is led by a point ahead. */
  default Optional<Handling> handling(Tolerance tolerance) {
    return Optional.empty();
  }

  /** Present if a person can drive it. */
  default Optional<HandControl> handControl() {
    return Optional.empty();
  }

  /** The {@link #handControl} for a robot that may lean by so many radians. */
  default Optional<HandControl> handControl(double maxTilt) {
    return handControl();
  }

  /**
   * What else to keep small along a path, each as a length.
   *
   * @param seconds in which tracking is to close an error
   */
  default List<Expr> trackingErrors(double seconds) {
    return List.of();
  }

  /** The velocity of the water that carries it, in the states; empty on land. */
  default List<Expr> current() {
    return List.of();
  }

  /** How far it may lean from level, in radians; infinite if it has no such limit. */
  default double maxTilt() {
    return Double.POSITIVE_INFINITY;
  }

  /** Whether it can go to a place first and turn to its heading there, in place of a manoeuvre. */
  default boolean turnsOnTheSpot() {
    return false;
  }

  /** Any inputs less the part that moves its position; empty if there is no such part. */
  default List<Expr> turningInputs() {
    return List.of();
  }

  /** How fast each input may change, per second. */
  default List<Double> maxInputRates() {
    return Collections.nCopies(model().inputs().size(), Double.POSITIVE_INFINITY);
  }

  default boolean limitsInputRates() {
    return maxInputRates().stream().anyMatch(Double::isFinite);
  }

  /** About the fastest that its position can move; infinite if that is not known. */
  default double topSpeed() {
    return TopSpeed.of(model(), pose());
  }

  /** Whether it backs up so slowly, if at all, that turning round is quicker. */
  default boolean reversesPoorly() {
    return false;
  }

  /** The nearest inputs that keep a limit which no box can express, in terms of any inputs. */
  default List<Expr> permittedInputs() {
    return model().inputs();
  }

  /**
   * The inputs that bring it to rest, in the states and those in force; empty if none are known.
   */
  default List<Expr> brake() {
    Model model = model();
    return model.restsWithoutInput()
        ? Collections.nCopies(model.inputs().size(), Expr.ZERO)
        : List.of();
  }
}
