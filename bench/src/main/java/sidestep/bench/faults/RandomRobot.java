package sidestep.bench.faults;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import sidestep.bench.draws.Draws;
import sidestep.bench.faults.site.Outline;
import sidestep.bench.faults.stage.EmulatedStage;

/**
 * A robot that someone might have built: an example's file, and the settings that change it.
 *
 * @param topSpeed of a wheel, or in water of the hull
 * @param halfTrack from the robot's position to a driven wheel; 0 if it has none to the side
 * @param lagSeconds the true time constant of its wheels
 * @param perMeter how many of its file's units of length make a metre
 */
record RandomRobot(
    String example,
    List<String> settings,
    Set<Trait> traits,
    Outline outline,
    double topSpeed,
    double halfTrack,
    double lagSeconds,
    double perMeter) {
  private static final List<Trait> WHEEL_DRIVES =
      List.of(Trait.ROOMBA, Trait.ROBOCLAW, Trait.ARDUINO, Trait.H_BRIDGE);

  /** One round of the campaign has a robot of each of these. */
  static final List<Function<Draws, RandomRobot>> KINDS =
      List.of(
          draws -> twoWheeler(draws, Trait.ROOMBA),
          draws -> twoWheeler(draws, Trait.ROBOCLAW),
          draws -> twoWheeler(draws, Trait.ARDUINO),
          draws -> twoWheeler(draws, Trait.H_BRIDGE),
          draws -> twoWheeler(draws, draws.among(WHEEL_DRIVES)),
          RandomRobot::unicycle,
          RandomRobot::exactTwoWheeler,
          RandomRobot::car,
          draws -> inWater(draws, draws.among(List.of(Trait.BOAT, Trait.SUBMARINE))));

  boolean has(Trait trait) {
    return traits.contains(trait);
  }

  boolean isInWater() {
    return has(Trait.BOAT) || has(Trait.SUBMARINE);
  }

  /** The sizes and limits of two wheels, which turn at 20 to 300 rpm at the most. */
  private record Wheels(double track, double radius, double speed, double acceleration) {
    static Wheels draw(Draws draws, Trait drive) {
      double track = drive == Trait.ROOMBA ? 0.235 : draws.logUniform(0.07, 1.2);
      double radius = drive == Trait.ROOMBA ? 0.036 : track * draws.uniform(0.12, 0.25);
      double speed = Math.min(drive == Trait.ROOMBA ? 0.5 : 3, radius * draws.logUniform(2, 31));
      return new Wheels(
          track,
          Draws.rounded(radius),
          Draws.rounded(speed),
          Draws.rounded(speed / draws.logUniform(0.15, 2)));
    }

    List<String> settings(String table) {
      return List.of(
          table + ".track_width=" + track,
          table + ".wheel_radius=" + radius,
          table + ".max_speed=" + speed,
          table + ".max_acceleration=" + acceleration);
    }
  }

  static RandomRobot twoWheeler(Draws draws, Trait drive) {
    Wheels wheels = Wheels.draw(draws, drive);
    double radius = Draws.rounded(wheels.track() * draws.uniform(0.55, 0.9));
    double lag = draws.uniform(0.05, 0.2);
    Set<Trait> traits = EnumSet.of(Trait.DEVICES, Trait.TWO_WHEELS, drive);
    List<String> settings = new ArrayList<>(wheels.settings("robot"));
    settings.addAll(driveSettings(draws, drive, wheels));
    settings.addAll(List.of("robot.radius=" + radius, "sim.wheel_lag=" + lag));
    if (draws.chance(0.3)) {
      settings.add("imu.type=" + draws.among(List.of("mpu6050", "bno055")));
      traits.add(Trait.I2C_SENSOR);
    }
    if (draws.chance(0.2)) {
      settings.add("robot.max_reverse_speed=" + draws.among(List.of(0.0, wheels.speed() / 2)));
    }
    return new RandomRobot(
        example(drive),
        settings,
        traits,
        Outline.round(radius),
        wheels.speed(),
        wheels.track() / 2,
        lag,
        1);
  }

  private static String example(Trait drive) {
    return drive.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static List<String> driveSettings(Draws draws, Trait drive, Wheels wheels) {
    String counts = "drive.counts_per_turn=" + draws.among(List.of(660, 1320, 3436, 8400));
    double freeSpeed = Draws.rounded(draws.uniform(1.4, 2) * wheels.speed() / wheels.radius());
    return switch (drive) {
      case ROBOCLAW -> List.of(counts, "safety.min_battery=10 V");
      case ARDUINO -> List.of(counts);
      case H_BRIDGE -> List.of(counts, "drive.free_speed=" + freeSpeed);
      default -> List.of();
    };
  }

  /** A user's own equations in metres or centimetres, mixed into a Roomba's wheels. */
  private static RandomRobot unicycle(Draws draws) {
    Wheels wheels = Wheels.draw(draws, Trait.ROOMBA);
    double perMeter = draws.among(List.of(1.0, 100.0));
    // The two limits together may ask more of a wheel than it can give.
    double speed = Draws.rounded(perMeter * wheels.speed() * draws.uniform(0.5, 1));
    double turn = Draws.rounded(wheels.speed() / wheels.track() * draws.uniform(0.5, 2));
    double lag = draws.uniform(0.05, 0.2);
    List<String> settings = new ArrayList<>(wheels.settings("drive"));
    settings.addAll(
        List.of(
            "robot.length_unit=" + (perMeter == 1 ? "m" : "cm"),
            "robot.radius=" + 0.17 * perMeter,
            "robot.limits={speed=[-" + speed + "," + speed + "],turn=[-" + turn + "," + turn + "]}",
            "connect.states.x=" + perMeter + " * odometry_x",
            "connect.states.y=" + perMeter + " * odometry_y",
            "connect.wheels.left=speed / " + perMeter + " - turn * 0.235 / 2",
            "connect.wheels.right=speed / " + perMeter + " + turn * 0.235 / 2",
            "controller.effort=0",
            "sim.wheel_lag=" + lag));
    return new RandomRobot(
        "own-roomba",
        settings,
        Set.of(Trait.DEVICES, Trait.TWO_WHEELS, Trait.ROOMBA, Trait.OWN_EQUATIONS),
        Outline.round(0.17),
        wheels.speed(),
        wheels.track() / 2,
        lag,
        perMeter);
  }

  /** As {@code sim} runs it. The quickest of these move ten times their radius in a tick. */
  static RandomRobot exactTwoWheeler(Draws draws) {
    double track = draws.logUniform(0.04, 0.6);
    double speed = draws.logUniform(0.2, 4);
    Wheels wheels =
        new Wheels(track, track / 4, speed, Draws.rounded(speed / draws.logUniform(0.05, 1)));
    double radius = Draws.rounded(0.6 * track);
    List<String> settings = new ArrayList<>(wheels.settings("robot"));
    settings.addAll(
        List.of(
            "robot.radius=" + radius,
            "drive.counts_per_turn=8400",
            "controller.period=" + draws.among(List.of(0.02, 0.05, 0.05, 0.1))));
    return new RandomRobot(
        "roboclaw", settings, Set.of(), Outline.round(radius), speed, track / 2, 0, 1);
  }

  static RandomRobot mecanum(Draws draws, boolean onDevices) {
    Wheels wheels = Wheels.draw(draws, Trait.ROBOCLAW);
    double wheelbase = Draws.rounded(wheels.track() * draws.uniform(0.7, 1.2));
    double radius = Draws.rounded(Math.hypot(wheels.track(), wheelbase) * draws.uniform(0.55, 0.7));
    double lag = onDevices ? draws.uniform(0.05, 0.2) : 0;
    List<String> settings = new ArrayList<>(wheels.settings("robot"));
    settings.addAll(driveSettings(draws, Trait.ROBOCLAW, wheels));
    settings.addAll(
        List.of("robot.wheelbase=" + wheelbase, "robot.radius=" + radius, "sim.wheel_lag=" + lag));
    return new RandomRobot(
        "mecanum",
        settings,
        onDevices ? Set.of(Trait.DEVICES, Trait.ROBOCLAW) : Set.of(),
        Outline.round(radius),
        wheels.speed(),
        (wheels.track() + wheelbase) / 2,
        lag,
        1);
  }

  static RandomRobot car(Draws draws) {
    double wheelbase = draws.logUniform(0.1, 1);
    double overhang = Draws.rounded(wheelbase * draws.uniform(0.15, 0.4));
    double length = Draws.rounded(wheelbase * draws.uniform(1.5, 1.8));
    double width = Draws.rounded(wheelbase * draws.uniform(0.6, 0.9));
    double speed = Draws.rounded(Math.min(3, wheelbase * draws.logUniform(0.5, 5)));
    boolean onDevices = draws.chance(0.6);
    double lag = onDevices ? draws.uniform(0.05, 0.2) : 0;
    return new RandomRobot(
        "car",
        List.of(
            "robot.wheelbase=" + wheelbase,
            "robot.rear_overhang=" + overhang,
            "robot.length=" + length,
            "robot.width=" + width,
            "robot.max_speed=" + speed,
            "robot.max_reverse_speed=" + Draws.rounded(speed * draws.uniform(0.5, 0.99)),
            "robot.max_acceleration=" + Draws.rounded(speed / draws.logUniform(0.3, 2)),
            "robot.max_steering_rate=" + draws.logUniform(0.5, 3),
            "drive.full_scale.speed=[" + -2 * speed + ", " + 3 * speed + "]",
            "drive.arm_time=1.6",
            "sim.wheel_lag=" + lag),
        onDevices ? Set.of(Trait.DEVICES, Trait.CAR) : Set.of(Trait.CAR),
        new Outline(overhang, length - overhang, width / 2, 0),
        speed,
        0,
        lag,
        1);
  }

  /** The example's hull and thrusters, with another mass and drag. */
  private static RandomRobot inWater(Draws draws, Trait kind) {
    boolean boat = kind == Trait.BOAT;
    double radius = draws.uniform(0.25, 0.6);
    double drag = draws.logUniform(10, 60);
    List<String> settings =
        new ArrayList<>(
            List.of(
                "robot.radius=" + radius,
                "robot.mass=" + draws.logUniform(6, 30),
                "robot.quadratic_drag=[" + drag + ", " + 3 * drag + ", " + 3 * drag + "]",
                "safety.leak_pin=" + EmulatedStage.LEAK_PIN,
                "drive.arm_time=1.6"));
    if (!boat) {
      settings.add("safety.max_depth=5");
    }
    return new RandomRobot(
        example(kind),
        settings,
        Set.of(Trait.DEVICES, Trait.I2C_SENSOR, kind),
        Outline.round(radius),
        Math.sqrt((boat ? 40 : 30) / drag),
        0,
        0,
        1);
  }
}
