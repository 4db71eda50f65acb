package sidestep.bridge.internal.device;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What a driver and the control thread trade: readings one way, and commands the other. */
public final class Exchange implements Sensors, Motors {
  private final TripleBuffer readings;
  private final TripleBuffer commands;
  private final AtomicLong glitches = new AtomicLong();
  private volatile @Nullable String found;
  private volatile @Nullable String notice;
  private volatile double volts = Double.NaN;
  private volatile double charge = Double.NaN;
  private volatile @Nullable Boolean docked;
  private volatile @Nullable GnssFix fix;
  private Arming arming = new Arming(new StopLatch(), "");

  public Exchange(int readingCount, int commandCount) {
    readings = new TripleBuffer(readingCount);
    commands = new TripleBuffer(commandCount);
  }

  @Override
  public long read(double[] values) {
    return readings.get(values);
  }

  @Override
  public void command(double[] values, long nowNanos) {
    commands.put(values, nowNanos);
  }

  /** Port thread. */
  public void publish(double[] values, long nowNanos) {
    readings.put(values, nowNanos);
  }

  /**
   * Copies out the newest command and returns its timestamp. It is all zero before the first, and
   * from the moment that the robot is disarmed. Port thread.
   */
  public long latestCommand(double[] values) {
    long stamp = commands.get(values);
    if (arming.isDisarmed()) {
      Arrays.fill(values, 0);
      return TripleBuffer.NEVER;
    }
    return stamp;
  }

  /** Before the port thread starts. */
  void join(Arming run) {
    arming = run;
  }

  /** Port thread. */
  public Arming arming() {
    return arming;
  }

  /** Tells people what limits the robot for now, or null if nothing does. */
  public void notice(@Nullable String text) {
    notice = text;
  }

  public @Nullable String notice() {
    return notice;
  }

  public void volts(double battery) {
    volts = battery;
  }

  /** The battery's last reading; NaN if the device gives none. */
  public double volts() {
    return volts;
  }

  public void charge(double share) {
    charge = share;
  }

  /** The share of a full charge that the battery has; NaN if the device does not say. */
  public double charge() {
    return charge;
  }

  public void docked(boolean inContact) {
    docked = inContact;
  }

  /** Whether it has contact with its charger; null if the device cannot tell. */
  public @Nullable Boolean docked() {
    return docked;
  }

  public void fix(@Nullable GnssFix newest) {
    fix = newest;
  }

  /** A receiver's newest; null if it has none now, or is no receiver. */
  public @Nullable GnssFix fix() {
    return fix;
  }

  /** Says that readings flow and commands will be obeyed, and what was found, for {@code check}. */
  public void ready(String description) {
    found = description;
  }

  public boolean isReady() {
    return found != null;
  }

  public String found() {
    return Objects.toString(found, "");
  }

  /** Counts a bad frame that was skipped. */
  public void glitch() {
    glitches.incrementAndGet();
  }

  public long glitches() {
    return glitches.get();
  }
}
