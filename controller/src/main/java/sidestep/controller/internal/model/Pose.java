package sidestep.controller.internal.model;

import java.util.List;
import sidestep.controller.internal.expression.Expr;

/**
 * Which states say where a robot is and which way it faces. Any list may be empty.
 *
 * @param position up to three coordinates
 * @param attitude one heading angle, or the four parts of a quaternion with the scalar first
 */
public record Pose(List<Expr> position, List<Expr> attitude) {
  public Pose {
    position = List.copyOf(position);
    attitude = List.copyOf(attitude);
  }

  public boolean hasQuaternion() {
    return attitude.size() == 4;
  }
}
