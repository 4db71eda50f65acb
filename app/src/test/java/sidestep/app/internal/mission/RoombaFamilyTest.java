package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.RobotIo;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.OtherRoomba.Build;
import sidestep.app.internal.mission.OtherRoomba.Counting;
import sidestep.app.internal.mission.OtherRoomba.Response;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.sim.EmulatedRobot;
import sidestep.bridge.internal.drive.roomba.RoombaEmulator;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.MotorSpec;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.navigation.navigator.Outcome;

/** Seeded Roombas of two emulators drive to the origin, and are judged by their true poses. */
class RoombaFamilyTest {
  private static final int POSES = Integer.getInteger("poses", 12);
  private static final Mission PARK = Mission.of(Emulated.scenario("roomba sidestep", "goal.y=0"));

  private final SplittableRandom seeds = new SplittableRandom(Long.getLong("seed", 1));

  private record Miss(
      boolean arrived, String reason, double seconds, double millimeters, double degrees) {
    boolean isParked() {
      return arrived && millimeters < 10 && degrees < 2;
    }
  }

  private static Miss drive(
      Mission mission, double[] start, SerialEmulator roomba, Supplier<double[]> truePose) {
    Hardware hardware = mission.scenario().hardware();
    BiConsumer<EmulatedBoard, Body> plug = (board, body) -> board.plug("/dev/ttyUSB0", roomba);
    EmulatedRobot robot = new EmulatedRobot(hardware, start, plug).ready();
    RobotIo usual = mission.io(robot.devices(), robot, mission.scenario().starts().single());
    RobotIo io =
        new RobotIo(
            robot,
            usual.sensors(),
            usual.channels(),
            hardware.newEstimator(start, usual.latch()::trip),
            usual.motors(),
            usual.latch());
    ControlLoop loop = mission.drive(io, start, Recorder.NONE, new TickMetrics());
    loop.run();
    robot.waitUntil(robot.nanos() + 1_000_000_000);
    roomba.advanceTo(robot.nanos(), value -> {});
    double[] pose = truePose.get();
    return new Miss(
        loop.result().outcome() == Outcome.ARRIVED,
        loop.result().reason(),
        loop.result().seconds(),
        1000 * Math.hypot(pose[0], pose[1]),
        Math.abs(Math.toDegrees(Math.IEEEremainder(pose[2], 2 * Math.PI))));
  }

  private static Miss driveOwn(Mission mission, double[] start, Random random) {
    double lag = random.nextDouble(0.05, 0.2);
    double backlash = Math.toRadians(1) * 0.036;
    MotorSpec motors = new MotorSpec(lag, 0, 0, 0, backlash, 0, Double.POSITIVE_INFINITY, 0);
    WheeledBody body = new WheeledBody(0.235, motors, start);
    RoombaEmulator roomba =
        new RoombaEmulator(body, 0.036, random.nextDouble(), random.nextDouble());
    return drive(mission, start, roomba, body::pose);
  }

  private static Miss driveOther(
      Mission mission, double[] start, Response response, boolean signed, Random random) {
    Counting unsigned = random.nextBoolean() ? Counting.EDGES : Counting.DISTANCE;
    Build build = Build.draw(response, signed ? Counting.SIGNED : unsigned, random);
    OtherRoomba roomba = new OtherRoomba(build, start, random);
    return drive(mission, start, roomba, () -> roomba.pose);
  }

  private static double[] withinAMetre(Random random) {
    double range = Math.sqrt(random.nextDouble());
    double bearing = random.nextDouble(-Math.PI, Math.PI);
    return new double[] {
      range * Math.cos(bearing), range * Math.sin(bearing), random.nextDouble(-Math.PI, Math.PI)
    };
  }

  private static Response anyResponse(Random random) {
    return Response.values()[random.nextInt(Response.values().length)];
  }

  private List<Miss> sample(String name, int runs, Function<Random, Miss> run) {
    List<Miss> misses =
        IntStream.range(0, runs).mapToObj(i -> run.apply(new Random(seeds.nextLong()))).toList();
    System.out.printf(
        "%s: %d of %d parked; median, worst: %.1f, %.1f s; %.1f, %.1f mm; %.1f, %.1f deg%n",
        name,
        misses.stream().filter(Miss::isParked).count(),
        runs,
        quantile(misses, Miss::seconds, 0.5),
        quantile(misses, Miss::seconds, 1),
        quantile(misses, Miss::millimeters, 0.5),
        quantile(misses, Miss::millimeters, 1),
        quantile(misses, Miss::degrees, 0.5),
        quantile(misses, Miss::degrees, 1));
    return misses;
  }

  private static double quantile(List<Miss> misses, ToDoubleFunction<Miss> value, double share) {
    return misses.stream()
        .mapToDouble(value)
        .sorted()
        .toArray()[(int) (share * (misses.size() - 1))];
  }

  private static void assertNearlyAllPark(List<Miss> misses) {
    assertThat(misses.stream().filter(miss -> !miss.isParked()))
        .hasSizeLessThanOrEqualTo(Math.max(1, misses.size() / 50));
    assertThat(quantile(misses, Miss::seconds, 0.5)).isLessThan(9);
  }

  @Test
  void ourOwnEmulatorParks() {
    assertNearlyAllPark(sample("own", POSES, r -> driveOwn(PARK, withinAMetre(r), r)));
  }

  @ParameterizedTest
  @EnumSource
  void anotherEmulatorParksWhateverItsWheelsResponse(Response response) {
    assertNearlyAllPark(
        sample(response.name(), POSES, r -> driveOther(PARK, withinAMetre(r), response, false, r)));
  }

  @Test
  void aRobotWhoseCountsAreSignedParks() {
    assertNearlyAllPark(
        sample("signed", POSES, r -> driveOther(PARK, withinAMetre(r), anyResponse(r), true, r)));
  }

  /** A count of difference between the wheels is 0.11°, which is 7 mm across this rectangle. */
  @Test
  void tenMetresRoundARectangleEndWithinAFewCounts() {
    Mission route = Mission.of(Emulated.scenario("roomba slipping", "sim.wheel_slip=0"));
    int runs = Math.max(4, POSES / 5);
    double[] start = new double[3];
    for (List<Miss> misses :
        List.of(
            sample("10 m, own", runs, r -> driveOwn(route, start, r)),
            sample("10 m, other", runs, r -> driveOther(route, start, anyResponse(r), false, r)),
            sample("10 m, signed", runs, r -> driveOther(route, start, anyResponse(r), true, r)))) {
      assertThat(misses).allMatch(Miss::arrived);
      assertThat(quantile(misses, Miss::millimeters, 0.5)).isLessThan(20);
    }
  }
}
