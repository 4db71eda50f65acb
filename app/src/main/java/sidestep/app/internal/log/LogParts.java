package sidestep.app.internal.log;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.ros.RosView;
import sidestep.app.internal.settings.TextFile;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.controller.internal.perception.scan.PlacedScan;

/**
 * Writes a log as parts that each replay alone. A new one begins when the last has its share of the
 * room or has been renamed or deleted, and after anything was lost. The log's thread only.
 */
final class LogParts {
  /** How long it waits after the disk has failed. Each try costs a checkpoint. */
  private static final long RETRY_MILLIS = 2000;

  private static final long SYNC_MILLIS = 500;

  private final LogPlace place;
  private final Mission mission;
  private final LogHeader header;
  private final RosView view;
  private final Checkpoints checkpoints;
  private final Row layout;
  private final Stopwatch sinceFailure = new Stopwatch();
  private final Stopwatch sinceSync = new Stopwatch();

  /**
   * What a checkpoint may not hold yet: the orders that no row has taken, and the scans since it.
   */
  private final Deque<JsonObject> orders = new ArrayDeque<>();

  private final List<PlacedScan> scans = new ArrayList<>();

  /** The last scan in the costmap of the checkpoint that is awaited; −1 if none is. */
  private long awaitedScan = -1;

  private @Nullable FileChannel file;
  private @Nullable LogWriter writer;
  private long openingBytes;
  private long endBytes = Long.MAX_VALUE;
  private boolean hasRows;
  private boolean broken;
  private long lastFrame = -1;
  private long startNanos;
  private long unflushed;
  private volatile long written;
  private final AtomicLong lost = new AtomicLong();
  private volatile String trouble = "";

  LogParts(
      LogPlace place, Mission mission, LogHeader header, RosView view, Checkpoints checkpoints) {
    this.place = place;
    this.mission = mission;
    this.header = header;
    this.view = view;
    this.checkpoints = checkpoints;
    layout = Row.of(mission.scenario().model());
  }

  /** Work on the disk. */
  private interface Writing {
    void to(LogWriter open) throws IOException;
  }

  /** Begins the first part. */
  void open() {
    open(header);
  }

  private void open(LogHeader first) {
    try {
      if (hasRows) {
        place.setAside();
        hasRows = false;
      }
      file = place.open();
      place.makeRoom(first.bytes());
      writer = new LogWriter(file, mission, first, view, place.maxBytes());
      openingBytes = writer.claimedBytes();
      endBytes = Long.MAX_VALUE;
      broken = false;
    } catch (IOException e) {
      failed(e);
    }
  }

  void event(JsonObject event) {
    if (event.has("id") || event.has("zones")) {
      orders.add(event);
    }
    write(open -> open.event(event));
  }

  /** Call it before a row's events and scans. Says whether the row begins a part. */
  boolean beginRow(double[] row) {
    long frame = get(row, Column.FRAME);
    broken |= frame != lastFrame + 1;
    lastFrame = frame;
    startNanos = startNanos == 0 ? LogWriter.wallNanos() - get(row, Column.DUE_NS) : startNanos;
    Optional<LoopState.Checkpoint> due =
        awaitedScan < 0
            ? Optional.empty()
            : checkpoints.take(each -> get(each.row(), Column.FRAME) < frame);
    boolean begins = due.filter(each -> leadsTo(each, frame)).isPresent();
    if (begins) {
      finish();
      open(headerWith(due.get()));
      view.restart();
    }
    if (writer != null) {
      writer.stamp(startNanos, get(row, Column.DUE_NS));
    }
    if (begins) {
      orders.forEach(order -> write(open -> open.event(order)));
      scans.forEach(scan -> write(open -> open.scan(scan)));
    }
    if (due.isPresent()) {
      awaitedScan = -1;
      scans.clear();
    }
    return begins;
  }

