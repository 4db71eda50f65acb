package sidestep.app.internal.log;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.realtime.RowRing;
import sidestep.app.internal.ros.RosView;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * A run's log, written on a thread of its own. When the disk is slow or full, rows are dropped and
 * counted.
 */
public final class FlightLog implements AutoCloseable {
  private static final int RING_ROWS = 4096;
  private static final int WAITING_SCANS = 512;
  private static final long WRITE_NANOS = 100_000_000;

  /**
   * Simulated time runs this many rows ahead of the disk, so that a part ends near where it should.
   */
  private static final int PATIENT_ROWS = 16;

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
  private final Checkpoints checkpoints;
  private final LogParts parts;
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
  private boolean faultNoted;
  private long lastScan;
  private volatile @Nullable JsonObject ending;

  private volatile boolean closing;

  public FlightLog(LogPlace place, Mission mission, LogHeader header, StopLatch latch) {
    this.latch = latch;
    this.place = place;
    scanColumn = Row.of(mission.scenario().model()).at(Row.Column.SCAN);
    int width =
        Row.of(mission.scenario().model()).width()
            + mission.channels(header.onDevices()).names().size();
    ring = new RowRing(RING_ROWS, width);
    view = new RosView(mission.scenario(), mission.channels(header.onDevices()));
    checkpoints = new Checkpoints(mission.scenario(), width);
    parts = new LogParts(place, mission, header, view, checkpoints);
    thread = new Thread(this::serve, "sidestep-log");
    thread.setDaemon(true);
  }

  /** Until this, the file is left as it is. */
  public void start() {
    thread.start();
  }

  /** For the control thread. */
  public Recorder rows() {
    return ring.and(checkpoints);
  }

  /** For simulated time, which can wait for the disk. */
  public Recorder patientRows() {
    Recorder waiting = row -> catchUp();
    return waiting.and(rows());
  }

  /**
   * Call it before the loop can take the scan. It is written before the row that first names it,
   * and if it has to be dropped then so is that row. Not for the control thread.
   */
  public void scan(PlacedScan scan) {
    scans.offer(scan);
  }

  /** Says where the log's thread finds the map that is being built. A replay does not use it. */
  public void showMap(Supplier<Optional<OccupancyMap>> built) {
    view.showMap(built);
  }

  private void catchUp() {
    while (ring.size() >= PATIENT_ROWS && thread.isAlive() && !latch.isStopped()) {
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

  /** The parts before {@link #file} that are still there, with the oldest first. */
  public List<Path> earlierParts() {
    return place.earlierParts();
  }

  public long dropped() {
    return closing ? ring.offered() - parts.written() : ring.dropped() + parts.lost();
  }

  /** Why rows were dropped; empty if none were. */
  public String trouble() {
    return dropped() == 0 ? "" : parts.trouble().isEmpty() ? SLOW_DISK : parts.trouble();
  }

  private void serve() {
    parts.open();
    for (boolean last = false; !last; ) {
      LockSupport.parkNanos(WRITE_NANOS);
      last = closing;
      ring.drainTo(writing);
      writeEvents();
      parts.flush();
    }
    JsonObject end = ending;
    if (end != null) {
      end.addProperty("dropped", dropped());
      parts.event(end);
    }
    parts.finish();
  }

  private void write(double[] row) {
    faultNoted &= !parts.beginRow(row);
    writeEvents();
    parts.row(row, writeScans((long) row[scanColumn]));
  }

  /** Writes the scans up to a number, and says whether all of them came. */
  private boolean writeScans(long number) {
    long missing = number - lastScan;
    lastScan = number;
    for (PlacedScan next = scans.peek();
        next != null && next.number() <= number;
        next = scans.peek()) {
      parts.scan(next);
      missing--;
      scans.remove();
    }
    return missing <= 0;
  }

  private void writeEvents() {
    for (JsonObject event = events.poll(); event != null; event = events.poll()) {
      parts.event(event);
    }
    if (!faultNoted && latch.fault() != null) {
      faultNoted = true;
      JsonObject event = newEvent("safety");
      event.addProperty("reason", latch.fault());
      parts.event(event);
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
