package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static sidestep.app.internal.mission.OtherThreads.THREADS;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Mode;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.realtime.Mailbox;
import sidestep.app.internal.realtime.PostedPose;
import sidestep.app.internal.realtime.Replanner;
import sidestep.app.internal.realtime.RowRing;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.task.Command;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.estimate.PoseFix;

class AllocationTest {
  private static final int MOST_STRETCHES = 4;

  /**
   * The bytes that this thread allocates in 10,000 ticks. The JVM creates a class's strings, once,
   * on whichever thread first makes it hot, and when is up to the JIT. So a few stretches are
   * tried: what a tick allocates would show in them all.
   */
  private static long bytesOverTicks(ControlLoop loop, LongSupplier bytesOfOthers) {
    long bytes = -1;
    for (int stretch = 0; stretch < MOST_STRETCHES && bytes != 0; stretch++) {
      int ticks = 0;
      long before = THREADS.getCurrentThreadAllocatedBytes() - bytesOfOthers.getAsLong();
      for (int tick = 0; tick < 10_000; tick++) {
        ticks += loop.tick() ? 1 : 0;
      }
      bytes = THREADS.getCurrentThreadAllocatedBytes() - bytesOfOthers.getAsLong() - before;
      assertThat(ticks).isEqualTo(10_000);
    }
    return bytes;
  }

