package sidestep.bridge.internal.drive.roomba;

/**
 * Makes one of a Roomba's wheels look like an ordinary one, which takes any speed and has a signed
 * count. Port thread only; allocates nothing.
 */
final class RoombaWheel {
  private static final double MILLIMETERS_PER_COUNT = Math.PI * 72 / RoombaDriver.COUNTS_PER_TURN;

  /** One count a frame, in mm/s. */
  private static final double COUNT_SPEED = MILLIMETERS_PER_COUNT / SensorStream.FRAME_SECONDS;

  private final DirectionTracker tracker = new DirectionTracker();
  private final SignedCountDetector detector = new SignedCountDetector();
  private final SpeedModulator modulator;
  private boolean started;
  private int lastRaw;
  private long count;
  private long withheld;

  /** {@code topSpeed} is in m/s. */
  RoombaWheel(double topSpeed) {
    modulator = new SpeedModulator(1000 * topSpeed);
  }

  /** Whether the wheel could reach a raw count in this time, even at twice a Roomba's top speed. */
  boolean canReach(int raw, double seconds) {
    return Math.abs(change(raw)) * MILLIMETERS_PER_COUNT <= 2000 * RoombaDriver.TOP_SPEED * seconds;
  }

  private int change(int raw) {
    return started ? (short) (raw - lastRaw) : 0;
  }

  /** Takes the raw 16-bit count, so many frames after the last one. */
  void read(int raw, int frames) {
    int change = change(raw);
    started = true;
    lastRaw = raw;
    long travel = tracker.travel();
    double restingTravel = tracker.restingTravel();
    double setSpeed = SpeedSteps.speed(modulator.step()) / COUNT_SPEED;
    for (int i = 0; i < frames; i++) {
      tracker.advance(setSpeed);
      detector.advance(modulator.step());
    }
    tracker.read(change);
    detector.read(change, tracker.speed());
    // A correction waits for a real count, or a dead encoder would seem to show motion.
    withheld += detector.isSigned() ? change : tracker.travel() - travel;
    if (change != 0) {
      count += withheld;
      withheld = 0;
    }
    // The resting travel answers a step at once, so the wheel's lag is not taken for a shortfall.
    double given = tracker.restingTravel() - restingTravel;
    modulator.addShortfall((setSpeed * frames - given) * MILLIMETERS_PER_COUNT);
  }

  /** Takes the next raw count for the same place as the last, as after a sleep. */
  void rebase() {
    started = false;
  }

  /** The signed count since the first reading. */
  long count() {
    return count;
  }

  /** The speed to request for the next frame, in mm/s. */
  int request(double metersPerSecond) {
    int request = modulator.request(1000 * metersPerSecond);
    tracker.requested(request);
    return request;
  }
}
