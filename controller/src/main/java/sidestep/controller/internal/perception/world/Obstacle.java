package sidestep.controller.internal.perception.world;

import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;

/**
 * A disc or a ball to keep out of. With fewer coordinates than the robot has, it is a pillar.
 *
 * @param centre two or three expressions in t
 */
public record Obstacle(List<Expr> centre, double radius) {
  public Obstacle {
    centre = List.copyOf(centre);
  }

  /** From the centre to a part of the robot. */
  public List<Expr> offset(Disc part) {
    return Vectors.minus(part.centre().subList(0, centre.size()), centre);
  }

  /** The gap between the surfaces, for each part of the robot; below zero is a collision. */
  public List<Expr> clearances(Footprint robot) {
    return robot.discs().stream()
        .map(part -> Vectors.norm(offset(part)).minus(radius + part.radius()))
        .toList();
  }

  public boolean moves() {
    return !centre.stream().allMatch(Expr::isConstant);
  }

  /** Present if it stays put and has no top or bottom, so that a path can be planned round it. */
  public Optional<Circle> pillar() {
    return moves() || centre.size() > 2
        ? Optional.empty()
        : Optional.of(new Circle(centre.get(0).value(), centre.get(1).value(), radius));
  }
}
