package sidestep.controller.internal.perception.observer;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Parametric;
import sidestep.controller.internal.perception.kalman.ExtendedKalmanFilter;
import sidestep.controller.internal.perception.kalman.ExtendedKalmanFilter.Observation;
import sidestep.controller.internal.perception.kalman.ExtendedKalmanFilter.ProcessNoise;
import sidestep.controller.internal.perception.reckoning.Channels;

/**
 * Derives an {@link Observer} from a user's equations and what their sensors should read. The
 * filter's states are the model's, and then one for each sensor that has a bias or a count.
 *
 * @param pose the states that are known at the start, and may be reckoned from there
 * @param delaySeconds from a command until the motors feel it
 */
public record ObserverDesign(
    Model model,
    Parametric parametric,
    List<Expr> pose,
    List<Sensor> sensors,
    double delaySeconds) {
  /**
   * The share by which each input's effect and each parameter may be wrong, and for how long one
   * such error lasts.
   */
  private static final double MODEL_ERROR = 0.2;

  private static final double ERROR_SECONDS = 0.05;

  /** How far a state that is not of the pose may be from the start. The units are not known. */
  private static final double NEAR_START = 0.03;

  private static final int POINTS = 4;

  /** By how long a reading is older than the filter's state. */
  private static final Expr AGE = Expr.variable("#age");

  /**
   * What the driver's second of stillness leaves of a gyro's bias, and its creep. In radians a
   * second.
   */
  private static final ProcessNoise GYRO_BIAS = new ProcessNoise(0.01, 2e-4);

  /** A wheel may have been turned by any number of metres before the run. */
  private static final ProcessNoise COUNT_ORIGIN = new ProcessNoise(100, 0);

  /** The states that no reading tells of, directly or through the equations. */
  public List<Expr> hidden(double[] start) {
    return Observability.hidden(model, sensors, pose, pointsNear(start));
  }

  /** Each is the states and then the inputs. They are seeded, and off any symmetry of the start. */
  private List<double[]> pointsNear(double[] start) {
    Random random = new Random(0);
    return IntStream.range(0, POINTS)
        .mapToObj(
            unused ->
                DoubleStream.concat(
                        DoubleStream.of(start)
                            .map(value -> value + NEAR_START * random.nextGaussian()),
                        model.limits().stream()
                            .mapToDouble(
                                range ->
                                    range.lower()
                                        + random.nextDouble() * (range.upper() - range.lower())))
                    .toArray())
        .toList();
  }

  public Observer newObserver(double[] start, Channels channels) {
    List<Expr> states = new ArrayList<>(model.states());
    List<Expr> rates = new ArrayList<>(model.rates());
    List<ProcessNoise> noises = new ArrayList<>(processNoises(start));
    List<Observation> observations = new ArrayList<>();
    for (Sensor sensor : sensors) {
      Expr expected = sensor.expected();
      if (sensor.kind() != Sensor.Kind.PLAIN) {
        Expr own = Expr.variable("sensor#" + observations.size());
        boolean integral = sensor.kind() == Sensor.Kind.INTEGRAL;
        states.add(own);
        rates.add(integral ? expected : Expr.ZERO);
        noises.add(sensor.kind() == Sensor.Kind.GYRO ? GYRO_BIAS : COUNT_ORIGIN);
        expected = integral ? own : own.plus(expected);
      }
      // An accelerometer feels the inputs, so what it should read is as doubtful as they are large.
      List<Expr> slopes =
          Graph.substitute(
              new Calculus().gradient(expected, model.inputs()),
              model.states(),
              Vectors.constants(start));
      Expr deviation =
          Vectors.squaredNorm(
                  Vectors.of(slopes.size(), j -> slopes.get(j).times(model.inputs().get(j))))
              .times(MODEL_ERROR * MODEL_ERROR)
              .plus(sensor.noise() * sensor.noise())
              .sqrt();
      // A reading may come after a newer one of another device.
      Expr then =
          Graph.substitute(expected, states, Vectors.minus(states, Vectors.times(rates, AGE)));
      observations.add(
          new Observation(then.minus(Channels.reading(sensor.reading())).over(deviation), 1));
    }
    return new Observer(
        new ExtendedKalmanFilter(
            new Model(states, model.inputs(), rates, model.limits()),
            start,
            noises,
            Vectors.concat(Vectors.concat(channels.variables(), model.inputs()), List.of(AGE)),
            observations),
        this,
        channels);
  }

  /**
   * A rate is as doubtful as its inputs and parameters make it. One that has none, such as a
   * position's, is exact.
   */
  private List<ProcessNoise> processNoises(double[] start) {
    return IntStream.range(0, model.states().size())
        .mapToObj(
            i ->
                new ProcessNoise(
                    pose.contains(model.states().get(i)) ? 0 : NEAR_START,
                    doubt(parametric.model().rates().get(i), start) * Math.sqrt(ERROR_SECONDS)))
        .toList();
  }

  /** How far the errors of its inputs and parameters may put a value out, near the start. */
  private double doubt(Expr value, double[] start) {
    List<Expr> causes = Vectors.concat(model.inputs(), parametric.parameters());
    List<Expr> values = parametric.values().stream().map(Expr::constant).toList();
    List<Expr> sizes =
        Vectors.concat(
            model.limits().stream().map(range -> Expr.constant(range.reach())).toList(), values);
    List<Expr> slopes = new Calculus().gradient(value, causes);
    Expr size =
        Graph.substitute(
            Vectors.norm(Vectors.of(causes.size(), j -> slopes.get(j).times(sizes.get(j)))),
            parametric.parameters(),
            values);
    return MODEL_ERROR
        * pointsNear(start).stream()
            .mapToDouble(
                point ->
                    Graph.evaluate(size, Vectors.concat(model.states(), model.inputs()), point))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
  }
}
