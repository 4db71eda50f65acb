package sidestep.bench.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.loop.Outcome;
import sidestep.app.internal.loop.Result;

class CampaignTest {
  @Test
  void everyFaultOnEveryRobotIsHandled() {
    Campaign campaign = new Campaign();
    assertThat(Campaign.failures(campaign.run(2 * campaign.pairings(), 5))).isEmpty();
  }

  /** A Roomba's commands have no checksum, so nothing can make up for noise on their way to it. */
  @ParameterizedTest
  @CsvSource({"roomba, 0", "roboclaw, 0.01"})
  void parksWithOneByteInAHundredGarbled(String name, double noiseTo) {
    Trial.Subject subject = Campaign.subject(name, List.of("goal={x=0, y=0.5, heading=0}"));
    for (int seed = 0; seed < 100; seed++) {
      Trial trial = new Trial(subject, new Random(seed));
      Result result = trial.parkThroughNoise(0.01, noiseTo);
      assertThat(result.outcome()).as(seed + ": " + result).isEqualTo(Outcome.ARRIVED);
      double[] pose = trial.wheels().pose();
      assertThat(Math.hypot(pose[0], pose[1] - 0.5)).isLessThan(0.01);
      assertThat(pose[2]).isCloseTo(0, within(Math.toRadians(2)));
    }
  }
}
