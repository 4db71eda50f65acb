package sidestep.app.internal.perception;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.app.internal.loop.Perception;
import sidestep.app.internal.perception.ScanPipeline.Findings;
import sidestep.bridge.internal.device.Interlock;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.device.TripleBuffer;
import sidestep.bridge.internal.sensor.lidar.Lidar;
import sidestep.bridge.internal.sensor.lidar.Sweep;
import sidestep.controller.internal.perception.costmap.Costmap;
import sidestep.controller.internal.perception.estimate.PoseEstimator;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.estimate.PoseModel;
import sidestep.controller.internal.perception.estimate.PosePredictor;
import sidestep.controller.internal.perception.estimate.PosePrior;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.scan.PoseHistory;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.world.World;

/** Passes odometry from the control thread to the work on scans, and what that finds back. */
public final class LidarFeed implements Perception {
  private static final long OLDEST_SIGHT_NANOS = 1_000_000_000;

  /** Two seconds at a period of 1 ms, which is several turns of any lidar. */
  private static final int HISTORY_POSES = 2048;

  private final Lidar lidar;
  private final LidarMount mount;
  private final boolean onDevices;
  private final ScanPipeline pipeline;
  private final long oldestSightNanos;
  private final Interlock behind;
  private final String slow;
  private final PoseHistory odometry = new PoseHistory(HISTORY_POSES, 0);

  /** The estimator's newest entry, stamped with how many replacements of it the loop has taken. */
  private final TripleBuffer entries = new TripleBuffer(PoseModel.SIZE);

  private final AtomicReference<@Nullable Findings> worlds = new AtomicReference<>();
  private final AtomicReference<@Nullable Findings> fixes = new AtomicReference<>();

  /** The newest reckoned pose, and then the estimated one. */
  private final TripleBuffer pairs = new TripleBuffer(6);

  private final double[] pair = new double[6];
  private final AtomicBoolean placed = new AtomicBoolean();
  private volatile long sweepOriginNanos;
  private volatile @Nullable PoseEstimator estimator;

  // The control thread's.
  private boolean detached;
  private boolean placing;
  private long replacementsTaken;
  private long sightNanos = Long.MAX_VALUE;

  // The working thread's.
  private final Sweep sweep = new Sweep();
  private final double[] entry = new double[PoseModel.SIZE];
  private @Nullable PosePredictor predictor;
  private boolean sweepWaits;
  private long replacementsSent;

  /** Unless {@code onDevices}, the lidar's clock begins at the first tick. */
  public LidarFeed(
      Lidar lidar,
      LidarMount mount,
      boolean onDevices,
      ScanPipeline pipeline,
      StopLatch latch,
      long sensorTimeoutNanos) {
    this.lidar = lidar;
    this.mount = mount;
    this.onDevices = onDevices;
    this.pipeline = pipeline;
    oldestSightNanos = Math.max(OLDEST_SIGHT_NANOS, sensorTimeoutNanos);
    behind = latch.newInterlock();
    slow =
        "no scan of the lidar has been worked through for over a second; see that the computer is"
            + " not overloaded, and "
            + latch.again();
  }

  @Override
  public @Nullable World world(long nowNanos) {
    if (!detached) {
      work();
    }
    Findings found = worlds.getAndSet(null);
    sightNanos = found == null ? sightNanos : nowNanos;
    behind.set(sightNanos < nowNanos - oldestSightNanos ? slow : null);
    return found == null ? null : found.world();
  }

  @Override
  public boolean pose(double[] fix, long nowNanos) {
    Findings found = fixes.getAndSet(null);
    double[] measured = found == null ? null : found.measurement();
    if (found == null || measured == null) {
      return false;
    }
    replacementsTaken += found.replaces() ? 1 : 0;
    System.arraycopy(measured, 0, fix, 0, fix.length);
    fix[PoseFix.AGE] = (nowNanos - found.nanos()) / 1e9;
    // A match from before a person set the pose would only argue with them.
    return !placing && !placed.get();
  }

  @Override
  public void moved(StateEstimate estimate, long sensedNanos, long originNanos) {
    sweepOriginNanos = onDevices ? originNanos : 0;
    double seconds = sensedNanos / 1e9;

    double[] reckoned = estimate.reckoned();
    // The estimate goes first, so that the working thread has one once it has the odometry.
    double[] state = estimate.state();
    System.arraycopy(reckoned, 0, pair, 0, 3);
    System.arraycopy(state, 0, pair, 3, 3);
    pairs.put(pair, 0);
    estimator = estimate.poses();
    entries.put(estimate.poses().newest(), replacementsTaken);
    if (odometry.add(seconds, reckoned[0], reckoned[1], reckoned[2]) && placing) {
      placing = false;
      placed.set(true);
    }
  }

  @Override
  public void boundFor(double x, double y) {
    pipeline.touches().boundFor(x, y);
  }

  @Override
  public <T> Optional<T> withCostmap(Function<Costmap, T> use) {
    return Optional.of(pipeline.withCostmap(use));
  }

  /** The search begins once the history holds the new estimate. */
  @Override
  public void relocalise() {
    placing = true;
  }

  @Override
  public Optional<Runnable> detach() {
    detached = true;
    pipeline.detach();
    return Optional.of(this::work);
  }

  /** Works through the newest turn, once the odometry and the estimator have caught up with it. */
  private void work() {
    sweepWaits = sweepWaits || lidar.take(sweep);
    if (!sweepWaits || odometry.isEmpty()) {
      return;
    }
    long origin = sweepOriginNanos;
    long nanos = sweep.lastNanos - origin;
    boolean restarts = placed.get();
    if (odometry.newestSeconds() < nanos / 1e9 || entries.get(entry) < replacementsSent) {
      return;
    }
    sweepWaits = false;
    predictor = predictor == null ? requireNonNull(estimator).newPredictor() : predictor;
    Transform reckoned = odometry.at(nanos / 1e9);
    PosePrior prior = predictor.prior(entry, reckoned, nanos / 1e9);
    if (restarts) {
      pipeline.restart(prior.pose());
      fixes.set(null);
      placed.set(false);
    }
    Scan scan = Scans.of(sweep, mount, time -> odometry.at((time - origin) / 1e9));
    Findings found =
        pipeline.process(
            scan, nanos, pipeline.localises() || !onDevices ? reckoned : placed(reckoned), prior);
    // The pose goes first, so that the loop never has a world from a place that it has not heard
    // of.
    if (found.measurement() != null) {
      replacementsSent += found.replaces() ? 1 : 0;
      fixes.set(found);
    }
    if (found.world() != null) {
      worlds.set(found);
    }
  }

  /** Where the estimate puts a reckoned pose, for scans that only look for obstacles. */
  private Transform placed(Transform reckoned) {
    double[] both = new double[pair.length];
    pairs.get(both);
    return new Transform(both[3], both[4], both[5])
        .then(new Transform(both[0], both[1], both[2]).to(reckoned));
  }
}
