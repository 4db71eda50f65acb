package sidestep.bridge.internal.board;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.gpio.digital.PullResistance;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CProvider;
import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmProvider;
import com.pi4j.io.pwm.PwmType;
import com.pi4j.provider.Provider;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import sidestep.bridge.internal.device.DeviceException;

/** I²C, PWM and GPIO through Pi4J. Pins go by their BCM numbers. */
public final class Pins implements AutoCloseable {
  private final IntFunction<I2CProvider> i2cProviders;
  private final IntFunction<PwmProvider> pwmProviders;
  private final Supplier<List<Provider<?, ?, ?>>> gpioProviders;
  private final Map<String, Context> contexts = new HashMap<>();

  private final BiConsumer<String, String> claim;

  /**
   * Each provider is asked for when it is first needed, by bus or by chip.
   *
   * @param claim reserves a device for this process, given a key and a name for it
   */
  public Pins(
      IntFunction<I2CProvider> i2c,
      IntFunction<PwmProvider> pwm,
      Supplier<List<Provider<?, ?, ?>>> gpio,
      BiConsumer<String, String> claim) {
    this.claim = claim;
    i2cProviders = i2c;
    pwmProviders = pwm;
    gpioProviders = gpio;
  }

  public I2cDevice i2c(String kind, int bus, int address) {
    String name = String.format("the %s at 0x%02X on I²C bus %d", kind, address, bus);
    claim.accept("i2c-" + bus + "-" + address, name);
    return open(
        name,
        () -> {
          Context context = context("i2c" + bus, () -> List.of(i2cProviders.apply(bus)));
          return new I2cDevice(
              name,
              bus,
              context.create(
                  I2C.newConfigBuilder(context)
                      .id("i2c" + address)
                      .bus(bus)
                      .device(address)
                      .build()));
        });
  }

  public Pwm pwm(int chip, int channel, int hertz) {
    claim.accept("pwm-" + chip + "-" + channel, "PWM channel " + channel);
    return open(
        "PWM channel " + channel,
        () -> {
          Context context = context("pwm" + chip, () -> List.of(pwmProviders.apply(chip)));
          return context.create(
              Pwm.newConfigBuilder(context)
                  .id("pwm" + channel)
                  .address(channel)
                  .pwmType(PwmType.HARDWARE)
                  .frequency(hertz)
                  .initial(0)
                  .shutdown(0)
                  .build());
        });
  }

  public DigitalOutput output(int pin) {
    return open(
        "GPIO " + pin,
        () -> {
          Context context = context("gpio", gpioProviders);
          return context.create(
              DigitalOutput.newConfigBuilder(context)
                  .id("gpio" + pin)
                  .address(pin)
                  .initial(DigitalState.LOW)
                  .shutdown(DigitalState.LOW)
                  .build());
        });
  }

  /** Pulled up, and with no debounce: Pi4J's default of 10 ms would swallow an encoder's pulses. */
  public DigitalInput input(int pin) {
    return open(
        "GPIO " + pin,
        () -> {
          Context context = context("gpio", gpioProviders);
          return context.create(
              DigitalInput.newConfigBuilder(context)
                  .id("gpio" + pin)
                  .address(pin)
                  .pull(PullResistance.PULL_UP)
                  .debounce(0L)
                  .build());
        });
  }

  private Context context(String key, Supplier<List<Provider<?, ?, ?>>> providers) {
    return contexts.computeIfAbsent(
        key,
        unused ->
            Pi4J.newContextBuilder()
                .noAutoDetect()
                .disableShutdownHook()
                .add(providers.get().toArray(Provider<?, ?, ?>[]::new))
                .build());
  }

  private static <T> T open(String name, Supplier<T> opener) {
    try {
      return opener.get();
    } catch (DeviceException e) {
      throw e;
    } catch (RuntimeException | LinkageError e) {
      throw new DeviceException(
          "cannot open "
              + name
              + ": "
              + e.getMessage()
              + ". Check its number, and that no other program uses it",
          e);
    }
  }

  @Override
  public void close() {
    contexts.values().forEach(Context::shutdown);
    contexts.clear();
  }
}
