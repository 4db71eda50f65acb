package sidestep.app.internal.realtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Settings;
import sidestep.bridge.internal.device.StopLatch;

class PatrolTest {
  @Test
  @Tag("slow")
  void aRobotWithNoGoalDrivesAboutItsMapAllTheTime() {
    List<Path> files = List.of(Path.of("examples/roomba.toml"), Path.of("examples/flat.toml"));
    Scenario scenario =
        Scenario.of(Settings.load(files, List.of()).without(List.of("goal", "sim")), true);
    Mailbox mailbox = new Mailbox(scenario.robot());
    List<double[]> rows = new ArrayList<>();
    ControlLoop loop =
        Mission.of(scenario)
            .simulate(
                scenario.starts().single(),
                new StopLatch(),
                io -> io.operatedBy(mailbox),
                new Patrol(scenario, mailbox).and(row -> rows.add(row.clone())),
                new TickMetrics());
    loop.runWhile(() -> rows.size() < 1200);

    assertThat(rows).hasSize(1200);
    // In every ten seconds it covers a sixth of what its top speed would.
    for (int first = 0; first < rows.size(); first += 200) {
      double meters = 0;
      for (int i = first + 1; i < first + 200; i++) {
        double[] now = rows.get(i);
        double[] before = rows.get(i - 1);
        int x = Row.FIRST_STATE;
        meters += Math.hypot(now[x] - before[x], now[x + 1] - before[x + 1]);
      }
      assertThat(meters).isGreaterThan(0.5);
    }
  }
}
