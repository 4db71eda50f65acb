package sidestep.app.internal.platform;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import sidestep.app.internal.check.CarCheck;
import sidestep.app.internal.check.CheckResult;
import sidestep.app.internal.check.Jogger;
import sidestep.app.internal.check.LidarCheck;
import sidestep.app.internal.check.WheelCheck;
import sidestep.app.internal.hardware.DeviceTables;
import sidestep.app.internal.hardware.EscDrives;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotKeys;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.CarBody;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.vehicle.car.Car;
import sidestep.controller.internal.navigation.vehicle.car.CarOdometry;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;

/** A car with steered front wheels, on an ESC and a servo: {@code model = "car"}. */
public final class CarPlatform extends Hardware {
  private static final int STEERING = 1;

  // With no encoders, its speed and its steering are known only as well as they were measured.
  private static final double SCALE_ERROR = 0.1;
  private static final double TRIM_ERROR = Math.toRadians(1);

  private final Car car;

  private CarPlatform(DeviceTables tables, Car car) {
    super(tables, List.of(tables.escs(new Throttle(tables.terms()))));
    this.car = car;
  }

  public static Platform read(Table table) {
    table.allowing(
        "model",
        "bounds",
        "wheelbase",
        "length",
        "width",
        "rear_overhang",
        "max_speed",
        "max_reverse_speed",
        "max_acceleration",
        "max_steering",
        "max_steering_rate");
    double wheelbase = RobotKeys.wheelbase(table);
    double length =
        table.require("length", "\"42 cm\"").plausible(Dimension.LENGTH, wheelbase, 4 * wheelbase);
    double overhangs = length - wheelbase;
    Car car =
        new Car(
            wheelbase,
            length,
            table.require("width", "\"19 cm\"").plausible(Dimension.LENGTH, length / 6, 2 * length),
            table.number("rear_overhang", Dimension.LENGTH, 0, overhangs + 1e-9, overhangs / 2),
            new Limits(-RobotKeys.maxReverse(table) + 0.0, RobotKeys.maxSpeed(table)),
            RobotKeys.maxAcceleration(table),
            table.require("max_steering", "\"30 deg\"").plausible(Dimension.ANGLE, 0.02, 1.3),
            table
                .require("max_steering_rate", "\"120 deg/s\"")
                .plausible(Dimension.TURN_RATE, 0.02, 30));
    return new Platform(
        RobotTerms.si(car, Map.of("speed", Dimension.SPEED, "steering", Dimension.ANGLE)),
        List.of("wheel_lag", "wiring"),
        tables -> new CarPlatform(tables, car));
  }

  @Override
  public Estimator newEstimator(double[] start, Consumer<String> fault) {
    ReckoningErrors errors =
        new ReckoningErrors(SCALE_ERROR, TRIM_ERROR / car.wheelbase(), SCALE_ERROR, 0, 0);
    return new CarOdometry(car.wheelbase(), start, channels()).having(withGyro(errors));
  }

  @Override
  protected Optional<LidarCheck.Moves> lidarMoves() {
    return Optional.of(CarCheck.lidarMoves(car));
  }

  @Override
  public List<String> stateSources() {
    return withGyro("commands");
  }

  @Override
  protected Body newBody(EmulatedBoard board, double[] start) {
    return new CarBody(car.wheelbase(), tables.emulation().motorLag(), start);
  }

  @Override
  public CheckResult check(Jogger jogger, Optional<Body> body, WheelCheck.Witness user) {
    return CarCheck.run(jogger, car);
  }

  /**
   * A car's limits are seldom all that it can do, and a guess would send it off at full throttle.
   */
  private record Throttle(RobotTerms terms) implements EscDrives.Outputs {
    @Override
    public List<String> keys() {
      return List.of("full_scale", "steering_trim");
    }

    @Override
    public Limits fullScale(Table drive, int input) {
      List<String> names = terms.model().inputNames();
      String example = isServo(input) ? "[\"-35 deg\", \"35 deg\"]" : "[\"-1 m/s\", \"2 m/s\"]";
      Value value = drive.table("full_scale").allowing(names).require(names.get(input), example);
      Limits full = terms.range(names.get(input), value);
      Limits limits = terms.model().limits().get(input);
      if (full.lower() > limits.lower() || full.upper() < limits.upper()) {
        throw value.error("is less than the limits in [robot] ask for; lower those");
      }
      return full;
    }

    @Override
    public boolean isServo(int input) {
      return input == STEERING;
    }

    @Override
    public boolean isLinear() {
      return true;
    }
  }
}
