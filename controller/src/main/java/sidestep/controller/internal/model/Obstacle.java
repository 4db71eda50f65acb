package sidestep.controller.internal.model;

import java.util.List;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.expression.Vectors;

/**
 * A disc or a ball to keep out of. With fewer coordinates than the robot has, it is a pillar.
 *
 * @param centre two or three expressions in t
 */
public record Obstacle(List<Expr> centre, double radius) {
  public Obstacle {
    centre = List.copyOf(centre);
  }

  /** From the centre to the robot. */
  public List<Expr> offset(Pose pose) {
    return Vectors.minus(pose.position().subList(0, centre.size()), centre);
  }

  /** The gap between the surfaces of the two; below zero is a collision. */
  public Expr clearance(Vehicle robot) {
    return Vectors.norm(offset(robot.pose())).minus(radius + robot.radius());
  }

  /** weight·(margin − clearance)³ inside the margin: the lowest power with a continuous Hessian. */
  public Expr penalty(Vehicle robot, double margin, double weight) {
    return Expr.constant(margin).minus(clearance(robot)).max(Expr.ZERO).pow(3).times(weight);
  }
}
