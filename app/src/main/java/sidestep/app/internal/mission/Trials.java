package sidestep.app.internal.mission;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import org.HdrHistogram.Histogram;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.controller.internal.navigation.navigator.Result;

/**
 * Simulates many starts on several threads. Results come in order, whatever the number of threads.
 */
public final class Trials {
  /** How many finished trials may wait for an earlier one, for each thread. */
  private static final int BACKLOG = 8;

  /**
   * Follows one trial.
   *
   * @param finish runs on the caller's thread, in the order of the trials
   */
  public record Observer(Recorder rows, Runnable finish) {}

  private record Finished(Observer observer, Result result) {}

  private final Mission mission;
  private final Interruption interruption;
  private final Queue<TickMetrics> idleMetrics = new ConcurrentLinkedQueue<>();

  public Trials(Mission mission, Interruption interruption) {
    this.mission = mission;
    this.interruption = interruption;
  }

  /** After an interruption no more trials begin, so there may be fewer results than starts. */
  public List<Result> run(List<double[]> starts, int threads, IntFunction<Observer> observers) {
    ExecutorService pool = Executors.newFixedThreadPool(threads, Trials::daemon);
    try {
      List<Result> results = new ArrayList<>();
      Deque<CompletableFuture<Finished>> pending = new ArrayDeque<>();
      int begun = 0;
      do {
        while (begun < starts.size()
            && pending.size() < threads * BACKLOG
            && (begun == 0 || !interruption.isRequested())) {
          double[] start = starts.get(begun);
          Observer observer = observers.apply(begun++);
          pending.add(
              CompletableFuture.supplyAsync(
                  () -> new Finished(observer, simulate(start, observer.rows())), pool));
        }
        Finished finished = pending.remove().join();
        finished.observer().finish().run();
        results.add(finished.result());
      } while (!pending.isEmpty());
      return results;
    } finally {
      pool.shutdownNow();
    }
  }

  /** The law's time in every tick so far, in nanoseconds. */
  public Histogram computeNanos() {
    Histogram all = TickMetrics.newHistogram();
    idleMetrics.forEach(metrics -> all.add(metrics.compute()));
    return all;
  }

  private Result simulate(double[] start, Recorder recorder) {
    TickMetrics metrics = Objects.requireNonNullElseGet(idleMetrics.poll(), TickMetrics::new);
    ControlLoop loop = mission.simulate(start, interruption.newLatch(), recorder, metrics);
    loop.run();
    idleMetrics.add(metrics);
    return loop.result();
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "sidestep-trial");
    thread.setDaemon(true);
    return thread;
  }
}
