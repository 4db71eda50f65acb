package sidestep.deploy;

import java.util.concurrent.FutureTask;
import sidestep.app.Main;

/** The program, but its control thread throws once a byte arrives on standard input. */
public final class BuggyMain {
  private BuggyMain() {}

  @SuppressWarnings({"deprecation", "removal"})
  public static void main(String[] args) {
    FutureTask<Void> bug =
        new FutureTask<>(
            () -> {
              System.in.read();
              // This throws an Error inside that thread, wherever it happens to be.
              Thread.getAllStackTraces().keySet().stream()
                  .filter(thread -> thread.getName().equals("sidestep-control"))
                  .forEach(Thread::stop);
              return null;
            });
    Thread thread = new Thread(bug);
    thread.setDaemon(true);
    thread.start();
    Main.main(args);
  }
}
