package sidestep.bench.faults.stage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import sidestep.app.internal.loop.Clock;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.platform.mecanum.MecanumBody;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bench.faults.site.Site;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.drive.pca9685.Pca9685;
import sidestep.bridge.internal.drive.roboclaw.RoboClawEmulator;
import sidestep.bridge.internal.drive.roomba.RoombaEmulator;
import sidestep.bridge.internal.emulation.Actuated;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.Collider;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.EmulatedPins;
import sidestep.bridge.internal.emulation.I2cEmulator;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.bridge.internal.sensor.dvl.DvlEmulator;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarEmulator;
import sidestep.controller.internal.perception.world.Transform;

/** A robot's real drivers on their emulators, with the cables, pins and chips within reach. */
public final class EmulatedStage implements Stage {
  public static final int STOP_PIN = 12;
  public static final int LEAK_PIN = 13;

  private final Scenario scenario;
  private final double[] start;
  private final Map<String, Cable> cables = new HashMap<>();
  private final EmulatedRobot robot;

  /** At the last millisecond, which is near enough to place a cover on the lidar. */
  private double heading;

  /** A lidar sees the site. The body passes through things, so that the judge sees it do so. */
  public EmulatedStage(Scenario scenario, double[] start, Site site, Random random) {
    this.scenario = scenario;
    this.start = start.clone();
    robot =
        new EmulatedRobot(
            scenario.hardware(),
            start,
            (board, body) -> {
              body.confine(Collider.NONE);
              showToLidar(site, board, body);
              board.serials().replaceAll((port, device) -> newCable(device, random));
            });
  }

  /** Plugs in another emulator for the lidar, in the place of one that sees the files' world. */
  private void showToLidar(Site site, EmulatedBoard board, Body body) {
    board.surround(
        (x, y, direction, nanos) ->
            site.range(new Transform(x, y, direction), direction - heading));
    scenario.hardware().specs().stream()
        .filter(spec -> spec.table().equals("lidar"))
        .forEach(spec -> spec.emulate().accept(board, body));
  }

  private Cable newCable(SerialEmulator device, Random random) {
    Cable cable = new Cable(device, random);
    String other = device instanceof DvlEmulator ? "dvl" : "drive";
    cables.put(device instanceof LidarEmulator ? "lidar" : other, cable);
    return cable;
  }

  @Override
  public ControlLoop loop(Mission mission, UnaryOperator<RobotIo> tap) {
    robot.ready();
    return mission.drive(
        tap.apply(mission.io(robot.devices(), robot, start)),
        start,
        Recorder.NONE,
        new TickMetrics());
  }

  @Override
  public Clock clock() {
    return robot;
  }

  @Override
  public StopLatch latch() {
    return robot.devices().latch();
  }

  @Override
  public void everyMillisecond(LongConsumer action) {
    robot.everyMillisecond(
        now -> {
          // A device's own timeout runs whether or not anyone polls it.
          for (Cable cable : cables.values()) {
            if (cable.pulled) {
              cable.device.advanceTo(now, value -> {});
            }
          }
          heading = pose().heading();
          action.accept(now);
        });
  }

  @Override
  public Transform pose() {
    if (robot.body() instanceof WheeledBody wheels) {
      double[] pose = wheels.pose();
      return new Transform(pose[0], pose[1], pose[2]);
    }
    return robot.truePose();
  }

  @Override
  public boolean isPowered() {
    if (robot.body() instanceof MecanumBody body) {
      return body.axle(0).isPowered() || body.axle(1).isPowered();
    }
    return robot.body() instanceof Actuated body ? body.isPowered() : wheels().isPowered();
  }

  @Override
  public boolean isKilled() {
    return robot.isKilled();
  }

  public void kill() {
    robot.kill(scenario.safety().watchdogNanos());
  }

  /** {@code table} is "drive", "dvl" or "lidar". Of two drives it gives one. */
  public Cable cable(String table) {
    return Objects.requireNonNull(cables.get(table));
  }

  public RoombaEmulator roomba() {
    return (RoombaEmulator) cable("drive").device;
  }

  public RoboClawEmulator roboClaw() {
    return (RoboClawEmulator) cable("drive").device;
  }

  public LidarEmulator lidar() {
    return (LidarEmulator) cable("lidar").device;
  }

  public WheeledBody wheels() {
    return (WheeledBody) robot.body();
  }

  public EmulatedPins pins() {
    return robot.board().gpio();
  }

  public Map<Integer, I2cEmulator> chips() {
    return robot.board().chips(1);
  }

  /** The address of one of the I²C sensors. */
  public int someSensor(Random random) {
    List<Integer> addresses =
        chips().keySet().stream().filter(address -> address != Pca9685.ADDRESS).sorted().toList();
    return addresses.get(random.nextInt(addresses.size()));
  }
}
