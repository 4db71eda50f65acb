package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.Main;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bridge.internal.drive.sketch.SketchEmulator;
import sidestep.bridge.internal.emulation.EncodedMotors;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.bridge.internal.sensor.mpu6050.Mpu6050Emulator;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.deploy.AvrBoard.Bridge;

/** The example balancer on what is not its own emulator. */
@EnabledOnOs(OS.LINUX)
class BalancerIT {
  private static final Path EXAMPLE = Path.of("examples/balancer.toml");
  private static final double METERS_PER_COUNT = Math.PI * 0.09 / 1320;

  /**
   * A test's machine may stall for longer than a robot can balance, so give {@code -Dbalance=true}
   * on a quiet one.
   */
  @Test
  @Tag("alone")
  @EnabledIfSystemProperty(named = "balance", matches = "true")
  void itBalancesInRealTimeOnTheCompiledSketch(@TempDir Path folder) throws Exception {
    String file = Files.readString(EXAMPLE) + "[sim.parameters]\nmass = 1.38\nheight = 0.102\n";
    List<AvrBoard> boards = new ArrayList<>();
    try (Workbench bench =
            new Workbench(
                file,
                folder,
                body -> {
                  boards.add(
                      new AvrBoard(
                          Avr.UNO,
                          Avr.SKETCH,
                          Bridge.TB6612,
                          (EncodedMotors) body,
                          METERS_PER_COUNT));
                  return boards.get(0);
                });
        Launched sidestep = bench.launch("run", "", Main.class)) {
      Launched.await(() -> boards.get(0).powered);
      Deque<Double> distances = new ArrayDeque<>();
      while (boards.get(0).nanos - boards.get(0).poweredNanos < 50_000_000) {
        Vec place = bench.body.motion().position();
        distances.addFirst(Math.hypot(place.x(), place.y() - 0.5));
        Thread.sleep(10);
      }
      System.out.println(sidestep.finish(0));
      double worst = distances.stream().limit(250).max(Double::compare).orElseThrow();
      System.out.printf("held within %.1f mm%n", 1000 * worst);
      assertThat(worst).isLessThan(0.03);
    } finally {
      boards.forEach(AvrBoard::close);
    }
  }

  @Test
  void itBalancesAMujocoBody() throws Exception {
    Shell.assumeInstalled("/usr/include/mujoco/mujoco.h");
    Scenario scenario = Scenario.load(List.of(EXAMPLE), List.of("arrival.hold=10"));
    double[] start = scenario.starts().nominal();
    try (Coprocess process =
        new Coprocess(
            Coprocess.compile("deploy/src/test/mujoco/stepper.c", "-lmujoco"),
            "deploy/src/test/mujoco/balancer.xml")) {
      Mujoco body = new Mujoco(process);
      EmulatedRobot robot =
          new EmulatedRobot(
                  scenario.hardware(),
                  start,
                  (board, unused) -> {
                    board.plug(
                        "/dev/ttyACM0",
                        new SketchEmulator(body, METERS_PER_COUNT, board.battery(), 0));
                    board
                        .chips(1)
                        .put(0x68, new Mpu6050Emulator(body, Rotation.NONE, new Random(1)));
                  })
              .ready();
      Mission mission = Mission.of(scenario);
      Deque<Double> distances = new ArrayDeque<>();
      ControlLoop loop =
          mission.drive(
              mission.io(robot.devices(), robot, start),
              row -> distances.addFirst(Math.hypot(body.values[0], body.values[1] - 0.5)),
              new TickMetrics());
      loop.run();
      Result result = loop.result();
      double worst = distances.stream().limit(500).max(Double::compare).orElseThrow();
      System.out.printf(
          "%s after %.1f s, held within %.1f mm%n",
          result.outcome(), result.seconds(), 1000 * worst);
      assertThat(result.outcome()).as(result.reason()).isEqualTo(Outcome.ARRIVED);
      assertThat(worst).isLessThan(0.03);
    }
  }

  /** It is held upright until a motor is first driven. */
  private static final class Mujoco implements EncodedMotors {
    private final Coprocess process;

    /** Its position, attitude and wheels' angles, and then its gyro and accelerometer. */
    private double[] values = {0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, GRAVITY};

    private String duties = "";
    private long nanos;

    Mujoco(Coprocess process) {
      this.process = process;
    }

    @Override
    public void setDuties(double first, double second) {
      duties = duties.isEmpty() && first == 0 && second == 0 ? "" : first + " " + second;
    }

    @Override
    public void advanceTo(long nowNanos) {
      for (; nowNanos - nanos >= 1_000_000; nanos += 1_000_000) {
        values = duties.isEmpty() ? values : process.ask(duties);
      }
    }

    @Override
    public double travelMeters(int channel) {
      return 0.045 * values[7 + channel];
    }

    @Override
    public Motion motion() {
      return new Motion(vector(0), new Rotation(values[3], vector(4)), Vec.ZERO, vector(9));
    }

    @Override
    public Vec specificForce() {
      return vector(12);
    }

    private Vec vector(int first) {
      return Vec.of(i -> values[first + i]);
    }
  }
}
