package sidestep.bridge.internal.sensor.gpsd;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.DeviceClock;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.GnssFix;
import sidestep.bridge.internal.device.GnssFix.Quality;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.io.link.Lines;
import sidestep.bridge.internal.io.link.Link;

/**
 * A GNSS receiver, through gpsd's JSON. Once it has had a fix, nothing that gpsd does is a fault:
 * the readings stand still, and it connects again if it must.
 */
public final class GpsdDriver extends Driver {
  /** The share by which this computer's clock may run apart from the satellites'. */
  private static final double CLOCK_DRIFT = 0.001;

  public static final int PORT = 2947;

  /** The error is the standard deviation along one axis. */
  public static final List<String> READINGS =
      List.of(
          "gnss_x",
          "gnss_y",
          "gnss_error",
          "gnss_status",
          "gnss_latitude",
          "gnss_longitude",
          "gnss_altitude");

  private static final byte[] WATCH =
      "?WATCH={\"enable\":true,\"json\":true};\n".getBytes(StandardCharsets.US_ASCII);

  /** A report of the sky is longer, and is not needed. */
  private static final int LONGEST_LINE = 4000;

  private static final Pattern WANTED =
      Pattern.compile("\\{\"class\":\"(VERSION|DEVICES?|TPV|GST)\"");

  /** gpsd opens a receiver only when it is asked for, and may have to hunt for its baud rate. */
  private static final double GIVE_UP_SECONDS = 10;

  private static final long SILENT_MILLIS = 2500;
  private static final long RETRY_MILLIS = 1000;

  /**
   * A receiver's own estimate is believed down to this share of the usual error, since it leaves
   * out echoes.
   */
  private static final double LEAST_OF_USUAL = 0.7;

  // gpsd's own eph is one of these times a dilution of precision, which is over a third.
  private static final double EPH_OF_DGPS = 4.75;
  private static final double EPH_OF_OTHERS = 19;
  private static final double LEAST_GEOMETRIC_EPH = EPH_OF_DGPS / 3;

  /** The statuses of a position that no satellite gave: dead reckoning, and a surveyed constant. */
  private static final Set<Integer> NO_FIX = Set.of(5, 7);

  private final Supplier<Link> connect;
  private final Projection projection;
  private final double delaySeconds;
  private final Consumer<CharSequence> onLine = this::onLine;
  private final DeviceClock clock = new DeviceClock(CLOCK_DRIFT);
  private final Stopwatch sinceOpen = new Stopwatch();
  private final Stopwatch sinceFix = new Stopwatch();
  private final Stopwatch sinceRetry = new Stopwatch();
  private final Stopwatch sinceError = new Stopwatch();
  private @Nullable Link link;
  private @Nullable Lines lines;
  private @Nullable GnssFix last;
  private boolean greeted;
  private boolean hasDevice;
  private boolean reports;
  private String device = "";
  private double lastTime = Double.NaN;
  private double statedError = Double.NaN;
  private long now;

  /** A fix is taken to be {@code delaySeconds} old at the least when it arrives. */
  public GpsdDriver(
      String address, Supplier<Link> connect, Projection projection, double delaySeconds) {
    super("gpsd at " + address, READINGS.size(), 0);
    this.connect = connect;
    this.projection = projection;
    this.delaySeconds = delaySeconds;
    try {
      open();
    } catch (DeviceException e) {
      throw new DeviceException(
          "gpsd does not answer at "
              + address
              + "; install it with: sudo apt install gpsd. Or try without a robot: --emulate",
          e);
    }
  }

  private void open() {
    Link opened = connect.get();
    link = opened;
    lines = new Lines(opened, LONGEST_LINE);
    greeted = false;
    opened.write(WATCH, WATCH.length);
  }

  @Override
  public void poll(long nowNanos) {
    now = nowNanos;
    try {
      if (lines != null) {
        lines.read(onLine);
      } else if (sinceRetry.isDue(now, RETRY_MILLIS)) {
        open();
      }
    } catch (DeviceException lost) {
      close();
    }
    if (!exchange.isReady() && sinceOpen.seconds(now) > GIVE_UP_SECONDS) {
      throw new DeviceException(name() + " " + trouble());
    }
    if (exchange.isReady()
        && sinceFix.hasRun(now, SILENT_MILLIS)
        && (exchange.fix() != null || sinceRetry.isDue(now, RETRY_MILLIS))) {
      exchange.fix(null);
      exchange.notice("gpsd " + trouble());
    }
  }

  private String trouble() {
    if (link == null || !greeted) {
      return "does not answer; see: systemctl status gpsd";
    }
    if (!hasDevice) {
      return "has no receiver; plug it in, and name its port as DEVICES in /etc/default/gpsd";
    }
    return reports
        ? "has no fix; put the antenna under open sky, and give it a minute or two"
        : "hears nothing from its receiver; check the cable, and the port in /etc/default/gpsd";
  }

