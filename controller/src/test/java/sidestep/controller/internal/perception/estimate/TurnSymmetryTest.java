package sidestep.controller.internal.perception.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.navigation.vehicle.equations.TurnSymmetry;

class TurnSymmetryTest {
  private static final Expr PUSH = Expr.variable("push");
  private static final Expr TURN = Expr.variable("turn");
  private static final Expr A = Expr.variable("a");
  private static final Expr B = Expr.variable("b");
  private static final Expr C = Expr.variable("c");

  /** The state (1, 0, 0.1, 0.2, 0.3) of x, y, a, b and c, after a quarter turn of the world. */
  private static double[] turned(Expr... rates) {
    Model model =
        new Model(
            List.of(Expr.variable("x"), Expr.variable("y"), A, B, C),
            List.of(PUSH, TURN),
            List.of(rates),
            Collections.nCopies(2, Limits.symmetric(1)));
    FrameChange change =
        new FrameChange(TurnSymmetry.of(model, WorldStates.ofPose(new int[] {0, 1}, new int[0])));
    change.set(0, 0, 0, 0, Math.PI / 2);
    double[] state = {1, 0, 0.1, 0.2, 0.3};
    change.apply(state);
    return state;
  }

  @Test
  void aHovercraftsVelocityInTheWorldTurns() {
    assertThat(turned(B, C, TURN, PUSH.times(A.cos()).minus(B), PUSH.times(A.sin()).minus(C)))
        .containsExactly(new double[] {0, 1, 0.1 + Math.PI / 2, -0.3, 0.2}, within(1e-9));
  }

  @Test
  void aTrailersHeadingTurnsAndTheSpeedDoesNot() {
    assertThat(turned(C.times(A.cos()), C.times(A.sin()), TURN, C.times(A.minus(B).sin()), PUSH))
        .containsExactly(
            new double[] {0, 1, 0.1 + Math.PI / 2, 0.2 + Math.PI / 2, 0.3}, within(1e-9));
  }

  @Test
  void nothingElseTurnsWhereTheInputsActAlongTheWorldsAxes() {
    assertThat(turned(A, B, PUSH, TURN, C))
        .containsExactly(new double[] {0, 1, 0.1, 0.2, 0.3}, within(1e-9));
  }
}
