package sidestep.bridge.internal.drive.hbridge;

import com.pi4j.io.gpio.digital.DigitalOutput;
import java.util.List;
import java.util.Optional;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.drive.wheels.DutyControl;
import sidestep.bridge.internal.drive.wheels.WheelSpec;
import sidestep.bridge.internal.drive.wheels.Wheels;
import sidestep.bridge.internal.io.board.Pins;

/** Two motors on an H-bridge, with their encoders on GPIO pins. */
public final class HBridgeDriver extends Driver {
  /** For a controller that sets the duties itself, and so needs fresh counts. */
  private static final long DIRECT_MILLIS = 5;

  private final List<MotorChannel> channels;
  private final Optional<DigitalOutput> standby;
  private final Wheels wheels;
  private final DutyControl control;
  private final long loopMillis;
  private final Stopwatch sinceLoop = new Stopwatch();

  /** If it is {@code direct}, its commands are duties and not speeds. */
  public HBridgeDriver(Pins pins, HBridge bridge, WheelSpec spec, boolean direct) {
    super("the H-bridge", 2, 2);
    wheels = new Wheels(exchange, spec, Long.SIZE);
    channels = MotorChannel.openAll(pins, bridge, exchange);
    standby = bridge.standby().map(pins::output);
    control = new DutyControl(exchange, wheels, spec, bridge.freeSpeed(), direct);
    loopMillis = direct ? DIRECT_MILLIS : DutyControl.LOOP_MILLIS;
  }

  @Override
  public void poll(long now) {
    boolean changed = control.takeDirectCommand();
    if (sinceLoop.isDue(now, loopMillis)) {
      wheels.takeCommand();
      if (wheels.publish(channels.get(0).count(), channels.get(1).count(), now)) {
        control.runLoops(now);
        changed = true;
      }
    }
    if (!changed) {
      return;
    }
    channels.get(0).drive(control.duty(0));
    channels.get(1).drive(control.duty(1));
    if (!exchange().isReady()) {
      standby.ifPresent(DigitalOutput::high);
      exchange().ready("its pins are free; only check --move can tell what is on them");
    }
  }

  /**
   * Each round begins on another side, so that one failed pin cannot leave the other motor running.
   */
  @Override
  public void stop(int round) {
    try {
      channels.get(round % 2).drive(0);
      channels.get(1 - round % 2).drive(0);
    } finally {
      standby.ifPresent(DigitalOutput::low);
    }
  }
}
