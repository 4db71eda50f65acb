package sidestep.controller.internal.perception.localisation;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.matching.Trail;
import sidestep.controller.internal.perception.world.Transform;

/** When to search the whole map, and the search that is under way. One thread, and its worker. */
final class MapSearch {
  /** A search is dear, so a robot that stands still makes one in so many scans. */
  private static final int SCANS_TO_RETRY = 20;

  /** But the second comes this soon, since the first may have had someone in its way. */
  private static final int SCANS_TO_SECOND = 4;

  /**
   * What a search of some maps has found.
   *
   * @param map the index of the one to go by
   * @param since the odometry's motion from the scan that was searched for
   */
  record Answer(int map, Recognition.Result result, Transform since) {}

  private static final class Job implements Runnable {
    final List<Recognition> attempts;
    volatile @Nullable List<Recognition.Result> results;

    Job(List<Recognition> attempts) {
      this.attempts = attempts;
    }

    @Override
    public void run() {
      results = attempts.stream().map(Recognition::run).toList();
    }
  }

  private Consumer<Runnable> worker = Runnable::run;
  private Trail trail = Trail.EMPTY;
  private @Nullable Job job;
  private Transform from = Transform.IDENTITY;
  private int scansSince;
  private int answers;

  /** A job cannot be called off, and the next must wait for it, or they could pile up. */
  private boolean unwanted;

  void runBy(Consumer<Runnable> other) {
    worker = other;
  }

  /** Drops the scans so far, and any search for them. */
  void reset() {
    trail = Trail.EMPTY;
    unwanted = job != null;
    answers = 0;
  }

  /** How many searches have been answered since the last reset. */
  int answers() {
    return answers;
  }

  /** Takes a scan and its odometry, begins a search if one is due, and gives any answer once. */
  Optional<Answer> update(
      PointCloud scan, Transform odometry, Function<Trail, List<Recognition>> attempts) {
    if (unwanted && requireNonNull(job).results != null) {
      job = null;
      unwanted = false;
    }
    // A robot that stands still for long may have been carried since its earlier scans.
    boolean stale = ++scansSince >= SCANS_TO_RETRY && !Trail.isFresh(from, odometry) && job == null;
    trail =
        (stale && answers > 0 && odometry.equals(trail.newest().pose()) ? Trail.EMPTY : trail)
            .with(scan, odometry);
    if (job == null && isDue(odometry)) {
      job = new Job(attempts.apply(trail));
      from = odometry;
      scansSince = 0;
      worker.accept(job);
    }
    List<Recognition.Result> results = job == null || unwanted ? null : job.results;
    if (results == null) {
      return Optional.empty();
    }
    job = null;
    answers++;
    int chosen = Recognition.likeliest(results);
    return Optional.of(new Answer(chosen, results.get(chosen), from.to(odometry)));
  }

  private boolean isDue(Transform odometry) {
    return answers == 0
        || Trail.isFresh(from, odometry)
        || scansSince >= (answers == 1 ? SCANS_TO_SECOND : SCANS_TO_RETRY);
  }
}
