package sidestep.bridge.internal.sensor.lidar;

/**
 * Works out when each of a device's evenly spaced samples was taken, from when they arrived. An
 * arrival may be late by any amount and is never early, so the samples lie on the highest line that
 * passes under every arrival. That is the edge of their lower convex hull at the window's middle.
 */
final class SampleClock {
  private static final int CAPACITY = 1024;
  private static final long WINDOW_NANOS = 3_000_000_000L;

  /** More than a USB adapter holds bytes back. */
  private static final long LATE_NANOS = 25_000_000;

  /** A backlog clears at once. Arrivals that stay late for this long follow uncounted samples. */
  private static final long SLIPPED_NANOS = 60_000_000;

  private final long[] samples = new long[CAPACITY];
  private final long[] arrivals = new long[CAPACITY];
  private final int[] hull = new int[CAPACITY];
  private long oldest;
  private long end;
  private long baseSample;
  private long baseNanos;
  private double periodNanos;
  private boolean late;
  private long lateSinceNanos;

  void reset() {
    oldest = end;
    periodNanos = 0;
    late = false;
  }

  /** Notes that a sample had been taken by a time. The samples rise from call to call. */
  void add(long sample, long nanos) {
    while (end > oldest && arrivals[slot(end - 1)] >= nanos) {
      end--;
    }
    samples[slot(end)] = sample;
    arrivals[slot(end++)] = nanos;
    while (end - oldest >= CAPACITY || nanos - arrivals[slot(oldest)] > WINDOW_NANOS) {
      oldest++;
    }
    lateSinceNanos = late ? lateSinceNanos : nanos;
    late = periodNanos > 0 && nanos - nanosOf(sample) > LATE_NANOS;
  }

  /** Whether the count of samples has fallen behind for good. */
  boolean hasSlipped() {
    return late && arrivals[slot(end - 1)] - lateSinceNanos > SLIPPED_NANOS;
  }

  /** Fits the line again, and says whether it can be trusted now. */
  boolean fit() {
    if (late || end - oldest < 2) {
      return false;
    }
    int size = 0;
    for (long i = oldest; i < end; i++) {
      while (size >= 2 && slope(hull[size - 2], hull[size - 1]) >= slope(hull[size - 1], slot(i))) {
        size--;
      }
      hull[size++] = slot(i);
    }
    long middle = (samples[hull[0]] + samples[hull[size - 1]]) / 2;
    int edge = 0;
    while (edge < size - 2 && samples[hull[edge + 1]] <= middle) {
      edge++;
    }
    baseSample = samples[hull[edge]];
    baseNanos = arrivals[hull[edge]];
    periodNanos = slope(hull[edge], hull[edge + 1]);
    return true;
  }

  long nanosOf(long sample) {
    return baseNanos + Math.round((sample - baseSample) * periodNanos);
  }

  private double slope(int from, int to) {
    return (double) (arrivals[to] - arrivals[from]) / (samples[to] - samples[from]);
  }

  private static int slot(long index) {
    return (int) (index % CAPACITY);
  }
}
