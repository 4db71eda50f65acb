package sidestep.controller.internal.navigation.vehicle.marine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Op;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.InputFilter;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Quaternions;
import sidestep.controller.internal.navigation.vehicle.Actuator;
import sidestep.controller.internal.perception.kalman.ExtendedKalmanFilter;
import sidestep.controller.internal.perception.kalman.ExtendedKalmanFilter.ProcessNoise;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.reckoning.Estimator;
import sidestep.controller.internal.perception.reckoning.ModelEstimator;

/**
 * The filter for a thruster vehicle. It fuses whichever sensors are fitted, and learns the current
 * and the gyro's bias.
 */
public final class MarineEstimator {
  private static final List<Expr> BIAS = Vectors.unknowns("bias", 3);

  /** The depth at z = 0, which the first reading fixes. */
  private static final Expr DATUM = Expr.variable("#datum");

  /**
   * The shares by which push and drag differ from the file's. Unlearned, they would pass for a
   * current.
   */
  private static final Expr PUSH_ERROR = Expr.variable("#push");

  private static final Expr DRAG_ERROR = Expr.variable("#drag");

  /** The share of the thrusters' full push by which the model is taken to be wrong even so. */
  private static final double MODEL_ERROR = 0.02;

  private static final double SPIN_UP_SECONDS = 0.1;

  private final ThrusterVehicle vehicle;
  private final List<ModelEstimator.Source> sources = new ArrayList<>();

  private MarineEstimator(ThrusterVehicle vehicle) {
    this.vehicle = vehicle;
  }

  /** {@code dvlPosition} is from the centre of mass. */
  public static Estimator of(
      ThrusterVehicle vehicle, double[] start, Channels channels, List<Double> dvlPosition) {
    MarineEstimator fusion = new MarineEstimator(vehicle);
    PoseStates pose = vehicle.pose();
    if (channels.has("imu_time")) {
      List<Expr> given = vehicle.model().states();
      fusion.observeImu(
          channels, Graph.substitute(vehicle.quaternion(), given, Vectors.constants(start)));
    }
    if (channels.has("depth_time") && !vehicle.afloat()) {
      fusion.observe(
          "depth_time",
          List.of(DATUM.minus(pose.position().get(2)).minus(Channels.reading("depth"))),
          0.005);
    }
    Model model = fusion.model();
    if (channels.has("dvl_time")) {
      fusion.observeDvl(dvlPosition.stream().map(Expr::constant).toList(), model, channels);
    }
    return new ModelEstimator(
        model,
        start,
        model.states().stream().map(fusion::processNoise).toList(),
        channels,
        fusion.sources,
        pose.hasQuaternion() ? pose.attitude() : List.of());
  }

  /** The vehicle's states, then what is learned, then the thrusts as they lag their commands. */
  private Model model() {
    Model plain = vehicle.model();
    List<Expr> rates = new ArrayList<>(plain.rates());
    List<Expr> drift = plain.drift();
    for (int axis = 0; axis < 6; axis++) {
      Expr speed = vehicle.velocity().get(axis);
      int i = plain.states().indexOf(speed);
      if (i >= 0) {
        Expr slowing = vehicle.hull().drag(axis, speed).over(vehicle.hull().inertia().get(axis));
        rates.set(
            i,
            rates
                .get(i)
                .plus(rates.get(i).minus(drift.get(i)).times(PUSH_ERROR))
                .minus(slowing.times(DRAG_ERROR)));
      }
    }
    List<Expr> learned = Vectors.concat(BIAS, List.of(DATUM, PUSH_ERROR, DRAG_ERROR));
    Model learning =
        new Model(
            Vectors.concat(plain.states(), learned),
            plain.inputs(),
            Vectors.concat(rates, Collections.nCopies(learned.size(), Expr.ZERO)),
            plain.limits());
    return InputFilter.of(
        learning,
        plain.inputs().stream().collect(Collectors.toMap(u -> u, u -> SPIN_UP_SECONDS)),
        "#actual");
  }

