package sidestep.bench.drives;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sidestep.bench.draws.Draws;

/**
 * A robot that someone might have built, as lines of a {@code [robot]} table and as its true shape.
 *
 * @param corners of its outline, each as x and y; none if it is round
 * @param radius of a round one; else half its width
 * @param track between its wheels; 0 if it has no pair that turns it
 * @param turnRadius at full lock; 0 if it turns on the spot
 */
record Body(
    String toml,
    List<double[]> corners,
    double radius,
    double speed,
    double acceleration,
    double track,
    double turnRadius) {
  double length() {
    DoubleSummaryStatistics ahead =
        corners.stream().mapToDouble(corner -> corner[0]).summaryStatistics();
    return corners.isEmpty() ? 2 * radius : ahead.getMax() - ahead.getMin();
  }

  /** The radius of the circle that it sweeps in a turn on the spot. */
  double reach() {
    return corners.stream()
        .mapToDouble(corner -> Math.hypot(corner[0], corner[1]))
        .max()
        .orElse(radius);
  }

  /** A round two-wheeler, whose reverse gear has a share of its top speed. */
  static Body twoWheeler(Draws draws, double reverse) {
    double track = draws.logUniform(0.07, 1.2);
    double speed = draws.logUniform(0.02, 3);
    return twoWheeler(
        track,
        Draws.rounded(track * draws.uniform(0.55, 0.9)),
        speed,
        Draws.rounded(Math.max(0.005, speed / draws.logUniform(0.2, 10))),
        reverse);
  }

  static Body twoWheeler(
      double track, double radius, double speed, double acceleration, double reverse) {
    String toml =
        lines("model='differential'", "radius", radius, "max_reverse_speed", speed * reverse)
            + wheels(track, speed, acceleration);
    return new Body(toml, List.of(), radius, speed, acceleration, track, 0);
  }

  /** A rectangle, or one with a pointed nose, with its axle anywhere along it. */
  static Body polygon(Draws draws, boolean mecanum) {
    double track = draws.logUniform(0.15, 1);
    double speed = draws.logUniform(0.2, 2);
    double acceleration = Draws.rounded(speed / draws.logUniform(0.2, 4));
    double half = Draws.rounded(0.55 * track);
    double length = Draws.rounded(half * draws.uniform(2, 5));
    double rear = Draws.rounded(length * (mecanum ? 0.5 : draws.uniform(0.15, 0.6)));
    List<double[]> corners = rectangle(length, half, rear);
    String shape = lines("", "length", length, "width", 2 * half, "rear_overhang", rear);
    if (draws.chance(0.4)) {
      corners.add(2, new double[] {Draws.rounded(length - rear + half / 2), 0});
      shape =
          corners.stream()
              .map(Arrays::toString)
              .collect(Collectors.joining(", ", "footprint = [", "]\n"));
    }
    String model =
        mecanum ? lines("model='mecanum'", "wheelbase", 0.6 * length) : "model='differential'\n";
    return new Body(
        model + shape + wheels(track, speed, acceleration),
        corners,
        half,
        speed,
        acceleration,
        track,
        0);
  }

  static Body car(Draws draws, boolean mayLackReverse) {
    double wheelbase = draws.logUniform(0.15, 2.7);
    double length = Draws.rounded(wheelbase * draws.uniform(1.4, 1.8));
    double half = Draws.rounded(wheelbase * draws.uniform(0.3, 0.45));
    double rear = Draws.rounded((length - wheelbase) * draws.uniform(0.3, 0.7));
    double speed = draws.logUniform(0.3, 8);
    double acceleration = Draws.rounded(speed / draws.logUniform(0.3, 6));
    double lock = draws.uniform(0.35, 0.7);
    double reverse = mayLackReverse && draws.chance(0.15) ? 0 : draws.uniform(0.2, 1);
    String toml =
        lines(
            "model='car'",
            "wheelbase",
            wheelbase,
            "length",
            length,
            "width",
            2 * half,
            "rear_overhang",
            rear,
            "max_speed",
            speed,
            "max_reverse_speed",
            reverse * speed,
            "max_acceleration",
            acceleration,
            "max_steering",
            lock,
            "max_steering_rate",
            draws.logUniform(0.4, 5));
    return new Body(
        toml,
        rectangle(length, half, rear),
        half,
        speed,
        acceleration,
        0,
        wheelbase / Math.tan(lock));
  }

  /** A hull on two thrusters; under water on a third, and some have all six axes. */
  static Body inWater(Draws draws, boolean afloat) {
    double radius = draws.logUniform(0.25, 0.9);
    double mass = Draws.rounded(radius * radius * draws.uniform(45, 120));
    double thrust = Draws.rounded(mass * draws.logUniform(0.7, 2.5));
    double speed = draws.uniform(0.8, afloat ? 3 : 1.6);
    double drag = Draws.rounded(2 * thrust / (speed * speed + speed / 2));
    double inertia = Draws.rounded(mass * radius * radius * draws.uniform(0.35, 0.6));
    double side = draws.uniform(2, afloat ? 12 : 3);
    StringBuilder toml =
        new StringBuilder(
            lines(
                "model='thrusters'\nsurface=" + afloat,
                "radius",
                radius,
                "mass",
                mass,
                "inertia",
                inertia,
                "added_mass",
                List.of(0.15 * mass, 0.7 * mass, 0.9 * mass),
                "drag",
                List.of(drag / 2, side * drag / 2, side * drag / 2),
                "quadratic_drag",
                List.of(drag, side * drag, side * drag),
                "turn_drag",
                inertia * draws.uniform(0.5, 1.5),
                "quadratic_turn_drag",
                inertia * draws.uniform(1, 2)));
    if (!afloat) {
      toml.append(
          lines(
              "",
              "buoyancy",
              thrust * draws.uniform(-0.1, 0.1),
              "buoyancy_height",
              radius * draws.uniform(0.03, 0.1)));
    }
    List<Double> limits = List.of(-thrust * draws.uniform(0.6, 1), thrust);
    double arm = 0.5 * radius;
    double low = afloat ? 0 : -radius * draws.uniform(0, 0.1);
    List<double[]> thrusters =
        new ArrayList<>(
            List.of(
                new double[] {-arm, arm, low, 1, 0, 0}, new double[] {-arm, -arm, low, 1, 0, 0}));
    if (!afloat && draws.chance(0.3)) {
      thrusters.addAll(
          List.of(
              new double[] {0, 0, 0, 0, 1, 0},
              new double[] {arm, arm, 0, 0, 0, 1},
              new double[] {arm, -arm, 0, 0, 0, 1},
              new double[] {-arm, 0, 0, 0, 0, 1}));
    } else if (!afloat) {
      thrusters.add(new double[] {0, 0, 0, 0, 0, 1});
    }
    for (int i = 0; i < thrusters.size(); i++) {
      double[] each = thrusters.get(i);
      toml.append(
          lines(
              "[[robot.thruster]]\nname='t" + i + "'",
              "position",
              List.of(each[0], each[1], each[2]),
              "direction",
              List.of(each[3], each[4], each[5]),
              "thrust",
              limits));
    }
    return new Body(toml.toString(), List.of(), radius, speed, 2 * thrust / mass, 0, 0);
  }

  private static List<double[]> rectangle(double length, double half, double rear) {
    return new ArrayList<>(
        List.of(
            new double[] {-rear, -half},
            new double[] {length - rear, -half},
            new double[] {length - rear, half},
            new double[] {-rear, half}));
  }

  private static String wheels(double track, double speed, double acceleration) {
    return lines(
        "",
        "wheel_radius",
        track / 5,
        "track_width",
        track,
        "max_speed",
        speed,
        "max_acceleration",
        acceleration);
  }

  /** A first line, and then keys and values in turn. */
  static String lines(String first, Object... pairs) {
    return IntStream.range(0, pairs.length / 2)
        .mapToObj(i -> pairs[2 * i] + " = " + pairs[2 * i + 1] + "\n")
        .collect(Collectors.joining("", first.isEmpty() ? "" : first + "\n", ""));
  }
}
