package sidestep.app.internal.loop;

/** Takes a row at every tick, at every change of input inside a tick, and at the end. */
public interface Recorder {
  Recorder NONE = row -> {};

  /** The row is laid out by {@link Row}, and is overwritten after the call. */
  void append(double[] row);

  default Recorder and(Recorder other) {
    return row -> {
      append(row);
      other.append(row);
    };
  }
}
