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
 * @param unguided the distance within which it needs no guide
 * @param settling the seconds in which it closes an error
 * @param horizon the seconds that its law looks ahead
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
    double unguided,
    double settling,
    double horizon,
    double step) {
  /**
   * A wheeled vehicle's horizon holds a turn, a short drive and a turn: this many settling times.
   */
  private static final double SETTLINGS = 8;

  private static final double STEPS_PER_SETTLING = 3;

  /** Feedback that is any quicker would ring on the lag of real motors. */
  private static final double LEAST_SETTLING_SECONDS = 0.24;

  /** Feedback that is to settle in fewer periods than this would ring too. */
  private static final double LEAST_SETTLING_PERIODS = 2.4;

  /** With no guide a robot may go backward all the way, which should be no further than this. */
  private static final double UNGUIDED_LENGTHS = 1.7;

  /** The arcs of a path leave some steering to spare, to correct errors with. */
  private static final double LOCK = 0.88;

  /** For wheels that turn the body by their speeds alone, each at a lever from its middle. */
  public static Handling ofWheels(
      double length, Limits speed, double acceleration, double lever, boolean strafes) {
    // A fifth of the time to turn by two radians, whether the acceleration or the speed limits
    // that.
    double settling =
        Math.max(
            LEAST_SETTLING_SECONDS,
            Math.max(4 * Math.sqrt(lever / acceleration), 2 * lever / speed.upper()) / 5);
    double step = settling / STEPS_PER_SETTLING;
    double planned = InputRamp.rate(acceleration, speed.upper(), step);

    double unguided =
        Math.min(UNGUIDED_LENGTHS * length, reach(SETTLINGS * settling, speed.upper(), planned));
    boolean nimble = -speed.lower() >= speed.upper() / 2;
    return new Handling(
        length,
        speed.upper(),
        -speed.lower() + 0.0,
        speed.upper(),
        planned,
        lever,
        Double.POSITIVE_INFINITY,
        Optional.empty(),
        strafes,
        false,
        strafes ? 2 * length : nimble ? unguided : 0,
        settling,
        SETTLINGS * settling,
        step);
  }

  /** For a car, whose tyres are taken to grip sideways as well as they drive. */
  public static Handling ofCar(
      double length, Limits speed, double acceleration, Steering steering) {
    double lock = steering.angle(1 / steering.turnRadius());
    double slowest =
        Math.max(
            3 * lock / steering.rate(),
            Math.max(2 * Math.sqrt(length / acceleration), length / speed.upper()));
    double settling = Math.max(LEAST_SETTLING_SECONDS, slowest / 5);
    double step = settling / STEPS_PER_SETTLING;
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
        settling,
        SETTLINGS * settling,
        step);
  }

  /** For a robot that is only led along straight lines, so that its size alone counts. */
  public static Handling ofSize(double length) {
    return ofWheels(length, Limits.symmetric(1), 1, 0, false);
  }

  /** The seconds in which it closes an error, when it is commanded once a period. */
  public double settlingAt(double period) {
    return Math.max(settling, LEAST_SETTLING_PERIODS * period);
  }

  /** How far it gets in a time, from rest to rest. */
  public double reach(double seconds) {
    return reach(seconds, speed, acceleration);
  }

  private static double reach(double seconds, double speed, double acceleration) {
    double peak = Math.min(speed, acceleration * seconds / 2);
    return peak * (seconds - peak / acceleration);
  }

  public boolean reversesWell() {
    return reverseSpeed >= speed / 2;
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
