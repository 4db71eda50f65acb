package sidestep.bridge.internal.emulation;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputBase;
import com.pi4j.io.gpio.digital.DigitalInputConfig;
import com.pi4j.io.gpio.digital.DigitalInputProvider;
import com.pi4j.io.gpio.digital.DigitalInputProviderBase;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.gpio.digital.DigitalStateChangeEvent;
import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmBase;
import com.pi4j.io.pwm.PwmConfig;
import com.pi4j.io.pwm.PwmProvider;
import com.pi4j.io.pwm.PwmProviderBase;
import com.pi4j.provider.Provider;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * GPIO and PWM behind Pi4J providers. As in hardware, a PWM keeps its duty until it is told
 * otherwise.
 */
public final class EmulatedPins {
  private final Map<Integer, Boolean> levels = new ConcurrentHashMap<>();
  private final Map<Integer, Double> duties = new ConcurrentHashMap<>();
  private final Map<Integer, Input> inputs = new ConcurrentHashMap<>();

  public boolean isHigh(int pin) {
    return levels.getOrDefault(pin, false);
  }

  /** From 0 to 1. */
  public double duty(int channel) {
    return duties.getOrDefault(channel, 0.0);
  }

  /** Drives a pin from outside. */
  public void set(int pin, boolean high) {
    Input input = inputs.get(pin);
    if (!Objects.equals(levels.put(pin, high), high) && input != null) {
      input.changed();
    }
  }

  PwmProvider pwmProvider() {
    return new PwmProviderBase("emulated-pwm") {
      @Override
      public Pwm create(PwmConfig config) {
        return new Channel(this, config);
      }
    };
  }

  List<Provider<?, ?, ?>> gpioProviders() {
    return List.of(
        new DigitalInputProviderBase("emulated-input") {
          @Override
          public DigitalInput create(DigitalInputConfig config) {
            Input input = new Input(this, config);
            inputs.put(config.address(), input);
            return input;
          }
        },
        new DigitalOutputProviderBase("emulated-output") {
          @Override
          public DigitalOutput create(DigitalOutputConfig config) {
            DigitalOutput output = new DigitalOutputBase(this, config) {};
            output.addListener(event -> levels.put(config.address(), event.state().isHigh()));
            return output;
          }
        });
  }

  private final class Input extends DigitalInputBase {
    Input(DigitalInputProvider provider, DigitalInputConfig config) {
      super(provider, config);
    }

    @Override
    public DigitalState state() {
      return DigitalState.getState(EmulatedPins.this.isHigh(config().address()));
    }

    void changed() {
      // An encoder's pulses are far shorter than any debounce.
      if (config().debounce() == 0) {
        dispatch(new DigitalStateChangeEvent<>(this, state()));
      }
    }
  }

  private final class Channel extends PwmBase {
    Channel(PwmProvider provider, PwmConfig config) {
      super(provider, config);
    }

    @Override
    public Pwm on() {
      duties.put(config().address(), dutyCycle / 100.0);
      return this;
    }

    @Override
    public Pwm off() {
      duties.put(config().address(), 0.0);
      return this;
    }
  }
}
