package sidestep.bridge.internal.drive.sketch;

import java.nio.ByteBuffer;
import java.util.Locale;
import sidestep.bridge.internal.device.Contact;
import sidestep.bridge.internal.device.DeviceClock;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.drive.wheels.DutyControl;
import sidestep.bridge.internal.drive.wheels.Hazards;
import sidestep.bridge.internal.drive.wheels.Hazards.Hazard;
import sidestep.bridge.internal.drive.wheels.MotorPins;
import sidestep.bridge.internal.drive.wheels.WheelSpec;
import sidestep.bridge.internal.drive.wheels.Wheels;
import sidestep.bridge.internal.io.link.Link;

/**
 * An H-bridge and two encoders on a board that runs Sidestep's own sketch, which describes the
 * frames.
 */
public final class SketchDriver extends Driver {
  private static final int FULL_DUTY = 255;

  /** The reports are 5 ms apart, so the loops run on every fourth. */
  private static final long LOOP_MILLIS = DutyControl.LOOP_MILLIS - 2;

  /** An Uno's clock is a ceramic resonator, which is good to half of this share. */
  private static final double CLOCK_DRIFT = 0.01;

  /** The least time from counting to the report's arrival: its 19 bytes, and a USB frame. */
  private static final long TRANSIT_NANOS = 2_500_000;

  private static final Contact AHEAD = new Contact(false, 0);

  private final Link link;
  private final Sketch sketch;
  private final Frames frames;
  private final Greeting greeting;
  private final Wheels wheels;
  private final DutyControl control;
  private final Hazards hazards;
  private final Frames.Listener listener = this::onFrame;
  private final DeviceClock clock = new DeviceClock(CLOCK_DRIFT);
  private final Stopwatch sinceLoop = new Stopwatch();

  private long now;
  private long boardMicros;
  private byte lostEdges;

  /** If it is {@code direct}, its commands are duties and not speeds. */
  public SketchDriver(Link link, Sketch sketch, WheelSpec spec, boolean direct) {
    super("the Arduino on " + link.name(), 2, 2);
    this.link = link;
    this.sketch = sketch;
    frames = new Frames(link);
    greeting = new Greeting(name(), link, frames, sketch);
    wheels = new Wheels(exchange, spec, Short.SIZE);
    control = new DutyControl(exchange, wheels, spec, sketch.freeSpeed(), direct);
    hazards = new Hazards(name(), exchange, hazard -> AHEAD);
  }

  @Override
  public void poll(long nowNanos) {
    now = nowNanos;
    int strays = frames.read(listener);
    if (!exchange.isReady()) {
      greeting.await(strays, now);
      return;
    } else if (strays > 0) {
      exchange.glitch();
    }
    if (control.takeDirectCommand()) {
      sendDuties();
    }
  }

  private void onFrame(int letter, ByteBuffer body) {
    if (letter == 'H') {
      greeting.onHello(body);
    } else if (letter == 'R' && greeting.isDone()) {
      onReport(body);
    }
  }

  /**
   * Duties are repeated only in answer to readings, so the sketch cuts the motors if those are
   * lost.
   */
  private void onReport(ByteBuffer body) {
    boardMicros += (body.getInt() - boardMicros) & 0xFFFFFFFFL;
    long counted =
        now - TRANSIT_NANOS - Math.round(1e9 * clock.lateness(boardMicros / 1e6, now / 1e9));
    wheels.takeCommand();
    boolean possible = wheels.publish(body.getShort(), body.getShort(), counted);
    double volts = body.getShort() / 1e3 * sketch.batteryRatio();
    // A pack that is switched off reads 0, which would be taken for no reading.
    wheels.requireCharge(
        sketch.battery() == MotorPins.NONE ? 0 : Math.max(Double.MIN_VALUE, volts), now);
    byte lost = body.get();
    if (lost != lostEdges && exchange.isReady()) {
      exchange.glitch();
    }
    lostEdges = lost;
    boolean sure =
        hazards.observe(
            body.get() != 0 ? Hazard.BUMP : null, wheels.speed(0), wheels.speed(1), now);
    if (!exchange.isReady() && sure) {
      exchange.ready(
          "it has Sidestep's sketch, and has taken its pins"
              + (sketch.battery() == MotorPins.NONE
                  ? ""
                  : String.format(Locale.ROOT, "; battery at %.1f V", volts)));
    }
    if (hazards.forbids(wheels.speed(0), wheels.speed(1))) {
      wheels.dropCommand();
    }
    if (possible && sinceLoop.isDue(counted, LOOP_MILLIS)) {
      control.runLoops(counted);
      sendDuties();
    }
  }

  private void sendDuties() {
    send(control.duty(0), control.duty(1));
  }

  private void send(double first, double second) {
    frames
        .begin('D')
        .putShort((short) Math.round(FULL_DUTY * first))
        .putShort((short) Math.round(FULL_DUTY * second));
    frames.send();
  }

  @Override
  public void stop(int round) {
    send(0, 0);
  }

  @Override
  public void close() {
    link.close();
  }
}
