package sidestep.controller.internal.navigation.vehicle;

import java.util.Optional;
import sidestep.controller.internal.law.model.InputRamp;
import sidestep.controller.internal.law.model.Limits;

/**
 * What paths and speeds a vehicle can follow, in SI.
 *
 * @param length of its body
 * @param speed the most to plan for, ahead
 * @param climbSpeed the same for rising and sinking
 * @param lever the length at which a turn takes as much of that speed and acceleration as its arc
 * @param grip the most acceleration to plan for toward the centre of a bend
 * @param steering present if it cannot turn on the spot
 * @param strafes whether it can move sideways
 * @param drifts whether a current can carry it sideways, with nothing that it can do about that
 * @param hop the distance within which it parks with no path
 * @param horizon the seconds that its tracking looks ahead
 * @param step the longest step of that prediction
 */
public record Handling(
    double length,
    double speed,
    double reverseSpeed,
    double climbSpeed,
    double acceleration,
    double lever,
    double grip,
    Optional<Steering> steering,
    boolean strafes,
    boolean drifts,
    double hop,
    double horizon,
    double step) {
  /** The steps in the horizon of a wheeled vehicle. */
  private static final int STEPS = 20;

  /** Tracking that is any quicker would ring on the lag of real motors. */
  private static final double LEAST_HORIZON = 1.2;

  /** The arcs of a path leave some steering to spare, to correct errors with. */
  private static final double LOCK = 0.88;

  /** For wheels that turn the body by their speeds alone, each at a lever from its middle. */
  public static Handling ofWheels(
      double length, Limits speed, double acceleration, double lever, boolean strafes) {
    // Long enough to turn by two radians, whether the acceleration or the speed limits that.
    double horizon =
        Math.max(
            LEAST_HORIZON,
            Math.max(4 * Math.sqrt(lever / acceleration), 2 * lever / speed.upper()));
    boolean nimble = -speed.lower() >= speed.upper() / 2;
    return new Handling(
        length,
        speed.upper(),
        -speed.lower() + 0.0,
        speed.upper(),
        InputRamp.rate(acceleration, speed.upper(), horizon / STEPS),
        lever,
        Double.POSITIVE_INFINITY,
        Optional.empty(),
        strafes,
        false,
        strafes ? 2 * length : nimble ? length / 2 : 0,
        horizon,
        horizon / STEPS);
  }

  /** For a car, whose tyres are taken to grip sideways as well as they drive. */
  public static Handling ofCar(
      double length, Limits speed, double acceleration, Steering steering) {
    double lock = steering.angle(1 / steering.turnRadius());
    double horizon =
        Math.max(
            Math.max(LEAST_HORIZON, 3 * lock / steering.rate()),
            Math.max(2 * Math.sqrt(length / acceleration), length / speed.upper()));
    double step = horizon / STEPS;
    return new Handling(
        length,
        speed.upper(),
        -speed.lower() + 0.0,
        speed.upper(),
        InputRamp.rate(acceleration, speed.upper(), step),
        0,
        acceleration,
        Optional.of(
            new Steering(
                steering.turnRadius(),
                steering.wheelbase(),
                InputRamp.rate(steering.rate(), lock, step))),
        false,
        false,
        0,
        horizon,
        step);
  }

  /** For a robot that is only led along straight lines, so that its size alone counts. */
  public static Handling ofSize(double length) {
    return ofWheels(length, Limits.symmetric(1), 1, 0, false);
  }

  public boolean isSteered() {
    return steering.isPresent();
  }

  /** The radius of the arcs in a manoeuvre. */
  public double arcRadius() {
    return steering.isPresent() ? steering.get().turnRadius() / LOCK : length;
  }

  public double stoppingDistance(double from) {
    return from * from / (2 * acceleration);
  }

  /** How far before a corner it would begin to turn, so as to take it at a cruise speed. */
  public double bend(double cruise) {
    double fastest = Math.min(speed, cruise);
    double gripped = fastest * fastest / grip;
    double turned =
        steering.isPresent()
            ? 3 * arcRadius()
            : Math.max(6 * lever, 2 * fastest * Math.sqrt(lever / acceleration));
    return Math.max(gripped, turned);
  }
}
