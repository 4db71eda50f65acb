package sidestep.controller.internal.perception.estimate;

/**
 * Runs a {@link PoseModel} over a run of fixes, which may come in any order. Filters may share
 * their model, which is only a workspace. Allocates nothing.
 */
final class PoseFilter {
  /** At a fix a tick, this reaches back as far as a fix may be late, for periods down to 20 ms. */
  private static final int CAPACITY = 128;

  private static final int SIZE = PoseModel.SIZE;

  private final PoseModel model;
  private final PoseGate gate;
  private final double[] entries = new double[CAPACITY * SIZE];
  private final double[] fix = new double[PoseModel.ESTIMATE];

  /** The entry whose steady errors the first fix begins with. */
  private final double[] before = new double[SIZE];

  private int size;
  private double firstTurn;

  PoseFilter(PoseGate gate) {
    this.gate = gate;
    model = gate.model();
  }

  /**
   * Forgets every fix, and takes the steady errors from an entry. If the next fix has no heading,
   * the frame is guessed to be turned so.
   */
  void clear(double[] learnt, double turn) {
    System.arraycopy(learnt, 0, before, 0, SIZE);
    size = 0;
    firstTurn = turn;
  }

  /** Puts a fix in its place by time, and filters those after it again. */
  void add(double[] entry) {
    if (size == CAPACITY) {
      forgetOne();
    }
    int place = countUpTo(entry[PoseModel.TIME]);
    System.arraycopy(entries, place * SIZE, entries, (place + 1) * SIZE, (size - place) * SIZE);
    System.arraycopy(entry, 0, entries, place * SIZE, fix.length);
    size++;
    for (int i = place; i < size; i++) {
      System.arraycopy(entries, i * SIZE, fix, 0, fix.length);
      if (i == 0) {
        model.load(before, 0);
        model.initialise(fix, firstTurn);
      } else {
        model.predict(entries, (i - 1) * SIZE, fix);
        model.observe(fix);
      }
      model.save(entries, i * SIZE);
    }
  }

  /**
   * Makes room. One entry from before the oldest time that a fix can have is enough. If even the
   * second is not that old, the one between the closest neighbours goes: its successor's estimate
   * has taken it in already.
   */
  private void forgetOne() {
    int victim = 0;
    if (time(1) > time(size - 1) - PoseEstimator.HISTORY_SECONDS) {
      victim = 1;
      for (int i = 2; i < size - 1; i++) {
        victim = time(i + 1) - time(i - 1) < time(victim + 1) - time(victim - 1) ? i : victim;
      }
    }
    size--;
    System.arraycopy(entries, (victim + 1) * SIZE, entries, victim * SIZE, (size - victim) * SIZE);
  }

  private int countUpTo(double seconds) {
    int count = size;
    while (count > 0 && time(count - 1) > seconds) {
      count--;
    }
    return count;
  }

  private double time(int entry) {
    return entries[entry * SIZE + PoseModel.TIME];
  }

  /** Whether a fix is within the gate of what was expected at its time. */
  boolean agreesWith(double[] entry) {
    return size > 0
        && gate.admits(entries, Math.max(0, countUpTo(entry[PoseModel.TIME]) - 1) * SIZE, entry);
  }

  /** Copies out the entry of the latest time. */
  void newest(double[] entry) {
    System.arraycopy(entries, (size - 1) * SIZE, entry, 0, SIZE);
  }
}
