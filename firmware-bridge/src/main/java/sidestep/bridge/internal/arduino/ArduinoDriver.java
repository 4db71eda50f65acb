package sidestep.bridge.internal.arduino;

import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.link.Lines;
import sidestep.bridge.internal.link.Link;
import sidestep.bridge.internal.wheels.WheelSpec;
import sidestep.bridge.internal.wheels.Wheels;

/** An Arduino that runs the ros_arduino_bridge firmware. Its lines have no checksum. */
public final class ArduinoDriver implements Driver {
  public static final int BAUD = 57_600;

  /** Speeds are whole counts in each of the firmware's frames. */
  private static final double FRAMES_PER_SECOND = 30;

  private static final Pattern COUNTS = Pattern.compile("(-?\\d{1,10}) (-?\\d{1,10})");
  private static final long ASK_MILLIS = 15;
  private static final long WAKE_MILLIS = 100;
  private static final long REPEAT_MILLIS = 100;

  /** Most boards restart when the port opens, and hear nothing for about two seconds. */
  private static final double GIVE_UP_SECONDS = 6;

  private final Link link;
  private final Lines lines;
  private final Wheels wheels;
  private final Stopwatch sinceOpen = new Stopwatch();
  private final Stopwatch sinceAsked = new Stopwatch();
  private final Stopwatch sinceSpeeds = new Stopwatch();
  private final double[] owed = new double[2];
  private String lastLine = "";
  private boolean commandWaiting;

  public ArduinoDriver(Link link, WheelSpec spec) {
    this.link = link;
    lines = new Lines(link);
    wheels = new Wheels(spec, 32);
  }

  @Override
  public String name() {
    return "the Arduino on " + link.name();
  }

  @Override
  public Exchange exchange() {
    return wheels.exchange();
  }

  @Override
  public void poll(long now) {
    lines.read(line -> onLine(line.toString(), now));
    if (!exchange().isReady()) {
      wake(now);
      return;
    }
    commandWaiting |= wheels.takeCommand();
    if (sinceSpeeds.isDue(now, commandWaiting ? ASK_MILLIS : REPEAT_MILLIS)) {
      commandWaiting = false;
      send("m " + wholeCounts(0) + " " + wholeCounts(1));
    } else if (sinceAsked.isDue(now, ASK_MILLIS)) {
      send("e");
    }
  }

  private void wake(long now) {
    if (sinceOpen.seconds(now) > GIVE_UP_SECONDS) {
      throw new DeviceException(
          lines.heardAnything()
              ? "what "
                  + link.name()
                  + " sends is not from ros_arduino_bridge; check the baud rate, and the sketch on"
                  + " the board"
              : name()
                  + " does not answer; check the port and the baud rate, and that"
                  + " ros_arduino_bridge is on the board");
    }
    if (sinceAsked.isDue(now, WAKE_MILLIS)) {
      send("m 0 0");
      send("e");
    }
  }

  private void onLine(String line, long now) {
    Matcher counts = COUNTS.matcher(line);
    if (!counts.matches()) {
      if (exchange().isReady() && !line.equals("OK")) {
        exchange().glitch();
      }
      return;
    }
    // The first counts are what all later ones are checked against, so they must come twice.
    boolean trusted = exchange().isReady() || line.equals(lastLine);
    lastLine = line;
    if (trusted
        && wheels.publish(Long.parseLong(counts.group(1)), Long.parseLong(counts.group(2)), now)) {
      wheels.requireObedience();
      exchange().ready("its encoders answer");
    }
  }

  /** Carries the rounding over to the next command, so that a coarse encoder can still creep. */
  private long wholeCounts(int channel) {
    double exact = wheels.channelCountsPerSecond(channel) / FRAMES_PER_SECOND;
    double wanted = exact == 0 ? 0 : exact + owed[channel];
    owed[channel] = wanted - Math.rint(wanted);
    return (long) Math.rint(wanted);
  }

  @Override
  public void stop(int round) {
    send("m 0 0");
  }

  private void send(String command) {
    link.write((command + "\r").getBytes(StandardCharsets.US_ASCII), command.length() + 1);
  }

  @Override
  public void close() {
    link.close();
  }
}
