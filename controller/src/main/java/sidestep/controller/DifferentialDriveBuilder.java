package sidestep.controller;

import java.util.Optional;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.library.DriveDesign;
import sidestep.controller.internal.navigation.vehicle.differential.Differential;
import sidestep.controller.internal.perception.reckoning.WheelLagPredictor;

/**
 * Describes a two-wheeler. Its track width, top speed, acceleration and period are required, and
 * everything that the controller needs is derived from them: there are no gains to tune.
 *
 * <p>A value that is out of range throws an {@link IllegalArgumentException} that gives the range.
 */
public final class DifferentialDriveBuilder {
  private double trackWidth = Double.NaN;
  private double maxSpeed = Double.NaN;
  private double maxAcceleration = Double.NaN;
  private double period = Double.NaN;
  private double maxReverse = Double.POSITIVE_INFINITY;
  private double lag = WheelLagPredictor.TYPICAL_SECONDS;
  private Optional<Tolerance> tolerance = Optional.empty();

  DifferentialDriveBuilder() {}

  /**
   * Sets the distance between the wheels, where they touch the floor.
   *
   * @param meters from 0.01 to 5
   * @return this builder
   */
  public DifferentialDriveBuilder trackWidthMeters(double meters) {
    trackWidth = Arguments.within("trackWidthMeters", meters, 0.01, 5);
    return this;
  }

  /**
   * Sets the most speed to ask of either wheel's rim.
   *
   * @param metersPerSecond from 0.005 to 20
   * @return this builder
   */
  public DifferentialDriveBuilder maxSpeedMetersPerSecond(double metersPerSecond) {
    maxSpeed = Arguments.within("maxSpeedMetersPerSecond", metersPerSecond, 0.005, 20);
    return this;
  }

  /**
   * Sets how fast either wheel's speed may rise or fall.
   *
   * @param metersPerSecondSquared from 0.005 to 100
   * @return this builder
   */
  public DifferentialDriveBuilder maxAccelerationMetersPerSecondSquared(
      double metersPerSecondSquared) {
    maxAcceleration =
        Arguments.within(
            "maxAccelerationMetersPerSecondSquared", metersPerSecondSquared, 0.005, 100);
    return this;
  }

  /**
   * Sets the usual time between calls of {@link DifferentialDriveController#calculate}.
   *
   * @param seconds from 0.001 to 1
   * @return this builder
   */
  public DifferentialDriveBuilder periodSeconds(double seconds) {
    period = Arguments.within("periodSeconds", seconds, 0.001, 1);
    return this;
  }

  /**
   * Limits how fast the robot backs up, which is otherwise its top speed.
   *
   * @param metersPerSecond from 0, for a robot that must never back up, to 20
   * @return this builder
   */
  public DifferentialDriveBuilder maxReverseMetersPerSecond(double metersPerSecond) {
    maxReverse = Arguments.within("maxReverseMetersPerSecond", metersPerSecond, 0, 20);
    return this;
  }

  /**
   * Sets a first guess of how far the wheels lag their commands, which is otherwise 0.1 s. The
   * controller learns the true lag once the robot moves.
   *
   * @param seconds the time constant, from 0 to 0.5
   * @return this builder
   */
  public DifferentialDriveBuilder wheelLagSeconds(double seconds) {
    lag = Arguments.within("wheelLagSeconds", seconds, 0, WheelLagPredictor.LONGEST_SECONDS);
    return this;
  }

  /**
   * Sets how near its goal the robot must stop, which is otherwise 10 mm and 2°. Keep both at
   * several times the noise of your pose.
   *
   * @param meters from 0.0001 to 100
   * @param radians from 0.0001 to π
   * @return this builder
   */
  public DifferentialDriveBuilder tolerance(double meters, double radians) {
    tolerance =
        Optional.of(
            new Tolerance(
                Arguments.within("the tolerance in meters", meters, 1e-4, 100),
                Arguments.within("the tolerance in radians", radians, 1e-4, Math.PI)));
    return this;
  }

  /**
   * Derives and compiles the control laws, which takes a fraction of a second.
   *
   * @return a controller that has no goal yet
   * @throws IllegalArgumentException if a required value was not given
   */
  public DifferentialDriveController build() {
    require(trackWidth, "trackWidthMeters");
    require(maxSpeed, "maxSpeedMetersPerSecond");
    require(maxAcceleration, "maxAccelerationMetersPerSecondSquared");
    require(period, "periodSeconds");
    // Only a drive needs the wheels' radius, since the commands are the speeds of their rims.
    Differential wheels =
        new Differential(
            Double.NaN,
            trackWidth,
            trackWidth / 2,
            maxSpeed,
            maxAcceleration,
            Math.min(maxReverse, maxSpeed),
            lag);
    return new DifferentialDriveController(
        DriveDesign.of(wheels, tolerance.orElse(wheels.tolerance()), period), trackWidth);
  }

  private static void require(double value, String setter) {
    if (Double.isNaN(value)) {
      throw new IllegalArgumentException("call " + setter + " before build; it has no default");
    }
  }
}
