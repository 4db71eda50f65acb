package sidestep.controller.internal.navigation.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.law.expression.Surface;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.perception.world.Circle;

class PillarPenaltyTest {
  private static final double H = 1e-4;

  /** Two pillars whose margins overlap, with 70% of the margins kept. */
  private static double penalty(double x, double y) {
    return 2 * Math.pow(Math.max(0, 0.5 - (Math.hypot(x, y) - 0.3) / 0.7), 3)
        + 5 * Math.pow(Math.max(0, 0.4 - (Math.hypot(x - 0.8, y - 0.1) - 0.2) / 0.7), 3);
  }

  @Test
  void itsDerivativesAreThoseOfThePenalty() {
    double[] parameters = new double[Setpoint.PLACES];
    parameters[Setpoint.MARGIN_REDUCTION.index()] = 0.3;
    Surface table =
        new PillarPenalty(
                List.of(
                    new PillarPenalty.Pillar(new Circle(0, 0, 0.2), 0.5, 2),
                    new PillarPenalty.Pillar(new Circle(0.8, 0.1, 0.1), 0.4, 5)),
                0.1)
            .reading(parameters);
    Random random = new Random(1);
    double[] parts = new double[Surface.PARTS];
    for (int i = 0; i < 200; i++) {
      double x = random.nextDouble(-1, 1.5);
      double y = random.nextDouble(0.2, 0.8);
      table.sample(x, y, parts);
      double[] expected = {
        penalty(x, y),
        (penalty(x + H, y) - penalty(x - H, y)) / (2 * H),
        (penalty(x, y + H) - penalty(x, y - H)) / (2 * H),
        (penalty(x + H, y) - 2 * penalty(x, y) + penalty(x - H, y)) / (H * H),
        (penalty(x + H, y + H)
                - penalty(x + H, y - H)
                - penalty(x - H, y + H)
                + penalty(x - H, y - H))
            / (4 * H * H),
        (penalty(x, y + H) - 2 * penalty(x, y) + penalty(x, y - H)) / (H * H)
      };
      assertThat(parts).containsExactly(expected, within(0.01));
    }
  }
}
