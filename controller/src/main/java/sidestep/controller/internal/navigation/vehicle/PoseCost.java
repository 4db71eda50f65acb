package sidestep.controller.internal.navigation.vehicle;

import java.util.List;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Quaternions;
import sidestep.controller.internal.law.model.Tolerance;

/**
 * The running cost of being away from a goal, for a built-in model. It is in square metres.
 *
 * @param cluttered whether the robot must find its own way past obstacles
 * @param unwound as in {@link TuningRequest}
 * @param lever the length at which an angle counts as the arc that it sweeps
 */
public record PoseCost(
    PoseStates pose,
    Goal goal,
    Tolerance tolerance,
    WeightFactors weights,
    boolean cluttered,
    boolean unwound,
    double lever) {
  private static final double SHARPNESS = 0.6;

  public PoseCost(PoseStates pose, TuningRequest request, double lever) {
    this(
        pose,
        request.goal(),
        request.tolerance(),
        request.weights(),
        request.cluttered() && !request.guided(),
        request.unwound(),
        lever);
  }

  /** A copy that takes the tolerance of the position to be a multiple of what it is. */
  public PoseCost withTolerance(double factor) {
    return new PoseCost(
        pose,
        goal,
        new Tolerance(factor * tolerance.position(), tolerance.heading()),
        weights,
        cluttered,
        unwound,
        lever);
  }

  /** The squared distance and the squared arc. */
  public Expr quadratic() {
    return Vectors.squaredNorm(goal.errors(pose.position()))
        .times(weights.position())
        .plus(squaredAngle().times(lever * lever * weights.heading()));
  }

  /** The size of the part of the distance that takes a manoeuvre to close, given its square. */
  private Expr sideways(Expr squared) {
    return rounded(squared, tolerance.position()).times(weights.sideways());
  }

  /** The distance, in metres. */
  public Expr distance() {
    return rounded(Vectors.squaredNorm(goal.errors(pose.position())), tolerance.position())
        .times(weights.position());
  }

  /** The arc that is left to turn, in metres. */
  public Expr arc() {
    return rounded(squaredAngle(), tolerance.heading()).times(lever * weights.heading());
  }

  /** The distance across the goal's heading, for a robot that manoeuvres when this near. */
  public Expr sidewaysOnWheels(double near) {
    List<Expr> error = goal.errors(pose.position());
    if (!goal.hasAttitude(pose)) {
      return sideways(Vectors.squaredNorm(error));
    }
    Expr facing = goal.target(pose.attitude().get(0));
    Expr across = Vectors.dot(error, List.of(facing.sin().negated(), facing.cos())).squared();
    // That alone ties the robot to the goal's axis, which is quickest on an open floor. To pass an
    // obstacle it must leave the axis, so there every direction counts alike further out.
    Expr along = Vectors.dot(error, List.of(facing.cos(), facing.sin())).squared();
    return sideways(
        cluttered ? across.plus(along.squared().over(along.plus(near * near))) : across);
  }

  /**
   * What a robot that cannot back up must avoid: on its way, having the goal behind it; and as it
   * turns to the goal's heading, creeping off the spot.
   */
  public Expr overshoot() {
    List<Expr> error = goal.errors(pose.position());
    Expr squared = Vectors.squaredNorm(error);
    if (goal.moves()) {
      return Expr.ZERO;
    }
    if (goal.hasAttitude(pose)) {
      // The heading gains weight too, or beside so stiff a position the sweeps would not mend it.
      return sideways(squared).plus(squaredAngle().times(lever * weights.heading()));
    }
    Expr heading = pose.attitude().get(0);
    Expr length = squared.plus(tolerance.position() * tolerance.position()).sqrt();
    Expr behind = Vectors.dot(error, List.of(heading.cos(), heading.sin())).over(length);
    return squared.over(length).times(behind.plus(1));
  }

  /** The distance along those axes of the goal's frame that no input pushes along. */
  public Expr sideways(List<Actuator> actuators) {
    List<Expr> error = goal.errors(pose.position());
    if (!goal.hasAttitude(pose)) {
      return sideways(Vectors.squaredNorm(error));
    }
    List<Expr> target = pose.attitude().stream().map(goal::target).toList();
    List<Expr> facing =
        pose.hasQuaternion() ? target : Quaternions.fromAngles(target.get(0), Expr.ZERO, Expr.ZERO);
    List<Expr> inGoalFrame =
        Quaternions.rotate(
            Quaternions.conjugate(facing),
            Vectors.of(3, i -> i < error.size() ? error.get(i) : Expr.ZERO));
    return sideways(
        Vectors.squaredNorm(
            Vectors.of(
                3,
                axis ->
                    Actuator.authority(actuators, axis) > 0 ? Expr.ZERO : inGoalFrame.get(axis))));
  }

  /**
   * The arc about the one axis, if there is just one, that the body must turn about by way of the
   * others.
   */
  public Expr undrivenTurn(List<Actuator> actuators) {
    int[] undriven =
        IntStream.range(0, 3)
            .filter(axis -> Actuator.authority(actuators, 3 + axis) == 0)
            .toArray();
    if (!goal.hasAttitude(pose) || !pose.hasQuaternion() || undriven.length != 1) {
      return Expr.ZERO;
    }
    // The quaternion's own part qₖ is a pure bracket, which no single needle changes. An Euler
    // angle,
    // 2(q₀qₖ + qᵢqⱼ), is not. The second term keeps half a turn from looking like none.
    List<Expr> q = goal.attitudeError(pose);
    int k = undriven[0];
    Expr half =
        q.get(0).times(q.get(1 + k)).plus(q.get(1 + (k + 1) % 3).times(q.get(1 + (k + 2) % 3)));
    Expr squared =
        half.squared()
            .plus(Vectors.squaredNorm(q.subList(1, 4)).times(q.get(1 + k).squared()))
            .times(4);
    return rounded(squared, tolerance.heading()).times(lever * weights.heading());
  }

  // Closing a sideways gap s takes a manoeuvre of size √s, whose quadratic cost grows as s. Against
  // a gain of s² it stops paying when s is small: the dead band. A cost that is linear in s keeps
  // paying, and rounding its tip at the tolerance puts the dead band well inside that.
  private static Expr rounded(Expr squared, double tolerance) {
    double tip = SHARPNESS * tolerance;
    return squared.plus(tip * tip).sqrt().minus(tip);
  }

  private Expr squaredAngle() {
    if (!goal.hasAttitude(pose)) {
      return Expr.ZERO;
    }
    if (!pose.hasQuaternion()) {
      Expr error = goal.error(pose.attitude().get(0));
      return (unwound ? error : error.wrapped()).squared();
    }
    // 8(1 − |cos θ/2|) ≈ θ² is the same for q and −q, and still has a slope at half a turn. Written
    // as a distance between quaternions, it gains nothing from one that has drifted off unit
    // length.
    List<Expr> turn = goal.attitudeError(pose);
    return Vectors.squaredNorm(turn.subList(1, 4))
        .plus(turn.get(0).abs().minus(1).squared())
        .times(4);
  }
}
