package sidestep.bridge.internal.arduino;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;

/**
 * The ros_arduino_bridge firmware with ideal speed loops. It stops by itself after two idle
 * seconds.
 */
public final class ArduinoEmulator implements SerialEmulator {
  /** The firmware divides 1000 by 30 in whole numbers. */
  private static final double FRAME_SECONDS = 0.033;

  private static final long AUTO_STOP_MILLIS = 2000;
  private static final Pattern LEADING_NUMBER = Pattern.compile("[-+]?\\d{1,9}");

  private final WheeledBody body;
  private final double metersPerCount;
  private final double bootSeconds;
  private final Stopwatch sinceFirstByte = new Stopwatch();
  private final Stopwatch sinceSpeeds = new Stopwatch();
  private final StringBuilder line = new StringBuilder();
  private final StringBuilder answers = new StringBuilder();
  private final long[] zero = new long[2];
  private long nanos;

  /**
   * It is deaf for {@code bootSeconds} from the first byte, which stands for the port's opening.
   */
  public ArduinoEmulator(WheeledBody body, double metersPerCount, double bootSeconds) {
    this.body = body;
    this.metersPerCount = metersPerCount;
    this.bootSeconds = bootSeconds;
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    nanos = nowNanos;
    body.advanceTo(nowNanos);
    if (sinceSpeeds.hasRun(nanos, AUTO_STOP_MILLIS)) {
      body.setSpeeds(0, 0);
    }
    answers.chars().forEach(wire);
    answers.setLength(0);
  }

  @Override
  public void receive(int value) {
    if (sinceFirstByte.seconds(nanos) < bootSeconds) {
      return;
    }
    if (value != '\r') {
      line.append((char) value);
      return;
    }
    answers.append(execute((line + "  ").split(" ", -1))).append("\r\n");
    line.setLength(0);
  }

  private String execute(String[] words) {
    // Of several letters before the first space, the firmware keeps the last.
    switch (words[0].isEmpty() ? ' ' : words[0].charAt(words[0].length() - 1)) {
      case 'e' -> {
        return (count(0) - zero[0]) + " " + (count(1) - zero[1]);
      }
      case 'r' -> Arrays.setAll(zero, this::count);
      case 'm' -> {
        sinceSpeeds.mark(nanos);
        body.setSpeeds(speed(words[1]), speed(words[2]));
      }
      default -> {
        return "Invalid Command";
      }
    }
    return "OK";
  }

  private double speed(String word) {
    Matcher number = LEADING_NUMBER.matcher(word);
    return number.lookingAt()
        ? (short) Integer.parseInt(number.group()) * metersPerCount / FRAME_SECONDS
        : 0;
  }

  private long count(int channel) {
    return (long) Math.floor(body.travelMeters(channel) / metersPerCount);
  }
}
