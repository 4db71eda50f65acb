package sidestep.bridge.internal.io.link;

/** A two-way stream of bytes. Port thread only. A lost link throws {@code DeviceException}. */
public interface Link extends AutoCloseable {
  String name();

  /** Takes what has arrived, without waiting, and returns how many bytes that is. */
  int read(byte[] buffer);

  /** Sends the first {@code length} bytes, all of them. */
  void write(byte[] bytes, int length);

  /** Sets the RTS line, which is low at logic levels while asserted. A link may have none. */
  default void setRts(boolean asserted) {}

  /** Sets the DTR line. A link may have none. */
  default void setDtr(boolean asserted) {}

  /** Changes its speed. A link may have none. */
  default void setBaud(int baud) {}

  /** Closes once what was written has left. */
  @Override
  void close();
}
