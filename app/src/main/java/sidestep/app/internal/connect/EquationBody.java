package sidestep.app.internal.connect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.bridge.internal.device.TripleBuffer;
import sidestep.bridge.internal.drive.wheels.Wiring;
import sidestep.bridge.internal.emulation.Actuated;
import sidestep.bridge.internal.emulation.EncodedMotors;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.controller.internal.law.costate.RungeKutta;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.PoseStates;
import sidestep.controller.internal.law.model.Quaternions;
import sidestep.controller.internal.perception.observer.Sensor;

/**
 * A user's equations as the body behind the emulators. Its sensors feel what {@code
 * [connect.sensors]} says. A hand holds it at its start until a motor is first driven. Any thread.
 */
public final class EquationBody implements EncodedMotors, Actuated {
  private static final long STEP_NANOS = 500_000;

  // The outputs of its formula.
  private static final int TRAVEL = 0;
  private static final int POSITION = 2;
  private static final int ATTITUDE = 5;
  private static final int VELOCITY = 9;
  private static final int TURN_RATE = 12;
  private static final int FORCE = 15;

  private final int states;
  private final Formula step;
  private final Formula outputs;
  private final Formula heldOutputs;
  private final double[] state;
  private final double[] commands;
  private Wiring motors = Wiring.STRAIGHT;
  private Wiring encoders = Wiring.STRAIGHT;
  private boolean held = true;
  private long nanos = TripleBuffer.NEVER;

  /** Its motors take duties if there is a table of them, and otherwise the inputs. */
  EquationBody(RobotTerms truth, List<Sensor> sensors, Optional<DutyTable> duty, double[] start) {
    Model model = truth.model();
    states = model.states().size();
    List<Expr> all = new ArrayList<>(model.states());
    List<Expr> rates = new ArrayList<>(model.rates());
    Map<String, Expr> felt = new HashMap<>();
    for (Sensor sensor : sensors) {
      Expr value = sensor.expected();
      if (sensor.kind() == Sensor.Kind.INTEGRAL) {
        rates.add(value);
        value = Expr.variable(sensor.reading() + "#true");
        all.add(value);
      }
      felt.put(sensor.reading(), value);
    }
    List<Expr> given = duty.isPresent() ? DutyTable.DUTIES : model.inputs();
    List<Expr> inputs = duty.map(DutyTable::inputs).orElse(model.inputs());
    Model driven =
        new Model(
            all,
            given,
            Graph.substitute(rates, model.inputs(), inputs),
            Collections.nCopies(given.size(), Limits.symmetric(1)));
    step = Formula.compile(all, given, RungeKutta.endAfterTime(driven)).get();
    List<Expr> free = outputs(truth, felt);
    outputs = Formula.compile(all, given, Graph.substitute(free, model.inputs(), inputs)).get();
    // In a hand nothing changes, so an accelerometer feels gravity alone.
    List<Expr> changes = model.rates().stream().filter(rate -> !rate.isConstant()).toList();
    List<Expr> still =
        Graph.substitute(free, changes, Collections.nCopies(changes.size(), Expr.ZERO));
    heldOutputs =
        Formula.compile(all, given, Graph.substitute(still, model.inputs(), inputs)).get();
    state = Arrays.copyOf(start, all.size());
    commands = new double[given.size()];
  }

  /** What the table leaves out is as on a body that is level and at rest, at the model's pose. */
  private static List<Expr> outputs(RobotTerms truth, Map<String, Expr> felt) {
    PoseStates pose = truth.pose();
    List<Expr> place =
        Vectors.of(3, i -> i < pose.position().size() ? pose.position().get(i) : Expr.ZERO);
    List<Expr> attitude =
        pose.hasQuaternion()
            ? pose.attitude()
            : Quaternions.fromAngles(
                pose.attitude().isEmpty() ? Expr.ZERO : pose.attitude().get(0),
                Expr.ZERO,
                Expr.ZERO);
    List<Expr> values = new ArrayList<>();
    Consumer<String> orZero =
        names ->
            Stream.of(names.split(" "))
                .forEach(name -> values.add(felt.getOrDefault(name, Expr.ZERO)));
    orZero.accept("left_travel right_travel");
    values.addAll(place.subList(0, 2));
    values.add(felt.getOrDefault("depth", place.get(2).negated()).negated());
    values.addAll(Vectors.of(4, i -> felt.getOrDefault("imu_q" + i, attitude.get(i))));
    orZero.accept("dvl_vx dvl_vy dvl_vz roll_rate pitch_rate yaw_rate accel_x accel_y");
    values.add(felt.getOrDefault("accel_z", Expr.constant(GRAVITY)));
    return values;
  }

  public synchronized void wire(Wiring motorWires, Wiring encoderWires) {
    motors = motorWires;
    encoders = encoderWires;
  }

  @Override
  public synchronized void drive(int motor, double value) {
    commands[motor] = value;
    held &= value == 0;
  }

  @Override
  public synchronized void setDuties(double first, double second) {
    for (int wheel = 0; wheel < 2; wheel++) {
      drive(wheel, motors.sign(wheel) * (motors.channel(wheel) == 0 ? first : second));
    }
  }

  @Override
  public synchronized boolean isPowered() {
    return Arrays.stream(commands).anyMatch(value -> value != 0);
  }

  @Override
  public synchronized void advanceTo(long nowNanos) {
    nanos = nanos == TripleBuffer.NEVER || held ? nowNanos : nanos;
    for (; nowNanos - nanos >= STEP_NANOS; nanos += STEP_NANOS) {
      System.arraycopy(step.at(STEP_NANOS / 1e9, state, commands), 0, state, 0, state.length);
    }
  }

  @Override
  public synchronized double travelMeters(int channel) {
    int wheel = encoders.channel(channel);
    return encoders.sign(wheel) * outputs.at(0, state, commands)[TRAVEL + wheel];
  }

  @Override
  public synchronized Motion motion() {
    double[] values = outputs.at(0, state, commands);
    return new Motion(
        vector(values, POSITION),
        new Rotation(values[ATTITUDE], vector(values, ATTITUDE + 1)),
        vector(values, VELOCITY),
        vector(values, TURN_RATE));
  }

  @Override
  public synchronized Vec specificForce() {
    return vector((held ? heldOutputs : outputs).at(0, state, commands), FORCE);
  }

  private static Vec vector(double[] values, int first) {
    return new Vec(values[first], values[first + 1], values[first + 2]);
  }

  /** The model's own states. */
  public synchronized List<Double> state() {
    return Arrays.stream(state, 0, states).boxed().toList();
  }
}
