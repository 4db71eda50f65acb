package sidestep.bench.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bench.example.Checkout;
import sidestep.bench.faults.site.Clutter;
import sidestep.bench.faults.site.Site;
import sidestep.bench.faults.stage.EmulatedStage;
import sidestep.controller.internal.navigation.navigator.Outcome;

class CampaignTest {
  @TempDir Path folder;

  @Test
  @Tag("slow")
  void everyFaultOnEveryKindOfRobotIsHandled() {
    int runsPerRobot = 25;
    List<Campaign.Case> cases =
        new Campaign(5, runsPerRobot, Campaign.Lidars.NONE, folder)
            .run(0, 2 * RandomRobot.KINDS.size() * runsPerRobot);
    assertThat(Campaign.failures(cases)).isEmpty();
  }

  /** The first few runs of each kind of robot. */
  @Test
  @Tag("slow")
  void everyKindOfRobotWithALidarKeepsItsPromises() {
    int each = Campaign.LIDAR_RUNS_PER_ROBOT;
    Campaign campaign = new Campaign(1, each, Campaign.Lidars.ALL, folder);
    List<Campaign.Case> cases =
        IntStream.range(0, RandomLidar.KINDS.size())
            .parallel()
            .mapToObj(robot -> campaign.run(robot * each, robot * each + 4))
            .flatMap(List::stream)
            .toList();
    assertThat(Campaign.failures(cases)).isEmpty();
  }

  /** This robot of 3 cm turns more than once in a tick, a millimetre from a post. */
  @Test
  void aRobotThatLoopsWithinATickKeepsClear() {
    Campaign campaign =
        new Campaign(11, Campaign.USUAL_RUNS_PER_ROBOT, Campaign.Lidars.NONE, folder);
    assertThat(campaign.subject(22_256).arguments()).contains("robot.max_speed=3.118");
    assertThat(Campaign.failures(campaign.run(22_256, 22_257))).isEmpty();
  }

  /** Each of these robots creeps up to a post in nudges of one tick, when its wheel jams. */
  @ParameterizedTest
  @ValueSource(ints = {37_215, 49_950})
  void aJamAmongShortNudgesIsFoundInTime(int run) {
    List<Campaign.Case> cases =
        new Campaign(11, Campaign.USUAL_RUNS_PER_ROBOT, Campaign.Lidars.NONE, folder)
            .run(run, run + 1);
    assertThat(cases.get(0).verdict().fault().name()).isEqualTo("wheels jam");
    assertThat(Campaign.failures(cases)).isEmpty();
  }

  @Test
  void aChosenFaultHasTheSameRunsAsInTheWholeCampaign() {
    Campaign campaign = new Campaign(5, 25, Campaign.Lidars.NONE, folder);
    List<Campaign.Case> all = campaign.run(0, 25);
    Fault chosen = all.get(3).verdict().fault();
    assertThat(campaign.run(0, 25, List.of(chosen))).contains(all.get(3)).hasSizeLessThan(5);
  }

  /** A person drives this robot past the side of a post of 6 cm, as closely as it will go. */
  @Test
  @Tag("slow")
  void aRobotKeepsClearOfAnEdgeThatItsLidarSees() {
    Campaign campaign = new Campaign(1, Campaign.LIDAR_RUNS_PER_ROBOT, Campaign.Lidars.ALL, folder);
    assertThat(campaign.subject(850).arguments()).contains("robot.max_speed=2.922");
    assertThat(Campaign.failures(campaign.run(850, 851))).isEmpty();
  }

  @Test
  void theManualPromisesWhatTheCampaignHoldsEachFaultTo() throws IOException {
    String manual = Files.readString(Path.of("docs/results.md"));
    for (Fault fault : Faults.ALL) {
      String promise =
          fault.mustStop()
              ? fault.offSeconds() + " s \\(.*\\| " + fault.travelSeconds() + " s \\("
              : "rides through";
      assertThat(manual)
          .containsPattern("\\| " + Pattern.quote(fault.name()) + " \\| \\d+ \\| " + promise);
    }
  }

  /** A Roomba's commands have no checksum, so nothing can make up for noise on their way to it. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"roomba, 0", "roboclaw, 0.01"})
  void parksWithOneByteInAHundredGarbled(String name, double noiseTo) {
    Mission mission =
        Mission.of(
            Scenario.load(
                List.of(Checkout.example(name + ".toml")),
                List.of("goal={x=0, y=0.5, heading=0}")));
    for (int seed = 0; seed < 100; seed++) {
      EmulatedStage stage =
          new EmulatedStage(
              mission.scenario(), new double[3], new Site(Clutter.NONE), new Random(seed));
      stage.cable("drive").noiseFrom = 0.01;
      stage.cable("drive").noiseTo = noiseTo;
      ControlLoop loop = stage.loop(mission, UnaryOperator.identity());
      loop.run();
      stage.clock().waitUntil(stage.clock().nanos() + 1_000_000_000);
      assertThat(loop.result().outcome())
          .as(seed + ": " + loop.result())
          .isEqualTo(Outcome.ARRIVED);
      assertThat(Math.hypot(stage.pose().x(), stage.pose().y() - 0.5)).isLessThan(0.01);
      assertThat(stage.pose().heading()).isCloseTo(0, within(Math.toRadians(2)));
    }
  }
}
