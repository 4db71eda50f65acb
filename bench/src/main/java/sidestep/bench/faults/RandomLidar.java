package sidestep.bench.faults;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import sidestep.bench.draws.Draws;
import sidestep.bench.faults.site.Outline;

/** Floor robots with a lidar of any make, which sits anywhere on them and any way round. */
final class RandomLidar {
  /** One round of the campaign with lidars has a robot of each of these. */
  static final List<Function<Draws, RandomRobot>> KINDS =
      List.of(
          fitted(draws -> RandomRobot.twoWheeler(draws, Trait.ROOMBA)),
          fitted(draws -> RandomRobot.twoWheeler(draws, Trait.ROBOCLAW)),
          fitted(RandomRobot::car),
          fitted(draws -> RandomRobot.mecanum(draws, true)),
          fitted(RandomRobot::exactTwoWheeler),
          fitted(draws -> RandomRobot.twoWheeler(draws, Trait.ARDUINO)),
          fitted(draws -> RandomRobot.twoWheeler(draws, Trait.H_BRIDGE)),
          fitted(draws -> RandomRobot.mecanum(draws, false)),
          fitted(draws -> RandomRobot.twoWheeler(draws, Trait.ROOMBA)));

  private static final List<List<String>> MAKES =
      List.of(
          List.of("lidar.type=ld06"),
          List.of("lidar.type=rplidar"),
          List.of("lidar.type=rplidar", "lidar.baud=460800"));

  // In metres. The body must have room for a lidar and its posts, and fit into a building.
  private static final double LEAST_HALF_WIDTH = 0.1;
  private static final double MOST_REACH = 0.7;

  private RandomLidar() {}

  private static Function<Draws, RandomRobot> fitted(Function<Draws, RandomRobot> kind) {
    return draws -> {
      RandomRobot robot;
      do {
        robot = kind.apply(draws);
      } while (robot.outline().halfWidth() + robot.outline().radius() < LEAST_HALF_WIDTH
          || robot.outline().reach() > MOST_REACH);
      return fit(draws, robot);
    };
  }

  private static RandomRobot fit(Draws draws, RandomRobot robot) {
    List<String> settings = new ArrayList<>(robot.settings());
    Set<Trait> traits = EnumSet.of(Trait.LIDAR);
    traits.addAll(robot.traits());
    Outline outline = robot.outline();
    if (outline.isRound() && !robot.has(Trait.ROOMBA) && draws.chance(0.5)) {
      outline = lengthen(draws, outline.radius(), settings);
    }
    settings.addAll(draws.among(MAKES));
    settings.add("lidar.port=/dev/ttyUSB9");
    settings.add("sim.seed=" + Math.round(draws.uniform(1, 9999)));
    if (draws.chance(0.7)) {
      double ahead = draws.uniform(-0.6, 0.8);
      double x = ahead * (outline.radius() + (ahead < 0 ? outline.back() : outline.front()));
      double y = draws.uniform(-0.4, 0.4) * (outline.radius() + outline.halfWidth());
      settings.add("lidar.position=[" + Draws.rounded(x) + ", " + Draws.rounded(y) + "]");
    }
    if (draws.chance(0.5)) {
      String roll = draws.chance(0.5) ? ", roll='180 deg'" : "";
      settings.add("lidar.mounting={heading=" + draws.uniform(-3, 3) + roll + "}");
    }
    if (draws.chance(0.5)) {
      settings.add("lidar.field_of_view=" + draws.uniform(Math.PI, 1.7 * Math.PI));
    } else {
      traits.add(Trait.ALL_ROUND_VIEW);
    }
    if (draws.chance(0.5)) {
      traits.add(Trait.MAP_OF_THE_ROOM);
    }
    return new RandomRobot(
        robot.example(),
        settings,
        traits,
        outline,
        robot.topSpeed(),
        robot.halfTrack(),
        robot.lagSeconds(),
        robot.perMeter());
  }

  /** Puts a rectangle of the same width in the place of a round body. */
  private static Outline lengthen(Draws draws, double radius, List<String> settings) {
    double length = Draws.rounded(radius * draws.uniform(2, 4));
    double overhang = Draws.rounded(length * draws.uniform(0.2, 0.6));
    settings.removeIf(setting -> setting.startsWith("robot.radius="));
    settings.addAll(
        List.of(
            "robot.length=" + length,
            "robot.width=" + 2 * radius,
            "robot.rear_overhang=" + overhang));
    return new Outline(overhang, length - overhang, radius, 0);
  }
}
