package sidestep.app.internal.realtime;

import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Controls;

/**
 * The newest hand command, which lapses unless another follows it. Only other threads than the
 * control thread lock.
 *
 * <p>A ticket is a reading of this clock that a client quotes back, so it proves that a command was
 * sent after that moment. One that cannot be shown to be from after the robot was last let go is
 * refused. So a command that was held up on the way cannot start the robot again.
 */
public final class Joystick {
  /** Three commands at 20 a second. It leaves the other half of 0.3 s for a tick and the drive. */
  private static final long LIFE_NANOS = 150_000_000;

  /** This allows for the round trip of a poor wireless link. */
  private static final long TICKET_LIFE_NANOS = 500_000_000;

  private static final long NANOS_PER_TICKET = 1000;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Command(double[] twist, long lapsesNanos) {}

  private final LongSupplier clock;
  private final long originNanos;
  private volatile @Nullable Command newest;
  private long leastTicket = 1;

  public Joystick(LongSupplier clockNanos) {
    clock = clockNanos;
    originNanos = clockNanos.getAsLong() - NANOS_PER_TICKET;
  }

  /** The ticket for a command that is sent from now on. */
  public long ticket() {
    return ticketAt(clock.getAsLong());
  }

  public long ticketAt(long nanos) {
    return (nanos - originNanos) / NANOS_PER_TICKET;
  }

  /**
   * Takes a twist, and says whether it was accepted. One of zero always is: the robot then slows
   * down for what is left of the last command's life.
   */
  public synchronized boolean post(double[] twist, long ticket) {
    long now = clock.getAsLong();
    Command last = newest;
    if (Arrays.stream(twist).allMatch(part -> part == 0)) {
      leastTicket = ticketAt(now);
      newest = last == null ? null : new Command(twist.clone(), last.lapsesNanos());
      return true;
    }
    if (last != null && now >= last.lapsesNanos()) {
      leastTicket = Math.max(leastTicket, ticketAt(last.lapsesNanos()));
    }
    if (ticket < Math.max(leastTicket, ticketAt(now - TICKET_LIFE_NANOS))
        || ticket > ticketAt(now)) {
      return false;
    }
    leastTicket = ticket;
    newest = new Command(twist.clone(), now + LIFE_NANOS);
    return true;
  }

  /** Drops the command, and any that is on its way. */
  public synchronized void release() {
    leastTicket = ticket();
    newest = null;
  }

  /** Control thread. */
  void offer(Controls controls) {
    Command command = newest;
    if (command != null && clock.getAsLong() < command.lapsesNanos()) {
      controls.drive(command.twist());
    }
  }
}