  private void onLine(CharSequence line) {
    if (!WANTED.matcher(line).lookingAt()) {
      return;
    }
    try {
      JsonObject report = JsonParser.parseString(line.toString()).getAsJsonObject();
      switch (report.get("class").getAsString()) {
        case "VERSION" -> greeted = true;
        case "DEVICES" -> hasDevice = !report.getAsJsonArray("devices").isEmpty();
        case "DEVICE" -> hasDevice = number(report, "activated") != 0;
        case "GST" -> onErrors(report);
        default -> onPosition(report);
      }
    } catch (JsonParseException | DateTimeException | IllegalStateException e) {
      exchange.glitch();
    }
  }

  private static double number(JsonObject report, String key) {
    return report.get(key) instanceof JsonPrimitive value && value.isNumber()
        ? value.getAsDouble()
        : Double.NaN;
  }

  /** With several receivers it keeps to one, for as long as that has a fix. */
  private boolean isOurs(JsonObject report) {
    return exchange.fix() == null || device.equals(String.valueOf(report.get("device")));
  }

  private void onErrors(JsonObject report) {
    if (isOurs(report)) {
      statedError = Math.hypot(number(report, "lat"), number(report, "lon"));
      sinceError.mark(now);
    }
  }

  private void onPosition(JsonObject report) {
    reports = true;
    hasDevice = true;
    double latitude = number(report, "lat");
    double longitude = number(report, "lon");
    int status = (int) number(report, "status");
    if (!(number(report, "mode") >= 2 && Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180)
        || NO_FIX.contains(status)
        || !isOurs(report)
        || !(report.get("time") instanceof JsonPrimitive stamp)) {
      return;
    }
    double time = (double) Instant.parse(stamp.getAsString()).toEpochMilli() / 1e3;
    // gpsd may report one epoch several times.
    if (time == lastTime) {
      return;
    }
    lastTime = time;
    device = String.valueOf(report.get("device"));
    double age = delaySeconds + clock.lateness(time, (double) now / 1e9);
    // Unless the receiver has stated its accuracy, eph is the satellites' geometry times a
    // constant, and is metres for a fix that is good to centimetres.
    double eph = number(report, "eph");
    double own = eph < LEAST_GEOMETRIC_EPH || report.has("ecefpAcc") ? eph : Double.NaN;
    Quality quality = quality(status, own);
    boolean stands =
        !sinceError.hasRun(now, SILENT_MILLIS) && last != null && last.quality() == quality;
    statedError = stands ? statedError : Double.NaN;
    double stated = own > 0 ? own : statedError;
    take(
        new GnssFix(
            latitude,
            longitude,
            number(report, "altHAE"),
            quality,
            stated > 0
                ? Math.max(stated, LEAST_OF_USUAL * quality.usualError)
                : quality.usualError * dilution(quality, eph)),
        age);
  }

  /**
   * The factor by which few or bunched satellites make a fix worse than usual, from gpsd's own eph.
   */
  private static double dilution(Quality quality, double eph) {
    return eph > 0 ? Math.max(1, eph / (quality == Quality.DGPS ? EPH_OF_DGPS : EPH_OF_OTHERS)) : 1;
  }

  /**
   * gpsd 3.22 gives a u-blox's RTK fixes the status of DGPS, and only the receiver's own error
   * tells them apart.
   */
  private static Quality quality(int status, double ownError) {
    Quality said =
        Stream.of(Quality.values())
            .filter(each -> each.status == status)
            .findFirst()
            .orElse(Quality.PLAIN);
    return Stream.of(Quality.RTK, Quality.FLOAT)
        .filter(each -> said == Quality.DGPS && ownError <= 1.5 * each.usualError)
        .findFirst()
        .orElse(said);
  }

  private void take(GnssFix fix, double age) {

    double[] at = projection.toLocal(fix.latitude(), fix.longitude());
    exchange.publish(
        new double[] {
          at[0],
          at[1],
          fix.error() / Math.sqrt(2),
          fix.quality().status,
          fix.latitude(),
          fix.longitude(),
          fix.altitude()
        },
        now - Math.round(age * 1e9));
    last = fix;
    sinceFix.mark(now);
    exchange.fix(fix);
    exchange.notice(null);
    if (!exchange.isReady()) {
      exchange.ready(describe(fix));
    }
  }

  private static String describe(GnssFix fix) {
    return String.format(
        Locale.ROOT,
        "it is at %.7f, %.7f, to about %.2f m. %s",
        fix.latitude(),
        fix.longitude(),
        fix.error(),
        switch (fix.quality()) {
          case RTK -> "It has an RTK fix";
          case FLOAT ->
              "It has RTK corrections, and no fixed solution yet; wait, or move the antenna clear"
                  + " of walls and trees";
          case PLAIN, DGPS ->
              "It has no RTK corrections; if the receiver can take them, add an ntrip:// address to"
                  + " DEVICES in /etc/default/gpsd";
        });
  }

  @Override
  public void close() {
    if (link != null) {
      link.close();
    }
    link = null;
    lines = null;
  }
}