  /** Whether nothing is missing between a checkpoint and a row. */
  private boolean leadsTo(LoopState.Checkpoint checkpoint, long frame) {
    return get(checkpoint.row(), Column.FRAME) + 1 == frame
        && get(checkpoint.row(), Column.SCAN) - checkpoint.scan() == scans.size();
  }

  /** With too little room for a checkpoint, the rows can still be read. */
  private LogHeader headerWith(LoopState.Checkpoint checkpoint) {
    LogHeader resuming = header.with(checkpoint.bytes());
    return resuming.bytes() < place.maxBytes() / 2 ? resuming : header;
  }

  void scan(PlacedScan scan) {
    if (awaitedScan >= 0 && scan.number() > awaitedScan) {
      scans.add(scan);
    }
    if (writer != null) {
      writer.scan(scan);
    }
  }

  /** Unless it is {@code whole}, a scan that it names was lost, and it is left out. */
  void row(double[] row, boolean whole) {
    if (!orders.isEmpty()) {
      orders.removeIf(
          each ->
              each.has("id")
                  ? each.get("id").getAsLong() <= get(row, Column.ORDER)
                  : each.get("zones").getAsLong() <= get(row, Column.ZONES));
    }

    LogWriter open = writer;
    if (open != null && whole && !open.isFull()) {
      try {
        unflushed++;
        open.row(row);
      } catch (IOException e) {
        failed(e);
      }
    } else {
      broken = true;
      lost.incrementAndGet();
      trouble = open != null && open.isFull() ? "it reached [log] max_size" : trouble;
    }
    if (awaitedScan < 0 && wantsNewPart() && place.takesParts()) {
      awaitedScan = checkpoints.ask();
    }
  }

  private boolean wantsNewPart() {
    if (writer == null) {
      return sinceFailure.hasRun(System.nanoTime(), RETRY_MILLIS);
    }
    return (hasRows || unflushed > 0) && (broken || writer.claimedBytes() > endBytes);
  }

  /** Sends all so far to the disk. */
  void flush() {
    write(
        open -> {
          place.makeRoom(open.claimedBytes());
          open.file().flush();
          countFlushed();
          // A part holds at least as much of the run as of its own opening, if there is room.
          long least = Math.min(2 * openingBytes, (openingBytes + place.maxBytes()) / 2);
          endBytes = place.isGone() ? 0 : Math.max(least, place.partBytes(open.claimedBytes()));
          if (sinceSync.isDue(System.nanoTime(), SYNC_MILLIS)) {
            sync();
          }
        });
  }

  private void countFlushed() {
    hasRows |= unflushed > 0;
    long before = written;
    written = before + unflushed;
    unflushed = 0;
  }

  /** Ends the present part. */
  void finish() {
    write(
        open -> {
          place.makeRoom(open.claimedBytes());
          open.file().finish();
          countFlushed();
          sync();
        });
    close();
  }

  private void write(Writing writing) {
    try {
      if (writer != null) {
        writing.to(writer);
      }
    } catch (IOException e) {
      failed(e);
    }
  }

  private void failed(IOException e) {
    trouble = "it could not be written: " + TextFile.explain(place.file(), e);
    sinceFailure.mark(System.nanoTime());
    lost.addAndGet(unflushed);
    unflushed = 0;
    close();
  }

  private void sync() {
    try {
      requireNonNull(file).force(false);
    } catch (IOException notOnDisk) {
      // A pipe cannot be synced, and a failing disk shows itself at the next write.
    }
  }

  private void close() {
    FileChannel open = file;
    file = null;
    writer = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException e) {
      failed(e);
    }
  }

  private long get(double[] row, Column column) {
    return (long) row[layout.at(column)];
  }

  /** The rows that have reached a file. Any thread. */
  long written() {
    return written;
  }

  /** The rows that it was given and could not write. Any thread. */
  long lost() {
    return lost.get();
  }

  /** Why the last of those were lost; empty if it does not know. Any thread. */
  String trouble() {
    return trouble;
  }
}