  private void observeImu(Channels channels, List<Expr> startAttitude) {
    List<Expr> rates = Channels.readings("roll_rate", "pitch_rate", "yaw_rate");
    observe(
        "imu_time",
        Vectors.minus(Vectors.plus(vehicle.velocity().subList(3, 6), BIAS), rates)
            .subList(vehicle.afloat() ? 2 : 0, 3),
        0.01);
    List<Expr> ahead = Quaternions.rotate(startAttitude, Vectors.constants(1, 0, 0));
    Expr startHeading = Expr.of(Op.ATAN2, ahead.get(1), ahead.get(0));
    if (vehicle.afloat()) {
      observe(
          "imu_time",
          List.of(
              vehicle
                  .pose()
                  .attitude()
                  .get(0)
                  .minus(startHeading)
                  .minus(Channels.reading("turned"))
                  .wrapped()),
          0.01);
    } else if (channels.has("imu_q0")) {
      List<Expr> seen =
          Quaternions.product(
              Quaternions.fromAngles(startHeading, Expr.ZERO, Expr.ZERO),
              Channels.readings("imu_q0", "imu_q1", "imu_q2", "imu_q3"));
      // Twice the vector part of a small rotation is its angle, for q and for −q.
      observe(
          "imu_time",
          Vectors.times(
              Quaternions.product(Quaternions.conjugate(seen), vehicle.quaternion()).subList(1, 4),
              Expr.constant(2)),
          0.01);
    } else {
      // What an accelerometer feels is mostly gravity; the vehicle's own acceleration is the noise.
      List<Expr> felt = Channels.readings("accel_x", "accel_y", "accel_z");
      observe(
          "imu_time",
          Vectors.minus(vehicle.up(), Vectors.times(felt, Expr.ONE.over(Vectors.norm(felt)))),
          0.1);
    }
  }

  /**
   * It sees h = v + Rᵀ·current + ω × r, but as that was at the echo, a tenth of a second ago. Taken
   * as fresh, each push would pass for a current, so it is compared with h − age·ḣ.
   */
  private void observeDvl(List<Expr> position, Model model, Channels channels) {
    List<Expr> velocity = vehicle.velocity();
    List<Expr> drift =
        Quaternions.rotate(Quaternions.conjugate(vehicle.quaternion()), vehicle.current());
    List<Expr> expected =
        Vectors.plus(
            Vectors.plus(velocity.subList(0, 3), drift),
            Vectors.cross(velocity.subList(3, 6), position));
    Expr age =
        channels.names().stream()
            .filter(name -> name.endsWith("_time"))
            .map(Channels::reading)
            .reduce((one, other) -> Expr.of(Op.MAX, one, other))
            .orElseThrow()
            .minus(Channels.reading("dvl_time"));
    Calculus calculus = new Calculus();
    List<Expr> atEcho =
        expected.stream()
            .map(
                h ->
                    h.minus(
                        age.times(
                            Vectors.dot(calculus.gradient(h, model.states()), model.rates()))))
            .toList();
    observe(
        "dvl_time",
        Vectors.minus(atEcho, Channels.readings("dvl_vx", "dvl_vy", "dvl_vz"))
            .subList(0, vehicle.afloat() ? 2 : 3),
        0.01);
  }

  private void observe(String clock, List<Expr> residuals, double sigma) {
    residuals.forEach(
        residual ->
            sources.add(
                new ModelEstimator.Source(
                    clock, new ExtendedKalmanFilter.Observation(residual, sigma))));
  }

  private ProcessNoise processNoise(Expr state) {
    int axis = vehicle.velocity().indexOf(state);
    if (axis >= 0) {
      // An axis with no thruster is disturbed about as much as its neighbours that have one.
      int first = axis / 3 * 3;
      double push =
          IntStream.range(first, first + 3)
              .mapToDouble(each -> Actuator.authority(vehicle.actuators(), each))
              .max()
              .orElseThrow();
      return new ProcessNoise(0.2, 0.005 + MODEL_ERROR * push / vehicle.hull().inertia().get(axis));
    }
    if (vehicle.current().contains(state)) {
      return new ProcessNoise(state.equals(vehicle.current().get(2)) ? 0.02 : 0.2, 0.01);
    }
    if (BIAS.contains(state)) {
      return new ProcessNoise(0.001, 5e-5);
    }
    if (state.equals(PUSH_ERROR) || state.equals(DRAG_ERROR)) {
      return new ProcessNoise(0.15, 0.003);
    }
    if (state.equals(DATUM)) {
      return new ProcessNoise(1000, 0);
    }
    // The start defines the position and the heading. Only a submarine's lean is in doubt.
    PoseStates pose = vehicle.pose();
    return new ProcessNoise(
        pose.hasQuaternion() && pose.attitude().contains(state) ? 0.02 : 0, 1e-4);
  }
}
