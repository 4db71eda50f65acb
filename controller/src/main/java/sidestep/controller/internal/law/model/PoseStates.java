package sidestep.controller.internal.law.model;

import java.util.List;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;

/**
 * Which states say where a robot is and which way it faces. Any list may be empty.
 *
 * @param position up to three coordinates
 * @param attitude one heading angle, or the four parts of a quaternion with the scalar first
 */
public record PoseStates(List<Expr> position, List<Expr> attitude) {
  public static final Expr X = Expr.variable("x");
  public static final Expr Y = Expr.variable("y");
  public static final Expr HEADING = Expr.variable("heading");

  /** The states of a built-in model that moves on a floor or on the water's surface. */
  public static final PoseStates PLANAR = new PoseStates(List.of(X, Y), List.of(HEADING));

  /** The states of a built-in model that moves in space. */
  public static final PoseStates SPATIAL =
      new PoseStates(Vectors.variables("x", "y", "z"), Vectors.variables("q0", "q1", "q2", "q3"));

  public PoseStates {
    position = List.copyOf(position);
    attitude = List.copyOf(attitude);
  }

  public boolean hasQuaternion() {
    return attitude.size() == 4;
  }

  /** The position, and then the attitude. */
  public List<Expr> all() {
    return Vectors.concat(position, attitude);
  }

  /** The turn about the vertical; 0 if there is no attitude. A quaternion's spans two turns. */
  public Expr heading() {
    if (hasQuaternion()) {
      return Expr.of(Op.ATAN2, attitude.get(3), attitude.get(0)).times(2);
    }
    return attitude.isEmpty() ? Expr.ZERO : attitude.get(0);
  }

  /** A model's speed over the ground, along its heading. */
  public Expr forwardSpeed(Model model) {
    return speedAlong(model, heading());
  }

  /** A model's speed over the ground, along a bearing. */
  public Expr speedAlong(Model model, Expr bearing) {
    Calculus calculus = new Calculus();
    List<Expr> velocity =
        Vectors.of(
            2, i -> i < position.size() ? model.rateOf(position.get(i), calculus) : Expr.ZERO);
    return Vectors.dot(velocity, List.of(bearing.cos(), bearing.sin()));
  }

  /** The world's up, in the body's axes. */
  public List<Expr> up() {
    List<Expr> up = Vectors.constants(0, 0, 1);
    return hasQuaternion() ? Quaternions.rotate(Quaternions.conjugate(attitude), up) : up;
  }

  /** The angle from level. */
  public Expr tilt() {
    return Expr.of(Op.ATAN2, Vectors.norm(up().subList(0, 2)), up().get(2));
  }
}
