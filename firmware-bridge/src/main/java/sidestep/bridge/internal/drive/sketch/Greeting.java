package sidestep.bridge.internal.drive.sketch;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.io.link.Link;

/**
 * Finds out what is on a board, and gives the sketch its pins. It is silent until the sketch has
 * spoken, since a Mega stays in its bootloader for as long as it hears anything.
 */
final class Greeting {
  private static final int VERSION = 1;
  private static final String UPLOAD =
      "upload the sketch that this writes: sidestep init arduino NEW_FOLDER";

  /** A board restarts when its port opens, and its bootloader waits for up to two seconds. */
  private static final double BOOTED_SECONDS = 3.5;

  private static final double GIVE_UP_SECONDS = 4;

  /** ros_arduino_bridge speaks only when it is asked, as for its counts. */
  private static final byte[] QUESTION = "\re\r".getBytes(StandardCharsets.US_ASCII);

  private static final int QUESTION_BAUD = 57_600;

  /** A line may pick up a few bytes as a board restarts. */
  private static final int MOST_STRAYS = 3;

  /** The sketch's problems, by their numbers. */
  private static final List<String> PROBLEMS =
      List.of(
          "",
          "",
          "is not a digital pin of this board; choose another",
          "carries the USB link; choose a pin from 2 up",
          "is used twice; give each its own pin",
          "has no PWM; choose one that is marked ~, which on an Uno or a Nano are 3, 5, 6, 9, 10"
              + " and 11",
          "blinks whenever the board restarts, which would jolt the motor; choose another PWM pin",
          "has no interrupt; on a Mega, choose from 2, 3, 10 to 13, 18 to 21, 50 to 53 and A8 to"
              + " A15",
          "is not an analogue input; choose one such as \"A0\"");

  private final String name;
  private final Link link;
  private final Frames frames;
  private final Sketch sketch;
  private final Stopwatch sinceOpen = new Stopwatch();
  private boolean heard;
  private boolean asked;
  private boolean sent;
  private boolean done;
  private short setupCrc;
  private int strays;

  Greeting(String name, Link link, Frames frames, Sketch sketch) {
    this.name = name;
    this.link = link;
    this.frames = frames;
    this.sketch = sketch;
  }

  /** Whether the sketch has taken its pins. */
  boolean isDone() {
    return done;
  }

  /**
   * Call it until the readings flow, with the number of bytes that have just belonged to no frame.
   */
  void await(int newStrays, long nowNanos) {
    strays += newStrays;
    double seconds = sinceOpen.seconds(nowNanos);
    if (seconds > GIVE_UP_SECONDS) {
      throw new DeviceException(
          heard
              ? name + " does not take what it is sent; try another cable"
              : strays > MOST_STRAYS
                  ? name + " runs another sketch than Sidestep's; " + UPLOAD
                  : name
                      + " is silent, so it is blank or has a sketch that says nothing, as a new"
                      + " board does; check the port, and "
                      + UPLOAD);
    } else if (seconds > BOOTED_SECONDS && !heard && !asked) {
      asked = true;
      link.setBaud(QUESTION_BAUD);
      link.write(QUESTION, QUESTION.length);
    }
  }

  /** Every version's begins with its number. */
  void onHello(ByteBuffer body) {
    heard = true;
    int version = body.get() & 0xFF;
    if (version != VERSION) {
      throw new DeviceException(
          String.format(
              "%s has %s version of Sidestep's sketch, %s and not %s; %s",
              name, version < VERSION ? "an old" : "a newer", version, VERSION, UPLOAD));
    }
    int problem = body.get();
    int slot = body.get();
    boolean answers = body.getShort() == setupCrc && sent && problem != 1;
    if (answers && problem != 0) {
      throw new DeviceException(
          String.format(
              "%s cannot use [drive] %s, which %s",
              name, sketch.describe(slot), PROBLEMS.get(problem)));
    } else if (answers) {
      done = true;
    } else if (done) {
      throw new DeviceException(
          name + " has restarted; its motors may be pulling its supply down, so power them apart");
    } else {
      ByteBuffer pins = frames.begin('S');
      IntStream.of(sketch.pins()).forEach(pin -> pins.put((byte) pin));
      setupCrc = (short) frames.send();
      sent = true;
    }
  }
}
