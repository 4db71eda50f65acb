package sidestep.bridge.internal.sensor.lidar.emulated;

import java.util.function.IntConsumer;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.SerialEmulator;

/**
 * What the emulators of lidars share: a head on a body, a wire that takes its time over each byte
 * and now and then damages one, and the faults that a test may cause.
 */
public abstract class LidarEmulator implements SerialEmulator {
  private static final int CAPACITY = 1024;
  private static final double DAMAGED_PACKETS = 0.001;

  protected final LidarHead head;
  private final Body body;
  private final long byteNanos;
  private final byte[] queue = new byte[CAPACITY];
  private int first;
  private int queued;

  /** When the wire finished its last byte, or began the first in the queue. */
  private long wireNanos;

  private boolean started;
  private volatile boolean silent;

  protected LidarEmulator(LidarHead head, Body body, int baud) {
    this.head = head;
    this.body = body;
    byteNanos = 10_000_000_000L / baud;
  }

  /** How many beams make the next packet. */
  protected abstract int beamsInPacket();

  /** Steps the head through that many beams, and sends what the device would. */
  protected abstract void scan();

  /** From now on nothing reaches the host, as if the wire were cut. */
  public final void silence() {
    silent = true;
  }

  /** From now on it sends the ranges of its last turn again and again. */
  public final void freeze() {
    head.freeze();
  }

  /** From now on its head does not turn. */
  public final void jam() {
    head.jam();
  }

  /** From now on it sees only a cloth that lies over it. */
  public final void cover() {
    head.cover();
  }

  @Override
  public final void advanceTo(long nowNanos, IntConsumer wire) {
    if (!started || head.isDue(beamsInPacket(), nowNanos)) {
      wireNanos = started ? wireNanos : nowNanos;
      started = true;
      Body.Motion motion = body.at(nowNanos);
      head.moveTo(
          nowNanos, motion.position().x(), motion.position().y(), motion.attitude().heading());
    }
    while (head.isDue(beamsInPacket(), nowNanos)) {
      deliver(head.nanosAfter(beamsInPacket()), wire);
      scan();
    }
    deliver(nowNanos, wire);
  }

  private void deliver(long untilNanos, IntConsumer wire) {
    for (; queued > 0 && wireNanos + byteNanos <= untilNanos; queued--) {
      wireNanos += byteNanos;
      if (!silent) {
        wire.accept(asHeard(queue[first] & 0xFF));
      }
      first = (first + 1) % CAPACITY;
    }
    wireNanos = queued == 0 ? Math.max(wireNanos, untilNanos) : wireNanos;
  }

  /** What the host makes of a byte. */
  protected int asHeard(int value) {
    return value;
  }

  /** Sends a packet of a scan from one of its bytes on, and now and then with a bit wrong. */
  protected final void sendPacket(byte[] packet, int from) {
    if (head.random().nextDouble() < DAMAGED_PACKETS) {
      int bit = head.random().nextInt(8 * packet.length);
      packet[bit / 8] = (byte) (packet[bit / 8] ^ 1 << bit % 8);
    }
    send(packet, from);
  }

  protected final void send(byte[] bytes, int from) {
    for (int i = from; i < bytes.length && queued < CAPACITY; i++) {
      queue[(first + queued++) % CAPACITY] = bytes[i];
    }
  }

  /** A whole number from 0 to under a bound, by the head's seed. */
  protected final int chance(int bound) {
    return head.random().nextInt(bound);
  }
}
