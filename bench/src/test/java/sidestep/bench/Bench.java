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
    PrintWriter out = new PrintWriter(said, true);
    Console console = new Console(out, out, false, new Interruption());
    assertThat(Sidestep.execute(console, List.of(command.apply(console)), line.split(" ")))
        .as(said::toString)
        .isZero();
    return said.toString();
  }
}
