package sidestep.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import sidestep.app.internal.command.Sidestep;
import sidestep.app.internal.mission.Interruption;
import sidestep.app.internal.output.Console;

/** Runs a command of the bench in this process. */
public final class Bench {
  private Bench() {}

  /** Returns what it printed, once it has succeeded. */
  public static String run(Function<Console, Callable<Integer>> command, String line) {
    StringWriter said = new StringWriter();
    assertThat(status(command, said, line.split(" "))).as(said::toString).isZero();
    return said.toString();
  }

  /** Returns its exit status, and adds what it printed to {@code said}. */
  public static int status(
      Function<Console, Callable<Integer>> command, StringWriter said, String... words) {
    PrintWriter out = new PrintWriter(said, true);
    Console console = new Console(out, out, false, new Interruption());
    return Sidestep.execute(console, List.of(command.apply(console)), words);
  }
}
