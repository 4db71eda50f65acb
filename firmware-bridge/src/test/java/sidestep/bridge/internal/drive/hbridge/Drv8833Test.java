package sidestep.bridge.internal.drive.hbridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProvider;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.i2c.I2CProvider;
import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmBase;
import com.pi4j.io.pwm.PwmConfig;
import com.pi4j.io.pwm.PwmProvider;
import com.pi4j.io.pwm.PwmProviderBase;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.drive.wheels.MotorPins;
import sidestep.bridge.internal.io.board.Pins;
import sidestep.bridge.internal.io.provider.EdgeProvider;
import sidestep.bridge.internal.io.provider.Providers;
import sidestep.bridge.internal.io.provider.PwmAddress;

/** By the data sheet's truth table, the motor's mean voltage is that of IN1 less that of IN2. */
class Drv8833Test {
  private final List<Double> voltages = new ArrayList<>();
  private double in1;
  private double in2;
  private boolean in2Fails;

  private final MotorChannel motor =
      MotorChannel.openAll(
              new Pins(new Wires(), (key, name) -> {}),
              new HBridge(
                  List.of(new MotorPins(0, MotorPins.NONE, 6, 17, 27)),
                  Optional.empty(),
                  Optional.empty(),
                  10_000,
                  0.5),
              new Exchange(0, 0))
          .get(0);

  @Test
  void aStopFromReverseNeverDrivesForward() {
    motor.drive(-0.25);
    voltages.clear();
    motor.drive(0);
    assertThat(voltages).allMatch(voltage -> voltage <= 0).last().isEqualTo(0.0);
    assertThat(in2).isZero();
  }

  @ParameterizedTest
  @CsvSource({"-0.25, 0", "-0.25, 0.5", "0.5, -0.25", "0.5, 0"})
  void theMotorStopsIfItsDirectionPinFails(double before, double after) {
    motor.drive(before);
    in2Fails = true;
    assertThatThrownBy(() -> motor.drive(after)).isInstanceOf(DeviceException.class);
    assertThat(in1).isEqualTo(in2);
  }

  private final class Wires implements Providers {
    @Override
    public PwmProvider pwm(int chip) {
      return new PwmProviderBase("pwm") {
        @Override
        public Pwm create(PwmConfig config) {
          return new PwmBase(this, config) {
            @Override
            public Pwm on() {
              in1 = dutyCycle / 100.0;
              voltages.add(in1 - in2);
              return this;
            }

            @Override
            public Pwm off() {
              in1 = 0;
              voltages.add(in1 - in2);
              return this;
            }
          };
        }
      };
    }

    @Override
    public DigitalOutputProvider outputs() {
      return new DigitalOutputProviderBase("outputs") {
        @Override
        public DigitalOutput create(DigitalOutputConfig config) {
          return new DigitalOutputBase(this, config) {
            @Override
            public DigitalOutput state(DigitalState wanted) {
              if (in2Fails) {
                throw new DeviceException("GPIO 6 cannot be written");
              }
              in2 = wanted.isHigh() ? 1 : 0;
              voltages.add(in1 - in2);
              return this;
            }
          };
        }
      };
    }

    @Override
    public PwmAddress locatePwm(Optional<Integer> chip, int channel) {
      return new PwmAddress(0, channel);
    }

    @Override
    public I2CProvider i2c(int bus) {
      throw new UnsupportedOperationException();
    }

    @Override
    public EdgeProvider inputs() {
      throw new UnsupportedOperationException();
    }
  }
}
