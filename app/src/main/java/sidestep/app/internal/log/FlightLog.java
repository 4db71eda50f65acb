package sidestep.app.internal.log;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.realtime.RowRing;
import sidestep.app.internal.ros.RosView;
import sidestep.app.internal.settings.TextFile;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * A run's log, written on a thread of its own. When the disk is slow or full, or the log at its
 * cap, rows are dropped and counted.
 */
public final class FlightLog implements AutoCloseable {
  private static final int RING_ROWS = 4096;
  private static final int WAITING_SCANS = 512;
  private static final long WRITE_NANOS = 100_000_000;
  private static final int WRITES_PER_SYNC = 5;
  private static final long CLOSE_MILLIS = 2000;
  private static final String SLOW_DISK = "the disk was too slow";

  private final RowRing ring;
  private final Queue<JsonObject> events = new ConcurrentLinkedQueue<>();
  private final BlockingQueue<PlacedScan> scans = new ArrayBlockingQueue<>(WAITING_SCANS);
  private final int scanColumn;
  private final StopLatch latch;
  private final LogPlace place;
  private final Thread thread;
  private final RosView view;
  private final Recorder writing =
      new Recorder() {
        @Override
        public void append(double[] row) {
          write(row);
        }

        @Override
        public void route(Route route) {
          view.route(route);
        }
      };
  private final AtomicLong written = new AtomicLong();
  private @Nullable LogWriter writer;
  private boolean faultNoted;
  private long pending;
  private long lastScan;
  private volatile @Nullable JsonObject ending;
  private volatile String trouble = "";
  private volatile boolean closing;
  private volatile long lost;

  public FlightLog(LogPlace place, Mission mission, LogHeader header, StopLatch latch) {
    this.latch = latch;
    this.place = place;
    scanColumn = Row.of(mission.scenario().model()).at(Row.Column.SCAN);
    ring =
        new RowRing(
            RING_ROWS,
            Row.of(mission.scenario().model()).width()
                + mission.channels(header.onDevices()).names().size());
    view = new RosView(mission.scenario());
    thread = new Thread(() -> serve(mission, header), "sidestep-log");
    thread.setDaemon(true);
  }

  /** Until this, the file is left as it is. */
  public void start() {
    thread.start();
  }

  /** For the control thread. */
  public Recorder rows() {
    return ring;
  }

  /** For simulated time, which can wait for the disk. */
  public Recorder patientRows() {
    BooleanSupplier isFull = ring::isFull;
    Recorder waiting = row -> waitWhile(isFull);
    return waiting.and(ring);
  }

  /**
   * Call it before the loop can take the scan. It is written before the row that first names it,
   * and if it has to be dropped then so is that row. Not for the control thread.
   */
  public void scan(PlacedScan scan) {
    if (!scans.offer(scan)) {
      trouble = trouble.isEmpty() ? SLOW_DISK : trouble;
    }
  }

  /** As {@link #scan}, for simulated time, which can wait for the disk. */
  public void patientScan(PlacedScan scan) {
    waitWhile(() -> scans.remainingCapacity() == 0 && !ring.isEmpty());
    scan(scan);
  }

  /** Says where the log's thread finds the map that is being built. A replay does not use it. */
  public void showMap(Supplier<Optional<OccupancyMap>> built) {
    view.showMap(built);
  }

  private void waitWhile(BooleanSupplier busy) {
    while (busy.getAsBoolean() && thread.isAlive() && !latch.isStopped()) {
      LockSupport.unpark(thread);
      LockSupport.parkNanos(WRITE_NANOS / 1000);
    }
  }

  /** It is written before any row that comes after this call. Not for the control thread. */
  public void event(JsonObject event) {
    if (events.size() < RING_ROWS) {
      events.add(event);
    }
  }

  public static JsonObject newEvent(String kind) {
    JsonObject event = new JsonObject();
    event.addProperty("kind", kind);
    return event;
  }

  /** Notes how the run ended, and closes. */
  public void finish(Result result) {
    JsonObject end = newEvent("end");
    end.addProperty("outcome", result.outcome().word());
    end.addProperty("reason", result.reason());
    ending = end;
    close();
  }

  public Path file() {
    return place.file();
  }

  public long dropped() {
    return closing ? ring.offered() - written.get() : ring.dropped() + lost;
  }

  /** Why rows were dropped; empty if none were. */
  public String trouble() {
    return trouble.isEmpty() && dropped() > 0 ? SLOW_DISK : trouble;
  }

  private void serve(Mission mission, LogHeader header) {
    try (FileChannel out = place.open()) {
      LogWriter open = new LogWriter(out, mission, header, view, place.maxBytes());
      writer = open;
      for (long round = 1; !closing; round++) {
        LockSupport.parkNanos(WRITE_NANOS);
        drain(open);
        if (round % WRITES_PER_SYNC == 0) {
          sync(out);
        }
      }
      drain(open);
      JsonObject end = ending;
      if (end != null) {
        end.addProperty("dropped", dropped());
        open.event(end);
      }
      open.file().finish();
      sync(out);
    } catch (IOException e) {
      failed(e);
    } catch (UncheckedIOException e) {
      failed(requireNonNull(e.getCause()));
    }
  }

  private void failed(IOException e) {
    trouble = "it cannot be written: " + TextFile.explain(place.file(), e);
  }

  private void drain(LogWriter open) throws IOException {
    ring.drainTo(writing);
    writeEvents(open);
    place.makeRoom(open.claimedBytes());
    open.file().flush();
    written.addAndGet(pending);
    pending = 0;
  }

  private void write(double[] row) {
    LogWriter open = requireNonNull(writer);
    try {
      writeEvents(open);
      open.stamp(row);
      if (!writeScans(open, (long) row[scanColumn]) || open.isFull()) {
        trouble = open.isFull() ? "it reached [log] max_size" : trouble;
        long before = lost;
        lost = before + 1;
      } else {
        open.row(row);
        pending++;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes the scans up to a number, and says whether all of them came. */
  private boolean writeScans(LogWriter open, long number) {
    long missing = number - lastScan;
    lastScan = number;
    for (PlacedScan next = scans.peek();
        next != null && next.number() <= number;
        next = scans.peek()) {
      open.scan(next);
      missing--;
      scans.remove();
    }
    return missing <= 0;
  }

  private void writeEvents(LogWriter open) throws IOException {
    for (JsonObject event = events.poll(); event != null; event = events.poll()) {
      if (!open.isFull()) {
        open.event(event);
      }
    }
    if (!faultNoted && latch.fault() != null) {
      faultNoted = true;
      JsonObject event = newEvent("safety");
      event.addProperty("reason", latch.fault());
      open.event(event);
    }
  }

  private static void sync(FileChannel out) {
    try {
      out.force(false);
    } catch (IOException notAFile) {
      // A pipe cannot be synced, and a failing disk shows itself at the next write.
    }
  }

  /** A disk that hangs is not waited for long. */
  @Override
  public void close() {
    if (!closing) {
      closing = true;
      LockSupport.unpark(thread);
      try {
        thread.join(CLOSE_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
