package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.io.ByteArrayOutputStream;
import java.util.concurrent.locks.LockSupport;
import sidestep.bridge.internal.emulation.SerialEmulator;

/**
 * A Linux pseudo-terminal with an emulator at its far end, which outlives the program under test.
 */
final class Pty implements AutoCloseable {
  private static final int READ_WRITE_NO_CONTROL_NO_WAIT = 02 | 0400 | 04000;

  /** The calls of libc that are needed. */
  interface C extends Library {
    C LIBRARY = Native.load("c", C.class);

    int open(String path, int flags);

    int unlockpt(int fd);

    String ptsname(int fd);

    int tcgetattr(int fd, byte[] settings);

    void cfmakeraw(byte[] settings);

    int tcsetattr(int fd, int when, byte[] settings);

    NativeLong read(int fd, byte[] buffer, NativeLong count);

    NativeLong write(int fd, byte[] buffer, NativeLong count);

    int close(int fd);
  }

  final String path;

  /** While set, what the device sends is lost. */
  volatile boolean muted;

  private final int master = C.LIBRARY.open("/dev/ptmx", READ_WRITE_NO_CONTROL_NO_WAIT);
  private final SerialEmulator emulator;
  private final Thread thread = new Thread(this::serve, "pty");
  private volatile boolean closed;

  Pty(SerialEmulator emulator) {
    this.emulator = emulator;
    assertThat(C.LIBRARY.unlockpt(master)).isZero();
    synchronized (Pty.class) {
      path = C.LIBRARY.ptsname(master);
    }
    byte[] settings = new byte[256];
    C.LIBRARY.tcgetattr(master, settings);
    C.LIBRARY.cfmakeraw(settings);
    C.LIBRARY.tcsetattr(master, 0, settings);
    thread.setDaemon(true);
    thread.start();
  }

  private void serve() {
    byte[] buffer = new byte[1024];
    ByteArrayOutputStream wire = new ByteArrayOutputStream();
    while (!closed) {
      emulator.advanceTo(System.nanoTime(), wire::write);
      if (wire.size() > 0 && !muted) {
        C.LIBRARY.write(master, wire.toByteArray(), new NativeLong(wire.size()));
      }
      wire.reset();
      int count = C.LIBRARY.read(master, buffer, new NativeLong(buffer.length)).intValue();
      for (int i = 0; i < count; i++) {
        emulator.receive(buffer[i] & 0xFF);
      }
      LockSupport.parkNanos(1_000_000);
    }
    C.LIBRARY.close(master);
  }

  @Override
  public void close() throws InterruptedException {
    closed = true;
    thread.join();
  }
}
