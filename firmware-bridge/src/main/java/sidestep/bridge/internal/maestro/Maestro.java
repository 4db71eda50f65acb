package sidestep.bridge.internal.maestro;

import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.esc.PulseOutput;
import sidestep.bridge.internal.link.Link;

/** A Pololu Maestro on its command port, in the compact protocol. */
public final class Maestro implements PulseOutput {
  public static final int CHANNELS = 24;

  private static final byte SET_TARGET = (byte) 0x84;
  private static final byte[] GET_ERRORS = {(byte) 0xA1};

  /** Lets a board that detects the baud rate find it. */
  private static final byte[] GREETING = {(byte) 0xAA, (byte) 0xA1};

  private static final long ASK_MILLIS = 50;
  private static final double GIVE_UP_SECONDS = 2;
  private static final double SILENCE_SECONDS = 0.3;

  /** Reading errors clears them, so only errors that keep coming are a fault. */
  private static final int MOST_ERRORS = 4;

  private final Link link;
  private final byte[] received = new byte[64];
  private final Stopwatch sinceAsked = new Stopwatch();
  private final Stopwatch sinceAnswer = new Stopwatch();
  private int answerBytes;
  private int errors;
  private int errorsInARow;
  private boolean found;

  public Maestro(Link link) {
    this.link = link;
  }

  @Override
  public String name() {
    return "the Maestro on " + link.name();
  }

  @Override
  public boolean poll(long now) {
    int count = link.read(received);
    for (int i = 0; i < count; i++) {
      errors |= (received[i] & 0xFF) << (8 * Math.min(2, answerBytes++));
    }
    if (sinceAsked.isDue(now, ASK_MILLIS)) {
      if (answerBytes == 2) {
        onAnswer(now);
      }
      answerBytes = 0;
      errors = 0;
      byte[] question = found ? GET_ERRORS : GREETING;
      link.write(question, question.length);
    }
    if (sinceAnswer.seconds(now) > (found ? SILENCE_SECONDS : GIVE_UP_SECONDS)) {
      throw new DeviceException(
          name()
              + " does not answer; use its command port (the first of its two), and set its serial"
              + " mode to USB Dual Port");
    }
    return found;
  }

  private void onAnswer(long now) {
    sinceAnswer.mark(now);
    // The greeting itself is a protocol error to a board with a fixed baud rate.
    errorsInARow = found && errors != 0 ? errorsInARow + 1 : 0;
    found = true;
    if (errorsInARow == MOST_ERRORS) {
      throw new DeviceException(
          String.format(
              "%s keeps reporting error 0x%04X; look it up in the Maestro Control Center",
              name(), errors));
    }
  }

  /** The target is in quarter microseconds, in two bytes of seven bits, the low one first. */
  @Override
  public boolean set(int channel, double microseconds) {
    int quarters = (int) Math.round(4 * microseconds);
    link.write(
        new byte[] {SET_TARGET, (byte) channel, (byte) (quarters & 0x7F), (byte) (quarters >> 7)},
        4);
    return true;
  }

  @Override
  public void close() {
    link.close();
  }
}
