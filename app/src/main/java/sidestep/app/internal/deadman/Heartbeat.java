package sidestep.app.internal.deadman;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.SettingsCodec;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.device.Stopwatch;

/**
 * The controller's end of the {@link DeadMan}: it sends the heartbeat, and stops the robot if the
 * echo ends.
 */
public final class Heartbeat implements AutoCloseable {
  private static final long BEAT_NANOS = 20_000_000;
  private static final double ECHO_SECONDS = 1;
  private static final double START_SECONDS = 60;
  private static final String LOST =
      "the dead-man process has ended or frozen, and nothing moves without it";

  private final Process process;
  private final StopLatch latch;
  private final Thread thread;
  private volatile int signal = DeadMan.BEAT;
  private volatile int echoed;
  private volatile boolean closing;

  private Heartbeat(Process process, Scenario scenario, StopLatch latch) {
    this.process = process;
    this.latch = latch;
    thread = new Thread(() -> beat(scenario), "sidestep-heartbeat");
    thread.setDaemon(true);
  }

  /** Starts the process, which takes a moment; do something else meanwhile. */
  public static Heartbeat start(Scenario scenario, StopLatch latch) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java));
    // The launcher names an archive of its classes, if it has made one.
    Optional.ofNullable(System.getProperty("sidestep.deadManArchive"))
        .ifPresent(file -> command.add("-XX:SharedArchiveFile=" + file));
    // Its standard output is the echo, so the JVM must keep its own remarks off it.
    command.addAll(
        List.of(
            "-Xlog:disable",
            "-XX:+UseSerialGC",
            "-Xint",
            "-Xms4m",
            "-Xmn1m",
            "-XX:-UsePerfData",
            "-XX:+DisplayVMOutputToStderr",
            "-cp",
            System.getProperty("java.class.path"),
            DeadMan.class.getName(),
            String.valueOf(ProcessHandle.current().pid()),
            String.valueOf(scenario.safety().watchdogNanos())));
    try {
      Heartbeat heartbeat =
          new Heartbeat(
              new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start(),
              scenario,
              latch);
      heartbeat.thread.start();
      return heartbeat;
    } catch (IOException e) {
      throw new DeviceException(
          "cannot start the dead-man process, so nothing will move: " + e.getMessage(), e);
    }
  }

  /**
   * Call it with the drive open and before the first command. It returns once the dead man watches,
   * or the latch stops.
   */
  public void arm() {
    signal = latch.isStopped() ? signal : DeadMan.ARMED;
    while (echoed != DeadMan.ARMED && !latch.isStopped()) {
      LockSupport.parkNanos(BEAT_NANOS / 4);
    }
  }

  /**
   * Call it once the stop has surely reached the motors. Without it, the dead man acts when this
   * process ends.
   */
  public void disarm() {
    signal = DeadMan.DONE;
  }

  private void beat(Scenario scenario) {
    Stopwatch sinceEcho = new Stopwatch();
    try {
      DataOutputStream out = new DataOutputStream(process.getOutputStream());
      SettingsCodec.write(scenario.settings(), out);
      while (!closing
          && sinceEcho.seconds(System.nanoTime()) < (echoed == 0 ? START_SECONDS : ECHO_SECONDS)) {
        out.write(signal);
        out.flush();
        LockSupport.parkNanos(BEAT_NANOS);
        while (process.getInputStream().available() > 0) {
          echoed = process.getInputStream().read();
          sinceEcho.mark(System.nanoTime());
        }
      }
      lose();
    } catch (IOException e) {
      lose();
    }
  }

  /** If it thawed later, it would kill a controller that is busy stopping. */
  private void lose() {
    if (!closing && !latch.isStopped()) {
      latch.trip(LOST);
      process.destroyForcibly();
    }
  }

  @Override
  public void close() {
    if (signal != DeadMan.ARMED) {
      closing = true;
      process.destroyForcibly().onExit().join();
    }
  }
}
