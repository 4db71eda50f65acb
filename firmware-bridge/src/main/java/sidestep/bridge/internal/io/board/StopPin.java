package sidestep.bridge.internal.io.board;

import com.pi4j.io.gpio.digital.DigitalInput;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Stopwatch;

/** A pin that stops the robot when it goes high. It is pulled up, so a broken wire stops it too. */
public final class StopPin extends Driver {
  /** A spike from a motor is shorter than this. */
  private static final long DEBOUNCE_MILLIS = 10;

  private final DigitalInput input;

  private final String meaning;
  private final boolean clears;
  private final Stopwatch sinceLow = new Stopwatch();
  private final double[] nothing = {};

  /**
   * {@code meaning} is such as "there is a leak". If it {@code clears}, the robot may be re-armed
   * once the pin is low again.
   */
  public StopPin(Pins pins, int pin, String meaning, boolean clears) {
    super("GPIO " + pin, 0, 0);
    this.input = pins.input(pin);

    this.meaning = meaning;
    this.clears = clears;
  }

  @Override
  public void poll(long now) {
    if (input.isLow()) {
      sinceLow.mark(now);
      exchange.publish(nothing, now);
      exchange.ready("it is low, as it should be");
      exchange.arming().clear();
    } else if (exchange.arming().isBarred()) {
      exchange.publish(nothing, now);
      exchange.ready("it is high");
    } else if (sinceLow.hasRun(now, DEBOUNCE_MILLIS)) {
      String complaint = meaning + ", or the wire to " + name() + " is broken; see to that";
      if (!clears) {
        throw new DeviceException(complaint + " and start again");
      }
      exchange.arming().bar(exchange.arming().thenAgain(complaint));
    }
  }
}
