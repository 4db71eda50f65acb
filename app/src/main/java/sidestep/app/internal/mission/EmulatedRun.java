package sidestep.app.internal.mission;

import java.util.function.UnaryOperator;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.app.internal.world.Surroundings;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.navigator.Result;

/** One run on the real drivers and their emulators, in simulated time. */
public final class EmulatedRun {
  private final Mission mission;
  private final double[] start;
  private final EmulatedRobot robot;

  /** Refuses a robot that would truly start inside something. */
  public EmulatedRun(Mission mission, double[] start, StopLatch latch) {
    this.mission = mission;
    this.start = start.clone();
    Hardware hardware = mission.scenario().hardware();
    Surroundings surroundings = hardware.surroundings(start);
    mission.world().requireRoom(surroundings);
    robot = new EmulatedRobot(hardware, surroundings, latch);
  }

  public EmulatedBody body() {
    return new EmulatedBody(mission.scenario(), robot.board(), robot.body(), robot.surroundings());
  }

  public Devices devices() {
    return robot.devices();
  }

  /** Returns when the devices have been stopped and closed. */
  public Result run(Recorder recorder, TickMetrics metrics) {
    return run(UnaryOperator.identity(), recorder, metrics);
  }

  /** Runs with its I/O wrapped, as to give it an operator. */
  public Result run(UnaryOperator<RobotIo> wrap, Recorder recorder, TickMetrics metrics) {
    try (Devices devices = robot.ready().devices()) {
      ControlLoop loop =
          mission.drive(wrap.apply(mission.io(devices, robot, start)), start, recorder, metrics);
      loop.run();
      return loop.result();
    }
  }
}
