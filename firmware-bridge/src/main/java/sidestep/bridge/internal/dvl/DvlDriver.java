package sidestep.bridge.internal.dvl;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Sameness;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.bridge.internal.link.Lines;
import sidestep.bridge.internal.link.Link;

/**
 * A Water Linked DVL. It reads the velocity over the ground in the robot's axes, and only while it
 * sees the bottom.
 */
public final class DvlDriver implements Driver {
  public static final int BAUD = 115_200;
  public static final List<String> READINGS = List.of("dvl_vx", "dvl_vy", "dvl_vz");

  /** It reports as seldom as twice a second, and may lose the bottom for a report or two. */
  public static final long SILENCE_NANOS = 2_000_000_000L;

  private static final String NUMBER = "(-?\\d{1,3}(?:\\.\\d+)?)";
  private static final Pattern REPORT =
      Pattern.compile(
          "(wrz," + NUMBER + "," + NUMBER + "," + NUMBER + ",([yn]),[^*w]*)\\*([0-9a-f]{2})$");
  private static final double GIVE_UP_SECONDS = 4;
  private static final double NOISE_SPEED = 0.05;
  private static final double TOP_ACCELERATION = 2;

  /** The DVL's own axes are x ahead, y right and z down. */
  private static final Rotation UPSIDE_DOWN = Rotation.of(0, 0, Math.PI);

  private final Link link;
  private final Lines lines;
  private final Rotation mounting;
  private final Exchange exchange = new Exchange(READINGS.size(), 0);
  private final double[] readings = new double[READINGS.size()];
  private final Stopwatch sinceValid = new Stopwatch();
  private final Sameness sameness = new Sameness(3);
  private boolean lostBottom;
  private @Nullable Vec lastReported;
  private @Nullable Vec lastBelieved;

  /** With no mounting rotation, it faces ahead with its transducers down. */
  public DvlDriver(Link link, Rotation mounting) {
    this.link = link;
    this.lines = new Lines(link);
    this.mounting = mounting.then(UPSIDE_DOWN);
  }

  @Override
  public String name() {
    return "the DVL on " + link.name();
  }

  @Override
  public Exchange exchange() {
    return exchange;
  }

  @Override
  public void poll(long now) {
    lines.read(line -> onLine(line, now));
    double blind = sinceValid.seconds(now);
    if (lostBottom && blind > (exchange.isReady() ? 0.9 * SILENCE_NANOS / 1e9 : GIVE_UP_SECONDS)) {
      throw new DeviceException(
          name() + " cannot see the bottom; keep it in water, within its range of the bottom");
    }
    if (!exchange.isReady() && blind > GIVE_UP_SECONDS) {
      throw new DeviceException(
          lines.heardAnything()
              ? name()
                  + " sends no wrz reports; check the baud rate, and choose the latest serial"
                  + " protocol in its settings"
              : name()
                  + " does not answer; it needs about half a minute after power-on. Then check the"
                  + " cable");
    }
  }

  private void onLine(CharSequence line, long now) {
    Matcher report = REPORT.matcher(line);
    if (!report.find()) {
      return; // It sends other kinds of report too.
    }
    if (crc(report.group(1)) != Integer.parseInt(report.group(6), 16)) {
      exchange.glitch();
      return;
    }
    lostBottom = report.group(5).equals("n");
    if (!lostBottom && !sameness.isFrozen(report.group(1).hashCode())) {
      onVelocity(mounting.apply(Vec.of(i -> Double.parseDouble(report.group(2 + i)))), now);
    }
  }

  // A fish or a bubble gives a wild report that is marked valid. An estimator that has only just
  // started would believe it, so a report must be near the last one, believed or not.
  private void onVelocity(Vec velocity, long now) {
    double possible = NOISE_SPEED + TOP_ACCELERATION * sinceValid.seconds(now);
    Predicate<@Nullable Vec> isNear =
        other -> other != null && velocity.plus(other.times(-1)).length() <= possible;
    if (isNear.test(lastReported) || isNear.test(lastBelieved)) {
      lastBelieved = velocity;
      velocity.copyTo(readings, 0);
      exchange.publish(readings, now);
      exchange.ready("it sees the bottom");
      sinceValid.mark(now);
    } else if (exchange.isReady()) {
      exchange.glitch();
    }
    lastReported = velocity;
  }

  /** CRC-8 with the polynomial 0x07, from 0. */
  private static int crc(String text) {
    int crc = 0;
    for (int i = 0; i < text.length(); i++) {
      crc ^= text.charAt(i);
      for (int bit = 0; bit < 8; bit++) {
        crc = ((crc & 0x80) != 0 ? (crc << 1) ^ 0x07 : crc << 1) & 0xFF;
      }
    }
    return crc;
  }

  @Override
  public void close() {
    link.close();
  }
}
