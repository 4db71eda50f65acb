package sidestep.app.internal.terms;

import java.util.List;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;
import sidestep.controller.internal.perception.reckoning.WheelLagPredictor;

/** The keys of {@code [robot]} that several kinds of robot share. */
public final class RobotKeys {
  public static final int MAX_INPUTS = 12;

  /** What every round robot has. */
  public static final List<String> ROUND = List.of("model", "radius", "filter", "bounds");

  /** The sizes and limits of a pair of wheels. */
  public static final List<String> WHEELS =
      List.of("wheel_radius", "track_width", "max_speed", "max_acceleration");

  private RobotKeys() {}

  public static double radius(Table table, double usual) {
    return table.number("radius", Dimension.LENGTH, 0, 10, usual);
  }

  public static double trackWidth(Table table) {
    return table.require("track_width", "\"235 mm\"").plausible(Dimension.LENGTH, 0.01, 5);
  }

  public static double wheelbase(Table table) {
    return table.require("wheelbase", "\"26 cm\"").plausible(Dimension.LENGTH, 0.02, 10);
  }

  public static double maxSpeed(Table table) {
    return table.require("max_speed", "\"0.3 m/s\"").plausible(Dimension.SPEED, 0.005, 20);
  }

  public static double maxReverse(Table table) {
    return table.number("max_reverse_speed", Dimension.SPEED, 0, maxSpeed(table), maxSpeed(table));
  }

  public static double maxAcceleration(Table table) {
    return table
        .require("max_acceleration", "\"0.8 m/s^2\"")
        .plausible(Dimension.ACCELERATION, 0.005, 100);
  }

  public static double wheelLag(Table table) {
    return table.number(
        "wheel_lag",
        Dimension.TIME,
        0,
        WheelLagPredictor.LONGEST_SECONDS,
        WheelLagPredictor.TYPICAL_SECONDS);
  }

  /** Reads the {@link #WHEELS}, of a radius that has been read already. */
  public static Differential wheels(Table table, double wheelRadius) {
    double track = trackWidth(table);
    return new Differential(
        wheelRadius,
        track,
        FootprintKeys.read(table, track / 2),
        maxSpeed(table),
        maxAcceleration(table),
        maxReverse(table),
        wheelLag(table));
  }
}
