package sidestep.app.internal.terms;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Quaternions;

/** A quaternion as people write one: by its four states, or as a heading, a pitch and a roll. */
public final class Attitudes {
  private static final List<String> ANGLES = List.of("heading", "pitch", "roll");

  private Attitudes() {}

  /** The angles that this robot's tables take beside its states. */
  public static List<String> angleKeys(RobotTerms robot) {
    return robot.vehicle().unitStates().isEmpty() ? List.of() : ANGLES;
  }

  /**
   * The unit quaternion that some settings give, if they give one. Parts left out are 0.
   *
   * @param part the expression for a key, if it is set
   * @param error makes the complaint about the settings as a whole
   */
  public static Optional<List<Expr>> read(
      RobotTerms robot, Function<String, Optional<Expr>> part, Function<String, BadInput> error) {
    List<Optional<Expr>> angles = angleKeys(robot).stream().map(part).toList();
    List<Optional<Expr>> states =
        robot.pose().attitude().stream().map(state -> part.apply(state.name())).toList();
    boolean byAngles = angles.stream().anyMatch(Optional::isPresent);
    if (states.stream().noneMatch(Optional::isPresent)) {
      return byAngles
          ? Optional.of(
              Quaternions.fromAngles(
                  orZero(angles).get(0), orZero(angles).get(1), orZero(angles).get(2)))
          : Optional.empty();
    }
    if (byAngles) {
      throw error.apply(
          "gives the attitude twice; use either the quaternion or heading, pitch and roll");
    }
    Expr length = Vectors.norm(orZero(states));
    if (length.is(0)) {
      throw error.apply(
          "gives a quaternion of zero length; for no rotation, set "
              + robot.pose().attitude().get(0).name()
              + " = 1");
    }
    return Optional.of(orZero(states).stream().map(each -> each.over(length)).toList());
  }

  private static List<Expr> orZero(List<Optional<Expr>> parts) {
    return parts.stream().map(each -> each.orElse(Expr.ZERO)).toList();
  }
}
