package sidestep.bridge.internal.sensor.gpsd;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.GnssFix.Quality;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.geometry.Vec;

/**
 * gpsd with one receiver, after gpsd_json(5) and what it prints for real receivers' recordings. Its
 * errors wander and step. Its fixes come late and unevenly, some of them twice, with a time of day
 * that is not this computer's and an eph that says nothing.
 */
public final class GpsdEmulator implements SerialEmulator {
  /** What may go wrong for a while. */
  public enum Fault {
    LOST,
    FLOAT,
    JUMP,
    FROZEN,
    DEAD
  }

  /**
   * A fault from one time to another, in seconds after the run's first tick. A jump is by so many
   * metres.
   */
  public record Spell(Fault fault, double from, double to, double meters) {}

  /**
   * The receiver.
   *
   * @param error the root mean square of a fix's distance from the truth
   * @param antenna on the body
   */
  public record Receiver(
      Quality quality,
      double error,
      double periodSeconds,
      double delaySeconds,
      Vec antenna,
      List<Spell> spells) {}

  private record Report(long dueNanos, String text) {}

  private static final Instant FIRST_TIME = Instant.parse("2024-06-01T09:00:00Z");
  private static final double WANDER_SECONDS = 40;
  private static final double WHITE_SHARE = 0.25;

  // When a satellite rises or sets, about so often, this share of the error is new.
  private static final double STEP_SECONDS = 45;
  private static final double STEP_SHARE = 0.5;

  private static final double JITTER_SECONDS = 0.015;

  private final Body body;
  private final LongToDoubleFunction runSeconds;
  private final Projection projection;
  private final Receiver receiver;
  private final Random random;
  private final Queue<Report> waiting = new ArrayDeque<>();
  private final StringBuilder command = new StringBuilder();
  private final double[] wander = new double[2];
  private final double jumpBearing;
  private double[] place = {0, 0};
  private Quality quality;
  private boolean watched;
  private boolean started;
  private long firstNanos;
  private long nanos;
  private long epoch;

  /** {@code runSeconds} gives the run's time at a reading of the clock. */
  public GpsdEmulator(
      Body body,
      LongToDoubleFunction runSeconds,
      Projection projection,
      Receiver receiver,
      Random random) {
    this.body = body;
    this.runSeconds = runSeconds;
    this.projection = projection;
    this.receiver = receiver;
    this.random = random;
    quality = receiver.quality();
    jumpBearing = random.nextDouble(2 * Math.PI);
    renew(1);
  }

  private void renew(double share) {
    for (int axis = 0; axis < wander.length; axis++) {
      wander[axis] = Math.sqrt(1 - share * share) * wander[axis] + share * random.nextGaussian();
    }
  }

  private @Nullable Spell spell(Fault fault) {
    double seconds = runSeconds.applyAsDouble(nanos);
    for (int i = 0; i < receiver.spells().size(); i++) {
      Spell each = receiver.spells().get(i);
      if (each.fault() == fault && seconds >= each.from() && seconds < each.to()) {
        return each;
      }
    }
    return null;
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    nanos = nowNanos;
    firstNanos = started ? firstNanos : nowNanos;
    started = true;
    if (spell(Fault.DEAD) != null) {
      watched = false;
      waiting.clear();
      throw new DeviceException("lost gpsd");
    }
    long due = (long) ((double) (nowNanos - firstNanos) / 1e9 / receiver.periodSeconds());
    if (watched && due >= epoch) {
      epoch = due + 1;
      measure(due * receiver.periodSeconds());
    }
    while (!waiting.isEmpty() && waiting.element().dueNanos() <= nowNanos) {
      (waiting.remove().text().replace('\'', '"') + "\r\n").chars().forEach(wire);
    }
  }

  private void measure(double seconds) {
    Quality next =
        spell(Fault.FLOAT) != null && receiver.quality() == Quality.RTK
            ? Quality.FLOAT
            : receiver.quality();
    renew(
        next != quality
            ? 1
            : random.nextDouble() < receiver.periodSeconds() / STEP_SECONDS
                ? STEP_SHARE
                : Math.sqrt(1 - Math.exp(-2 * receiver.periodSeconds() / WANDER_SECONDS)));
    quality = next;
    double deviation =
        (quality == receiver.quality() ? receiver.error() : quality.usualError) / Math.sqrt(2);
    Body.Motion motion = body.at(nanos);
    Vec at = motion.position().plus(motion.attitude().apply(receiver.antenna()));
    Spell jump = spell(Fault.JUMP);
    double off = jump == null ? 0 : jump.meters();
    double slow = Math.sqrt(1 - WHITE_SHARE * WHITE_SHARE);
    if (spell(Fault.FROZEN) == null) {
      place =
          projection.toEarth(
              at.x()
                  + off * Math.cos(jumpBearing)
                  + deviation * (slow * wander[0] + WHITE_SHARE * random.nextGaussian()),
              at.y()
                  + off * Math.sin(jumpBearing)
                  + deviation * (slow * wander[1] + WHITE_SHARE * random.nextGaussian()));
    }
    String head =
        "'device':'/dev/ttyACM9','time':'" + FIRST_TIME.plusMillis(Math.round(seconds * 1e3)) + "'";
    long due =
        nanos
            + Math.round(
                1e9 * (receiver.delaySeconds() + JITTER_SECONDS * random.nextExponential()));
    if (spell(Fault.LOST) != null) {
      waiting.add(new Report(due, "{'class':'TPV'," + head + ",'mode':1}"));
      return;
    }
    String fix =
        String.format(
            Locale.ROOT,
            "{'class':'TPV',%s,%s'mode':3,'lat':%.9f,'lon':%.9f,'altHAE':61.3000,'eph':%.3f}",
            head,
            quality == Quality.PLAIN ? "" : "'status':" + quality.status + ",",
            place[0],
            place[1],
            0.7 * (quality == Quality.DGPS ? 4.75 : 19));
    waiting.add(new Report(due, fix));
    waiting.add(new Report(due, "{'class':'SKY'," + head + ",'hdop':0.70}"));
    if (random.nextBoolean()) {
      waiting.add(new Report(due, fix));
    }
    // A receiver that is better or worse than its kind says so.
    if (quality == receiver.quality() && receiver.error() != quality.usualError) {
      waiting.add(
          new Report(
              due,
              String.format(
                  Locale.ROOT,
                  "{'class':'GST',%s,'lat':%.3f,'lon':%.3f}",
                  head,
                  deviation,
                  deviation)));
    }
  }

  @Override
  public void receive(int value) {
    command.append((char) value);
    if (value == ';') {
      if (command.indexOf("?WATCH=") >= 0 && command.indexOf("\"json\":true") >= 0) {
        watched = true;
        Stream.of(
                "{'class':'VERSION','release':'3.22','proto_major':3,'proto_minor':14}",
                "{'class':'DEVICES','devices':[{'class':'DEVICE','path':'/dev/ttyACM9'}]}",
                "{'class':'WATCH','enable':true,'json':true}")
            .forEach(text -> waiting.add(new Report(nanos, text)));
      }
      command.setLength(0);
    }
  }
}
