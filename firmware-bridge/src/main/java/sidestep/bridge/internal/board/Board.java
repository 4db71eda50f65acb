package sidestep.bridge.internal.board;

import sidestep.bridge.internal.link.Link;

/** The computer's connectors, real or emulated. Drivers cannot tell which. */
public interface Board extends AutoCloseable {
  Link serial(String port, int baud);

  Pins pins();

  @Override
  void close();
}
