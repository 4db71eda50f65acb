package sidestep.bridge.internal.emulation;

import static java.util.Objects.requireNonNull;

import com.pi4j.io.gpio.digital.DigitalOutputProvider;
import com.pi4j.io.i2c.I2CProvider;
import com.pi4j.io.pwm.PwmProvider;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.io.board.Board;
import sidestep.bridge.internal.io.board.Pins;
import sidestep.bridge.internal.io.link.Link;
import sidestep.bridge.internal.io.provider.EdgeProvider;
import sidestep.bridge.internal.io.provider.Providers;
import sidestep.bridge.internal.io.provider.PwmAddress;

/**
 * A board with emulators on its connectors. It is also a driver: polling it moves the pins'
 * devices.
 */
public final class EmulatedBoard extends Driver implements Board {
  private final LongSupplier clock;
  private final Map<String, SerialEmulator> serials = new ConcurrentHashMap<>();
  private final Map<Integer, Map<Integer, I2cEmulator>> buses = new ConcurrentHashMap<>();
  private final List<LongConsumer> clocked = new CopyOnWriteArrayList<>();
  private final EmulatedPins gpio = new EmulatedPins();
  private final Pins pins;
  private volatile Scenery scenery = Scenery.EMPTY;
  private volatile EmulatedBattery battery = new EmulatedBattery();

  public EmulatedBoard(LongSupplier clockNanos) {
    super("the emulated board", 0, 0);
    clock = clockNanos;
    pins = new Pins(new EmulatedProviders(), (key, name) -> {});
    exchange.ready("emulated");
  }

  public void plug(String port, SerialEmulator emulator) {
    serials.put(port, emulator);
  }

  /** What is plugged in, by port. */
  public Map<String, SerialEmulator> serials() {
    return serials;
  }

  /** The chips on a bus by address, to add to or take from. */
  public Map<Integer, I2cEmulator> chips(int bus) {
    return buses.computeIfAbsent(bus, unused -> new ConcurrentHashMap<>());
  }

  /** Adds a device that acts by itself as time passes. */
  public void clock(LongConsumer device) {
    clocked.add(device);
  }

  /** Call it before the emulators are plugged in. */
  public void surround(Scenery world) {
    scenery = world;
  }

  public Scenery scenery() {
    return scenery;
  }

  /** Call it before the emulators are plugged in. */
  public void power(EmulatedBattery source) {
    battery = source;
  }

  public EmulatedBattery battery() {
    return battery;
  }

  public EmulatedPins gpio() {
    return gpio;
  }

  @Override
  public Link serial(String port, int baud) {
    return new EmulatedLink(requireNonNull(serials.get(port)), clock);
  }

  @Override
  public Link socket(String host, int port) {
    return serial(host + ":" + port, 0);
  }

  @Override
  public Pins pins() {
    return pins;
  }

  @Override
  public void poll(long nowNanos) {
    for (int i = 0; i < clocked.size(); i++) {
      clocked.get(i).accept(nowNanos);
    }
  }

  @Override
  public void stop(int round) {
    poll(clock.getAsLong());
  }

  @Override
  public void close() {}

  private final class EmulatedProviders implements Providers {
    @Override
    public I2CProvider i2c(int bus) {
      return new EmulatedI2c(chips(bus), clock);
    }

    @Override
    public PwmAddress locatePwm(Optional<Integer> chip, int channel) {
      return new PwmAddress(chip.orElse(0), channel);
    }

    @Override
    public PwmProvider pwm(int chip) {
      return gpio.pwmProvider();
    }

    @Override
    public EdgeProvider inputs() {
      return gpio.inputProvider();
    }

    @Override
    public DigitalOutputProvider outputs() {
      return gpio.outputProvider();
    }
  }
}
