package sidestep.bridge.internal.sensor.lidar;

/**
 * Gathers a lidar's beams into whole turns, and stamps them. A turn begins and ends behind the
 * robot, so that nothing ahead is split between two. Port thread; allocates nothing.
 */
public final class TurnAssembler {
  private static final double TURN = 2 * Math.PI;

  /** A turn that has lost more of its beams is not worth having. */
  private static final double MOST_LOST = 0.25;

  private static final int FEWEST_BEAMS = 90;
  private static final long UNTIMED = -1;

  private final Mounting mounting;
  private final SampleClock clock = new SampleClock();
  private Sweep filling = new Sweep();
  private Sweep finished = new Sweep();
  private boolean started;
  private boolean whole;
  private boolean waiting;
  private long beams;
  private long finishedAtBeam;
  private long timedBeam = UNTIMED;
  private long timedNanos;
  private int skipped;
  private int lost;

  /**
   * How far the head is past the robot's back, the way that it turns. It may step back a little.
   */
  private double phase;

  TurnAssembler(Mounting mounting) {
    this.mounting = mounting;
  }

  /** Forgets the turn under way, after a gap of unknown length. */
  public void restart() {
    started = false;
    whole = false;
    waiting = false;
    skipped = 0;
    timedBeam = UNTIMED;
    clock.reset();
  }

  /** Notes beams that were lost before the next. They become beams with no return. */
  public void skip(int count) {
    skipped += count;
  }

  /** Takes the next beam, in degrees clockwise from the lidar's zero and in metres. */
  public void beam(double degrees, double range) {
    double heading = mounting.upsideDown() ? mounting.heading() : -mounting.heading();
    double next = Math.toRadians(degrees) + heading + Math.PI;
    if (!started) {
      started = true;
      phase = next - TURN * Math.floor(next / TURN);
      skipped = 0;
    }
    double step = wrap(next - phase) / (skipped + 1);
    for (; skipped > 0; skipped--) {
      add(step, 0);
      lost++;
    }
    add(step, range);
  }

  /** Notes that the last beam, and {@code more} after it, had been measured by a time. */
  public void measuredBy(long nanos, int more) {
    timedBeam = beams - 1 + more;
    timedNanos = nanos;
  }

  private void add(double step, double range) {
    phase += step;
    if (phase >= TURN) {
      phase -= TURN;
      finish();
    }
    whole &= filling.count < Sweep.MOST_BEAMS;
    if (whole) {
      double fromAhead = wrap(phase - Math.PI);
      filling.bearings[filling.count] = (float) (mounting.upsideDown() ? fromAhead : -fromAhead);
      filling.ranges[filling.count++] = (float) range;
    }
    beams++;
  }

  private void finish() {
    if (whole && filling.count >= FEWEST_BEAMS && lost <= MOST_LOST * filling.count) {
      Sweep free = finished;
      finished = filling;
      filling = free;
      finishedAtBeam = beams;
      waiting = true;
    }
    whole = true;
    lost = 0;
    filling.count = 0;
  }

  /**
   * Stamps a turn that has ended since the last call, and says whether there is one. Call it after
   * each read, whose last packet is the one that has waited least.
   */
  boolean stampNewTurn() {
    if (timedBeam != UNTIMED) {
      clock.add(timedBeam, timedNanos);
      timedBeam = UNTIMED;
    }
    if (clock.hasSlipped()) {
      restart();
    }
    if (!waiting || !clock.fit()) {
      return false;
    }
    waiting = false;
    finished.firstNanos = clock.nanosOf(finishedAtBeam - finished.count);
    finished.lastNanos = clock.nanosOf(finishedAtBeam - 1);
    return true;
  }

  /** The turn that was last stamped. It stays as it is until more beams come. */
  Sweep turn() {
    return finished;
  }

  private static double wrap(double angle) {
    return angle - TURN * Math.rint(angle / TURN);
  }
}
