package sidestep.bridge.internal.io.board;

import com.pi4j.Pi4J;
import java.util.List;
import java.util.ServiceLoader;
import sidestep.bridge.internal.io.link.Link;
import sidestep.bridge.internal.io.link.SerialLibrary;
import sidestep.bridge.internal.io.link.SocketLink;
import sidestep.bridge.internal.io.linux.LinuxProviders;

/** The computer's connectors, real or emulated. Drivers cannot tell which. */
public interface Board extends AutoCloseable {
  /** This computer's, unless the class path offers another, as the tests' does. */
  static Board attached() {
    return ServiceLoader.load(Board.class).findFirst().orElseGet(RealBoard::new);
  }

  /** Loads the libraries that opening a device needs, so that doing so later is quick. */
  static void prepare() {
    SerialLibrary.load();
    LinuxProviders.prepare();
    Pi4J.newContextBuilder().noAutoDetect().disableShutdownHook().build().shutdown();
  }

  Link serial(String port, int baud);

  /** A connection to a program that serves a device. */
  default Link socket(String host, int port) {
    return SocketLink.open(host, port);
  }

  Pins pins();

  /**
   * What in the computer's set-up will trouble the devices that have been opened, with remedies.
   */
  default List<String> advice() {
    return List.of();
  }

  @Override
  void close();
}