  private static RowRing ring(Mission mission) {
    return new RowRing(15_000, Row.of(mission.scenario().model()).width());
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          roomba     | goal.x=sin(t/5)
          roboclaw   | imu.type=bno055
          arduino    | imu.type=mpu6050
          h-bridge   | goal.y=0
          mecanum    | imu.type=bno055
          submarine  | goal.y=0
          boat       | goal.y=0
          mower     | sim.gnss.fault=[{kind='jump',from=20,to=24},{kind='float',from=30,to=34}]
          own-roomba | goal.y=0
          """)
  void theLoopAllocatesNothingWithAnyDevice(String example, String setting) {
    Emulated run =
        new Emulated(
            example,
            "arrival.when=t < 0",
            "arrival.timeout=1 h",
            "goal.x=sin(t / 5)",
            "controller.period=10 ms",
            "controller.sweeps=1",
            setting);
    OtherThreads clock = new OtherThreads(run.robot);
    Mission mission = run.mission;
    assertThat(
            bytesOverTicks(
                mission.drive(
                    mission.io(run.robot.devices(), clock, mission.scenario().starts().single()),
                    ring(mission),
                    new TickMetrics()),
                () -> clock.bytes))
        .isZero();
  }

  @Test
  @Tag("slow")
  void balancingOnAnObserverAllocatesNothing() {
    Emulated run = new Emulated("balancer", "arrival.hold=50 min", "arrival.timeout=1 h");
    OtherThreads clock = new OtherThreads(run.robot);
    RobotIo io =
        run.mission.io(run.robot.devices(), clock, run.mission.scenario().starts().single());
    assertThat(
            bytesOverTicks(
                run.mission.drive(io, ring(run.mission), new TickMetrics()), () -> clock.bytes))
        .isZero();
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"roomba u-trap, 3, 0", "car parallel-park, -0.14, 0"})
  void mapsOrdersAndPosesAllocateNothing(String files, double x, double y) {
    Scenario scenario =
        Scenario.of(
            Emulated.scenario(
                    files, "controller.sweeps=1", "controller.horizon=1", "arrival.timeout=1 h")
                .settings(),
            true);
    double[] start = scenario.starts().single();
    List<Order> orders =
        Stream.of(List.of(x, y), List.of(start[0], start[1]))
            .map(
                to ->
                    Order.of(
                        1,
                        new Command(List.of(new Waypoint(to, List.of(0.0), Pace.FULL_AHEAD))),
                        scenario.course(),
                        start,
                        new double[2]))
            .toList();
    Mailbox mailbox = new Mailbox(scenario.robot());
    Replanner replanner = new Replanner(mailbox, scenario.course(), new StopLatch());
    double[] fix = {0, 0, 0, 0, 0.05, 0.1};
    double[] late = fix.clone();
    long period = scenario.control().periodNanos();
    int truth = Row.of(scenario.model()).width();
    int frame = Row.of(scenario.model()).at(Row.Column.FRAME);
    // Posting an order or a pose is the work of the server's threads.
    AtomicLong serverBytes = new AtomicLong();
    Recorder operator =
        row -> {
          if (row[frame] % 500 == 0) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            mailbox.post(orders.get((int) row[frame] / 500 % 2));
            serverBytes.addAndGet(THREADS.getCurrentThreadAllocatedBytes() - before);
          }
          // Two sources of the true pose: one is late, and the other has outliers.
          long phase = (long) row[frame] % 20;
          System.arraycopy(row, truth, phase == 0 ? late : fix, PoseFix.X, 3);
          fix[PoseFix.X] += row[frame] % 7 == 0 ? 1 + row[frame] % 9 : 0;
          if (phase % 10 == 9) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            mailbox.post(
                phase == 9
                    ? new PostedPose(fix, System.nanoTime() - period)
                    : new PostedPose(late, System.nanoTime() - 20 * period));
            serverBytes.addAndGet(THREADS.getCurrentThreadAllocatedBytes() - before);
          }
        };
    ControlLoop loop =
        Mission.of(scenario)
            .simulate(
                start,
                new StopLatch(),
                io -> io.operatedBy(replanner),
                operator,
                new TickMetrics());
    try (replanner) {
      assertThat(bytesOverTicks(loop, serverBytes::get)).isZero();
    }
  }

  /** It drives to and fro just beyond where they turn, so it gives way but nobody walks over it. */
  @Test
  @Tag("slow")
  void dodgingTenPeopleAllocatesNothing() {
    Emulated run =
        new Emulated(
            "roboclaw people",
            "start={x=4, y=3.1}",
            "arrival.timeout=1 h",
            "waypoint=[" + "{x=8, y=3.1, stop=true}, {x=4, y=3.1, stop=true}, ".repeat(40) + "]");
    OtherThreads others = new OtherThreads(run.robot);
    RobotIo io =
        run.mission.io(run.robot.devices(), others, run.mission.scenario().starts().single());
    others.work = io.perception().detach().orElseThrow();
    ControlLoop loop =
        run.mission.drive(io.operatedBy(others.planner()), Recorder.NONE, new TickMetrics());
    long bytes = -1;
    for (int lap = 0; lap < 12 && bytes != 0; lap++) {
      int ticks = 0;
      long before = THREADS.getCurrentThreadAllocatedBytes() - others.bytes;
      while (ticks < 1000 && loop.tick()) {
        ticks++;
      }
      bytes = THREADS.getCurrentThreadAllocatedBytes() - others.bytes - before;
      assertThat(ticks).as(loop.result().reason()).isEqualTo(1000);
    }
    assertThat(bytes).isZero();
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"roomba", "boat"})
  void drivingByHandPausingAndRearmingAllocateNothing(String example) {
    Scenario scenario =
        Operated.served(
            example,
            "goal={x=2, y=0}",
            "obstacle=[{x=0, y=2, radius=0.5}]",
            "zone=[{kind='keep-out', polygon=[[1,-2],[2,-2],[2,-1]]}, {kind='slow', speed=0.2,"
                + " polygon=[[0.7,-1],[3,-1],[3,1],[0.7,1]]}]",
            "safety={on_stop='wait', fence={x=[-9, 9], y=[-9, 9]}}",
            "controller={sweeps=1, horizon=1}",
            "arrival.timeout=1 h");
    StopLatch latch = new StopLatch();
    latch.allowRearming();
    Row layout = Row.of(scenario.model());
    AtomicLong nanos = new AtomicLong();
    Mailbox mailbox = new Mailbox(scenario.robot(), nanos::get);
    Set<Mode> seen = EnumSet.noneOf(Mode.class);
    AtomicLong serverBytes = new AtomicLong();
    Recorder server =
        row -> {
          long before = THREADS.getCurrentThreadAllocatedBytes();
          nanos.set((long) row[layout.at(Row.Column.DUE_NS)]);
          seen.add(Mode.of(row, layout));
          int frame = (int) row[layout.at(Row.Column.FRAME)];
          switch (frame % 500) {
            case 10, 20 ->
                mailbox.joystick().post(new double[] {0.2, 0, 0, 1}, mailbox.joystick().ticket());
            case 30, 80 -> mailbox.resume();
            case 40 -> mailbox.pause();
            case 50 -> latch.disarm("stopped");
            case 60 -> mailbox.place(new PostedPose(new double[] {0, 0, 0, 0, 0, 0}, 0));
            case 70 -> latch.rearm();
            default -> {}
          }
          serverBytes.addAndGet(THREADS.getCurrentThreadAllocatedBytes() - before);
        };
    try (Replanner replanner = new Replanner(mailbox, scenario.course(), latch)) {
      ControlLoop loop =
          Mission.of(scenario)
              .simulate(
                  scenario.starts().single(),
                  latch,
                  io -> io.operatedBy(replanner),
                  server,
                  new TickMetrics());
      assertThat(bytesOverTicks(loop, serverBytes::get)).isZero();
    }
    assertThat(seen).containsExactly(Mode.values());
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"cart, plan", "body, plan", "fish, plan", "body, second-order", "cart, first-order"})
  void everyLawAndFunctionAllocatesNothing(String name, String law) {
    String cost =
        "(x - 20 * sin(t))^2 + y^2 + tan(tanh(x)) + atan(y) + atan2(x, 9) + exp(-x^2) + log(1 +"
            + " y^2) + abs(x)^1.5 + min(x, y) + max(x, y) + hypot(x, y)";
    Scenario scenario =
        Scenario.load(
            List.of(Path.of("examples/paper", name + ".toml")),
            List.of(
                "arrival.when=t < 0",
                "arrival.timeout=1 h",
                "controller.horizon=1",
                "controller.law=" + law,
                "obstacle=[{x='9000 + t', y=0, radius=1}]",
                "cost.running=" + cost));
    Mission mission = Mission.of(scenario);
    assertThat(
            bytesOverTicks(
                mission.simulate(
                    scenario.starts().single(), new StopLatch(), ring(mission), new TickMetrics()),
                () -> 0))
        .isZero();
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          systems/crane  | sim.seed=1
          pendulum       | robot.bounds.rate=[-9.5, 9.5]
          trailer        | constraints.gentle=abs(hitch) <= 0.8
          """)
  void closedSweepsConstraintsAndLearningAllocateNothing(String example, String setting) {
    Scenario scenario =
        Emulated.scenario(example, setting, "arrival.hold=1 h", "arrival.timeout=1 h");
    Mission mission = Mission.of(scenario);
    ControlLoop loop =
        mission.simulate(
            scenario.starts().single(), new StopLatch(), ring(mission), new TickMetrics());
    assertThat(bytesOverTicks(loop, () -> 0)).isZero();
  }
}
