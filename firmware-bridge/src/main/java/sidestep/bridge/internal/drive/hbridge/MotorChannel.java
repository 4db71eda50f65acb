package sidestep.bridge.internal.drive.hbridge;

import static java.util.Objects.requireNonNull;

import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.pwm.Pwm;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.drive.wheels.MotorPins;
import sidestep.bridge.internal.io.board.Pins;

/** One side of an H-bridge: the pins of a motor, and its encoder. Port thread only. */
final class MotorChannel {
  private final Pwm pwm;
  private final @Nullable DigitalOutput in1;
  private final @Nullable DigitalOutput in2;
  private final Supplier<Quadrature> openEncoder;
  private final MutableNumber percent = new MutableNumber();
  private @Nullable Quadrature encoder;
  private boolean reversed;

  /**
   * Opens each side of a bridge. Edges that an encoder loses are counted as glitches of {@code
   * exchange}.
   */
  static List<MotorChannel> openAll(Pins pins, HBridge bridge, Exchange exchange) {
    // Opening a PWM channel stops its motor. They all come first, so that a direction pin that
    // cannot be opened leaves no motor running after a controller's death. Only a DRV8833's IN2
    // comes before them, since that alone drives its motor backward.
    Map<Integer, DigitalOutput> outputs = new HashMap<>();
    IntFunction<DigitalOutput> output = pin -> outputs.computeIfAbsent(pin, pins::output);
    bridge.sides().stream()
        .filter(side -> side.in1() == MotorPins.NONE)
        .forEach(side -> outputs.computeIfAbsent(side.in2(), pins::output));
    List<Pwm> pwms =
        bridge.sides().stream()
            .map(side -> pins.pwm(bridge.pwmChip(), side.pwm(), bridge.pwmHertz()))
            .toList();
    return IntStream.range(0, pwms.size())
        .mapToObj(i -> new MotorChannel(pins, output, pwms.get(i), bridge.sides().get(i), exchange))
        .toList();
  }

  private MotorChannel(
      Pins pins, IntFunction<DigitalOutput> output, Pwm pwm, MotorPins side, Exchange exchange) {
    this.pwm = pwm;
    in1 = side.in1() == MotorPins.NONE ? null : output.apply(side.in1());
    in2 = side.in2() == MotorPins.NONE ? null : output.apply(side.in2());
    openEncoder =
        () ->
            new Quadrature(
                pins.edges(side.encoderA(), side.encoderB()),
                "the encoder on GPIO " + side.encoderA() + " and " + side.encoderB(),
                exchange::glitch);
  }

  /** The duty is from −1 to 1. */
  void drive(double duty) {
    if (in1 == null) {
      driveDrv8833(requireNonNull(in2), duty);
      return;
    }
    // Stopping comes first, so that a direction pin that fails cannot prevent it.
    if (duty == 0) {
      pwm.off();
    }
    in1.setState(duty > 0);
    if (in2 != null) {
      in2.setState(duty < 0);
    }
    if (duty != 0) {
      pulse(Math.abs(duty));
    }
  }

  /**
   * With IN2 high it drives backward while the PWM on its IN1 is low, so to change direction takes
   * two writes. The quick one, to IN2, comes last. If that fails, the PWM is made equal to IN2,
   * which stops the motor.
   */
  private void driveDrv8833(DigitalOutput backward, double duty) {
    pulse(duty < 0 ? 1 + duty : duty);
    try {
      backward.setState(duty < 0);
      reversed = duty < 0;
    } catch (RuntimeException e) {
      pulse(reversed ? 1 : 0);
      throw e;
    }
  }

  private void pulse(double share) {
    percent.value = 100 * share;
    pwm.setDutyCycle(percent);
    pwm.on();
  }

  /**
   * The encoder's count, of all four edges, since the first call. That call opens it, so a stop
   * from a cold start cannot fail over an encoder.
   *
   * @throws sidestep.bridge.internal.device.DeviceException if it cannot be opened, or has lost too
   *     many edges
   */
  long count() {
    if (encoder == null) {
      encoder = openEncoder.get();
    }
    return encoder.count();
  }

  /** Pi4J takes a duty as a {@link Number}, and boxing one each time would allocate. */
  private static final class MutableNumber extends Number {
    private static final long serialVersionUID = 1;

    private double value;

    @Override
    public int intValue() {
      return (int) value;
    }

    @Override
    public long longValue() {
      return (long) value;
    }

    @Override
    public float floatValue() {
      return (float) value;
    }

    @Override
    public double doubleValue() {
      return value;
    }
  }
}
