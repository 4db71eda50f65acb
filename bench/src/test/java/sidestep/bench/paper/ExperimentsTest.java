package sidestep.bench.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.navigation.design.LawSettings;

/**
 * Quick versions of the experiments. Their targets hold here on fewer trials, within sampling
 * error.
 */
class ExperimentsTest {
  private static final long SEED = 20;

  static Stream<String> names() {
    return Experiment.ALL.stream().map(Experiment::name);
  }

  @ParameterizedTest
  @Tag("slow")
  @MethodSource("names")
  void theDefaultLawMeetsItsTarget(String name) {
    Experiment experiment = Experiment.named(name);
    Batch batch = experiment.run(LawSettings.Kind.PLAN, Math.min(experiment.trials(), 280), SEED);
    assertThat(experiment.isMetBy(batch)).as(batch.describe()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"cart, 1000, 60", "body, 280, 12"})
  void theSecondOrderLawBringsEveryOneHome(String name, int trials, double seconds) {
    Batch batch = Experiment.named(name).run(LawSettings.Kind.SECOND_ORDER, trials, SEED);
    assertThat(batch.arrivedPercent()).isEqualTo(100);
    assertThat(batch.times().getMax()).isLessThanOrEqualTo(seconds);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sidestep", "body", "sideways"})
  void firstOrderLawStallsBesideTheGoal(String name) {
    assertThat(Experiment.named(name).run(LawSettings.Kind.FIRST_ORDER, 0, SEED).describe())
        .isEqualTo("never moves");
  }

  @Test
  void withoutThePenaltyAMovingObstacleHitsTheCart() {
    assertThat(
            Experiment.named("moving-obstacles")
                .run(LawSettings.Kind.PLAN, 0, SEED, "avoidance.weight=0")
                .describe())
        .isEqualTo("collides");
  }

  @Test
  void theExpectedChangeInCostIsAFallWhereverThereIsAGradient() {
    double[][] changes =
        DescentMap.changes(
            Experiment.named("obstacles").scenario(LawSettings.Kind.SECOND_ORDER), 50);
    for (double[] row : changes) {
      // Column 12 is in line with the goal, where the gradient is zero and R outweighs λ²Γ.
      assertThat(IntStream.range(0, row.length).filter(column -> row[column] >= 0)).isSubsetOf(12);
    }
    assertThat(Arrays.stream(changes).flatMapToDouble(Arrays::stream).filter(change -> change < 0))
        .hasSizeGreaterThan(700);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"cart", "fish"})
  void theRivalsArriveToo(String system) {
    Rivals.missions(system, Experiment.named(system).scenario(LawSettings.Kind.PLAN))
        .forEach(
            (law, mission) ->
                assertThat(Batch.run(law, mission, 6, SEED, 2).arrivedPercent())
                    .as(law)
                    .isEqualTo(100));
  }
}
