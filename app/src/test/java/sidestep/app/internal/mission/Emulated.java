package sidestep.app.internal.mission;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Operator;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.controller.internal.navigation.navigator.Result;

/** A run of the examples through the real drivers and their emulators, in simulated time. */
final class Emulated {
  final Mission mission;
  final EmulatedRobot robot;
  final List<Vec> truePath = new ArrayList<>();
  final List<double[]> rows = new ArrayList<>();

  /** {@code names} are the examples' files, with spaces between and no endings. */
  Emulated(String names, String... overrides) {
    this(names, (board, body) -> {}, overrides);
  }

  Emulated(String names, BiConsumer<EmulatedBoard, Body> tamper, String... overrides) {
    mission = Mission.of(scenario(names, overrides));
    robot =
        new EmulatedRobot(
                mission.scenario().hardware(), mission.scenario().starts().single(), tamper)
            .ready();
  }

  static Scenario scenario(String names, String... overrides) {
    return Scenario.load(
        Stream.of(names.split(" "))
            .map(name -> Path.of("examples").resolve(name + ".toml"))
            .toList(),
        List.of(overrides));
  }

  /** Runs to the end, and a second beyond for the robot to coast. */
  Result run() {
    return run(Operator.NONE);
  }

  Result run(Operator operator) {
    ControlLoop loop =
        mission.drive(
            mission
                .io(robot.devices(), robot, mission.scenario().starts().single())
                .operatedBy(operator),
            row -> {
              truePath.add(truth().position());
              rows.add(row.clone());
            },
            new TickMetrics());
    loop.run();
    robot.waitUntil(robot.nanos() + 1_000_000_000);
    return loop.result();
  }

  Body.Motion truth() {
    return robot.body().motion();
  }

  double metersFrom(double x, double y) {
    return truth().position().plus(new Vec(-x, -y, 0)).length();
  }

  double degreesFrom(double heading) {
    return Math.abs(
        Math.toDegrees(Math.IEEEremainder(truth().attitude().heading() - heading, 2 * Math.PI)));
  }
}
