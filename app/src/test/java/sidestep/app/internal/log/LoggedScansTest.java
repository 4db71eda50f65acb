package sidestep.app.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

/** A run of 41 ticks, each of which names 20 new scans. That is more than can wait for the disk. */
class LoggedScansTest {
  private static final int ROWS = 41;
  private static final int SCANS_A_ROW = 20;

  @TempDir Path folder;

  private final List<Long> replayed = new ArrayList<>();

  private FlightLog logWith(LongPredicate delivered, int beams, String maxSize) {
    Scenario scenario =
        Scenario.load(
            List.of(Path.of("examples/roomba.toml")),
            List.of("goal.x=3", "arrival.timeout=2", "log.max_size=" + maxSize));
    Mission mission = Mission.of(scenario);
    Row layout = Row.of(scenario.model());
    LogPlace place = new LogPlace(Optional.of(folder.resolve("run.mcap")), scenario.logging());
    FlightLog log = new FlightLog(place, mission, LogHeader.of(scenario, false), new StopLatch());
    Scan scan = new Scan(new float[beams], new float[beams], List.of(Transform.IDENTITY));
    Recorder scanning =
        row -> {
          long before = SCANS_A_ROW * (long) row[layout.at(Column.FRAME)];
          LongStream.rangeClosed(before + 1, before + SCANS_A_ROW)
              .filter(delivered)
              .forEach(n -> log.scan(new PlacedScan(n, row[0], scan, Transform.IDENTITY)));
          row[layout.at(Column.SCAN)] = (double) (before + SCANS_A_ROW);
        };
    log.start();
    ControlLoop loop =
        mission.simulate(
            scenario.starts().single(),
            new StopLatch(),
            scanning.and(log.patientRows()),
            new TickMetrics());
    loop.run();
    log.finish(loop.result());
    return log;
  }

  private Replay.Verdict replay(Path log) {
    try (Replay replay = new Replay(log, List.of())) {
      return replay.run(Recorder.NONE, scan -> replayed.add(scan.number()), new StopLatch());
    }
  }

  @Test
  void simulatedTimeLosesNoScan() {
    FlightLog log = logWith(number -> true, 10, "10MB");
    assertThat(log.dropped()).isZero();
    assertThat(replay(log.file()).rows()).isEqualTo(ROWS);
    assertThat(replayed)
        .isEqualTo(LongStream.rangeClosed(1, (long) ROWS * SCANS_A_ROW).boxed().toList());
  }

  @Test
  void aLostScanEndsTheReplayAsAGapAndTheRestIsStillRead() {
    FlightLog log = logWith(number -> number != 10 * SCANS_A_ROW + 5, 10, "10MB");
    Replay.Verdict verdict = replay(log.file());
    assertThat(log.dropped()).isOne();
    assertThat(verdict.gap()).isTrue();
    assertThat(verdict.isIdentical()).isTrue();
    assertThat(verdict.rows()).isEqualTo(ROWS - 1);
    assertThat(verdict.rows() - verdict.unreplayed()).isEqualTo(10);
  }

  @Test
  void largeScansDoNotTakeALogPastItsCap() {
    FlightLog log = logWith(number -> true, 5000, "1MB");
    assertThat(Stream.of(folder.toFile().listFiles()).mapToLong(File::length).sum())
        .isBetween(1L, 1_000_000L);
    assertThat(log.trouble()).contains("max_size");
  }
}
