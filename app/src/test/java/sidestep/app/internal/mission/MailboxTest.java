package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.realtime.PostedPose;
import sidestep.controller.internal.perception.estimate.PoseFix;

class MailboxTest {
  @Test
  void aFloodOfPosesIsThinnedAndSparesTheOtherSources() {
    Mailbox mailbox = new Mailbox(Emulated.scenario("roomba", "goal.x=1").robot());
    List<PostedPose> posted = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      // Number 20 is from a source that is a second late, and 30 from one with other errors.
      double[] fix = {0, i, 0, 0, i == 30 ? 0.002 : 0.005, 0.01};
      posted.add(new PostedPose(fix, i * 10_000_000L - (i == 20 ? 1_000_000_000 : 0)));
      mailbox.post(posted.get(i));
    }
    List<Integer> taken = new ArrayList<>();
    double[] fix = new double[PoseFix.SIZE];
    while (mailbox.pose(fix)) {
      taken.add((int) fix[PoseFix.X]);
    }
    assertThat(taken).contains(20, 30).isSorted().hasSizeLessThan(10);
    for (int i = 0; i < posted.size(); i++) {
      assertThat(posted.get(i).isDropped()).isEqualTo(!taken.contains(i));
    }
  }
}
