package sidestep.bench.faults;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import sidestep.app.internal.command.Console;
import sidestep.app.internal.settings.BadInput;

/** {@code sidestep faults}. */
@Command(
    name = "faults",
    description = "Inject faults into every emulated robot, and see that its motors stop.")
public final class FaultsCommand implements Callable<Integer> {
  private static final int MOST_SHOWN = 20;
  private static final int MOST_TRIALS = 1_000_000;

  @Option(names = "--count", paramLabel = "N", description = "How many faults (default: 10000).")
  int count = 10_000;

  @Option(names = "--seed", paramLabel = "S", description = "Seed of their moments (default: 1).")
  long seed = 1;

  private final Console console;

  public FaultsCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (count < 1 || count > MOST_TRIALS) {
      throw new BadInput("--count " + count + ": give 1 to " + MOST_TRIALS);
    }
    List<Campaign.Case> outcomes = new Campaign().run(count, seed);
    console.out().println("| fault | runs | motors off within |\n|---|---|---|");
    for (String name : Fault.ALL.stream().map(Fault::name).distinct().toList()) {
      List<Campaign.Case> own =
          outcomes.stream().filter(each -> each.pairing().fault().name().equals(name)).toList();
      if (!own.isEmpty()) {
        double worst =
            own.stream().mapToDouble(each -> each.verdict().stopSeconds()).max().orElseThrow();
        console
            .out()
            .println(
                "| "
                    + name
                    + " | "
                    + own.size()
                    + " | "
                    + (own.get(0).pairing().fault().mustStop()
                        ? String.format(Locale.ROOT, "%.2f s", worst)
                        : "rides through")
                    + " |");
      }
    }
    List<String> failures = Campaign.failures(outcomes);
    failures.stream().limit(MOST_SHOWN).forEach(console.out()::println);
    console.out().println(failures.size() + " of " + count + " faults were mishandled.");
    return failures.isEmpty() ? 0 : 1;
  }
}
