package sidestep.app;

import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import sidestep.app.internal.command.Console;
import sidestep.app.internal.command.Sidestep;
import sidestep.app.internal.loop.Interruption;
import sidestep.app.internal.loop.Outcome;

/** The program's entry point. */
public final class Main {
  /** Long enough to stop the motors and finish the files. */
  private static final long EXIT_PATIENCE_SECONDS = 5;

  private Main() {}

  public static void main(String[] args) {
    Interruption interruption = new Interruption();
    CompletableFuture<Integer> status = new CompletableFuture<>();
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> onExit(interruption, status), "sidestep-exit"));
    try {
      status.complete(
          Sidestep.execute(
              new Console(utf8(System.out), utf8(System.err), stderrIsTerminal(), interruption),
              args));
    } finally {
      status.complete(Outcome.FAULT.exitStatus());
    }
    System.exit(status.join());
  }

  /**
   * On SIGINT, SIGTERM or SIGHUP: stops the motors, lets the command report, and exits as it says.
   */
  private static void onExit(Interruption interruption, CompletableFuture<Integer> status) {
    if (!status.isDone()) {
      interruption.request();
      Runtime.getRuntime()
          .halt(
              status
                  .completeOnTimeout(
                      Outcome.INTERRUPTED.exitStatus(), EXIT_PATIENCE_SECONDS, TimeUnit.SECONDS)
                  .join());
    }
  }

  private static PrintWriter utf8(PrintStream stream) {
    return new PrintWriter(stream, true, StandardCharsets.UTF_8);
  }

  // System.console() speaks only of stdin and stdout, and progress should survive a piped stdout.
  @SuppressWarnings("SystemConsoleNull") // The better test needs Java 22.
  private static boolean stderrIsTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
          .toString()
          .matches("/dev/(pts/|tty|console).*");
    } catch (IOException noProcFileSystem) {
      return System.console() != null;
    }
  }
}
