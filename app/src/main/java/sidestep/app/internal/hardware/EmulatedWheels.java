package sidestep.app.internal.hardware;

import java.util.List;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.bridge.internal.emulation.MotorSpec;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;

/** The keys of {@code [sim]} that say what a robot's wheels and motors are truly like. */
public final class EmulatedWheels {
  static final List<String> KEYS =
      List.of(
          "wheel_slip",
          "left_wheel_error",
          "right_wheel_error",
          "track_error",
          "motor_dead_band",
          "motor_friction",
          "motor_imbalance",
          "motor_backlash",
          "motor_delay",
          "motor_acceleration",
          "motor_speed_error");

  /** Where a file gives no free speed, its motors are taken to be this many times max_speed. */
  private static final double HEADROOM = 1.7;

  private static final MotorSpec USUAL = MotorSpec.hobby(0);
  private static final double USUAL_BACKLASH = Math.toRadians(1);

  private final double slip;
  private final double leftError;
  private final double rightError;
  private final double trackError;
  private final double deadBand;
  private final double friction;
  private final double imbalance;
  private final double backlash;
  private final double delay;
  private final double acceleration;
  private final double speedError;

  EmulatedWheels(Table table) {
    slip = share(table, "wheel_slip", 0, 0.9, 0);
    leftError = share(table, "left_wheel_error", -0.5, 0.5, 0);
    rightError = share(table, "right_wheel_error", -0.5, 0.5, 0);
    trackError = share(table, "track_error", -0.5, 0.5, 0);
    deadBand = share(table, "motor_dead_band", 0, 0.9, USUAL.deadBand());
    friction =
        share(table, "motor_friction", 0, 0.9, deadBand * USUAL.friction() / USUAL.deadBand());
    imbalance = share(table, "motor_imbalance", -0.5, 0.5, USUAL.imbalance());
    speedError = share(table, "motor_speed_error", -0.9, 9, 0);
    backlash = table.number("motor_backlash", Dimension.ANGLE, 0, 0.5, USUAL_BACKLASH);
    delay = table.number("motor_delay", Dimension.TIME, 0, 0.5, 0.0);
    acceleration =
        table.number(
            "motor_acceleration", Dimension.ACCELERATION, 0.001, 1000, Double.POSITIVE_INFINITY);
  }

  private static double share(Table table, String key, double least, double most, double usual) {
    return table.number(key, Dimension.NUMBER, least, most, usual);
  }

  WheeledBody body(Differential wheels, WheelRadii radii, double lagSeconds, double[] pose) {
    MotorSpec motors =
        new MotorSpec(
            lagSeconds,
            deadBand,
            friction,
            imbalance,
            backlash * wheels.wheelRadius(),
            delay,
            acceleration,
            speedError);
    WheeledBody body = new WheeledBody(wheels.trackWidth() * (1 + trackError), motors, pose);
    body.setFreeSpeed(HEADROOM * wheels.maxSpeed());
    body.setSlip(slip);

    body.setWheelErrors(
        (1 + leftError) * radii.left() / radii.nominal() - 1,
        (1 + rightError) * radii.right() / radii.nominal() - 1);
    return body;
  }
}
