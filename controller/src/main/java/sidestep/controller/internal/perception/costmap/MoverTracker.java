package sidestep.controller.internal.perception.costmap;

import java.util.ArrayList;
import java.util.List;
import sidestep.controller.internal.perception.world.Mover;

/**
 * Finds what moves among the returns from where nothing was a moment ago. Neighbouring returns form
 * a blob, and each blob continues the nearest of the last scan. A still thing's blob drifts too as
 * the robot goes round it, so a mover must also stand where beams lately passed. One thread.
 */
final class MoverTracker {
  /** A velocity is taken over this many scans. */
  static final int SCANS = 3;

  /** Returns that are further apart belong to different things. A person's legs are not. */
  private static final double JOINED = 0.3;

  private static final double LARGEST_RADIUS = 0.6;
  private static final int LEAST_RETURNS = 3;
  private static final double SLOWEST = 0.25;
  private static final double FASTEST = 3;

  /** The share of its returns that must be on floor that was free. */
  private static final double INTRUDING = 0.25;

  /** A blob in one scan, with the places and times of those that it continues, newest first. */
  private record Blob(double radius, boolean moves, List<Fix> trail) {}

  private record Fix(double x, double y, double seconds) {}

  private List<Blob> before = List.of();
  private List<Blob> blobs = new ArrayList<>();
  private double seconds;
  private int count;
  private int intruding;
  private double sumX;
  private double sumY;
  private double firstX;
  private double firstY;
  private double lastX;
  private double lastY;

  /** Begins the scan of a time. */
  void begin(double scanSeconds) {
    seconds = scanSeconds;
    before = blobs;
    blobs = new ArrayList<>();
  }

  /** Takes the next return, and whether the floor there was free {@link #SCANS} scans ago. */
  void add(double x, double y, boolean wasFree) {
    if (count > 0 && distance(x - lastX, y - lastY) > JOINED) {
      close();
    }
    firstX = count == 0 ? x : firstX;
    firstY = count == 0 ? y : firstY;
    lastX = x;
    lastY = y;
    sumX += x;
    sumY += y;
    count++;
    intruding += wasFree ? 1 : 0;
  }

  List<Mover> finish() {
    close();
    List<Mover> movers = new ArrayList<>();
    for (Blob blob : blobs) {
      Fix now = blob.trail().get(0);
      Fix then = blob.trail().get(blob.trail().size() - 1);
      if (blob.moves()) {
        double elapsed = now.seconds() - then.seconds();
        movers.add(
            new Mover(
                now.x(),
                now.y(),
                blob.radius(),
                (now.x() - then.x()) / elapsed,
                (now.y() - then.y()) / elapsed));
      }
    }
    return List.copyOf(movers);
  }

  private void close() {
    double radius = distance(lastX - firstX, lastY - firstY) / 2;
    if (count >= LEAST_RETURNS && radius < LARGEST_RADIUS) {
      blobs.add(continued(new Fix(sumX / count, sumY / count, seconds), radius));
    }
    count = 0;
    intruding = 0;
    sumX = 0;
    sumY = 0;
  }

  private Blob continued(Fix now, double radius) {
    Blob blob = new Blob(radius, false, List.of(now));
    double least = FASTEST;
    for (Blob old : before) {
      double speed = speed(old.trail().get(0), now);
      if (speed < least) {
        least = speed;
        List<Fix> trail = new ArrayList<>(List.of(now));
        trail.addAll(old.trail().subList(0, Math.min(SCANS, old.trail().size())));
        // What walks away from the lidar enters no free floor, so a mover stays one while it goes.
        boolean moves =
            (old.moves() || intruding >= INTRUDING * count)
                && trail.size() > 2
                && speed(trail.get(trail.size() - 1), now) > SLOWEST;
        blob = new Blob(radius, moves, trail);
      }
    }
    return blob;
  }

  private static double speed(Fix from, Fix to) {
    return distance(to.x() - from.x(), to.y() - from.y()) / (to.seconds() - from.seconds());
  }

  private static double distance(double dx, double dy) {
    return Math.sqrt(dx * dx + dy * dy);
  }
}
