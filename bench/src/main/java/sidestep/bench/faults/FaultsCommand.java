package sidestep.bench.faults;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.settings.BadInput;
import sidestep.bench.outdoors.GnssFaults;

/** {@code sidestep faults}. */
@Command(
    name = "faults",
    description = "Inject faults into random robots on random tasks, and watch what they truly do.")
public final class FaultsCommand implements Callable<Integer> {
  private static final int MOST_SHOWN = 40;
  private static final int MOST_RUNS = 1_000_000;

  @Option(names = "--count", paramLabel = "N", description = "How many runs (default: 10000).")
  int count = 10_000;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Seed of the robots, tasks and faults (default: 1).")
  long seed = 1;

  @Option(
      names = "--only",
      paramLabel = "RUN",
      description = "Repeat one run, print its robot and task, and keep its map.")
  @Nullable Integer only;

  @Option(
      names = "--lidar",
      negatable = true,
      description =
          "Only robots with a lidar, or only those with none (default: one in five has one).")
  @Nullable Boolean lidar;

  @Option(
      names = "--fault",
      paramLabel = "TEXT",
      description =
          "Skip the runs whose fault's name does not contain this. The rest keep their numbers."
              + " May be repeated.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--gnss",
      description =
          "In place of the others: robots outdoors, whose fixes are lost, fall to float, jump or"
              + " freeze, or whose gpsd dies.")
  boolean gnss;

  private final Console console;

  public FaultsCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    if (count < 1 || count > MOST_RUNS) {
      throw new BadInput("--count " + count + ": give 1 to " + MOST_RUNS);
    }
    if (only != null && (only < 0 || only >= MOST_RUNS)) {
      throw new BadInput("--only " + only + ": give the number of a run, from 0");
    }
    if (only != null && !names.isEmpty()) {
      throw new BadInput("--only names one run, which has its own fault; leave out --fault");
    }
    if (gnss) {
      return outdoors();
    }
    List<Fault> chosen =
        names.isEmpty() ? Faults.ALL : names.stream().flatMap(FaultsCommand::named).toList();
    Path folder = Files.createTempDirectory("sidestep-faults-");
    Campaign campaign = campaign(folder);
    if (only != null) {
      console.out().println(campaign.subject(only).arguments());
      return report(campaign.run(only, only + 1));
    }
    try {
      List<Campaign.Case> cases = campaign.run(0, count, chosen);
      if (cases.isEmpty()) {
        throw new BadInput(
            "none of the " + count + " runs has such a fault; raise --count, or check --lidar");
      }
      return report(cases);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }

  private int outdoors() {
    if (lidar != null || !names.isEmpty()) {
      throw new BadInput("--gnss has its own robots and faults; leave out --lidar and --fault");
    }
    return new GnssFaults(seed)
            .report(only == null ? 0 : only, only == null ? count : only + 1, console.out())
        ? 0
        : 1;
  }

  private static Stream<Fault> named(String text) {
    String wanted = text.toLowerCase(Locale.ROOT);
    List<Fault> found =
        Faults.ALL.stream()
            .filter(fault -> fault.name().toLowerCase(Locale.ROOT).contains(wanted))
            .toList();
    if (found.isEmpty()) {
      throw new BadInput(
          Faults.ALL.stream()
              .map(Fault::name)
              .collect(
                  Collectors.joining(
                      "\n  ", "--fault " + text + ": give a part of one of these names:\n  ", "")));
    }
    return found.stream();
  }

  private Campaign campaign(Path folder) {
    if (lidar == null) {
      return new Campaign(seed, Campaign.USUAL_RUNS_PER_ROBOT, Campaign.Lidars.SOME, folder);
    }
    return lidar
        ? new Campaign(seed, Campaign.LIDAR_RUNS_PER_ROBOT, Campaign.Lidars.ALL, folder)
        : new Campaign(seed, Campaign.USUAL_RUNS_PER_ROBOT, Campaign.Lidars.NONE, folder);
  }

  private int report(List<Campaign.Case> cases) {
    PrintWriter out = console.out();
    out.println("| fault | runs | motors off within | travel | touched while unable to brake |");
    out.println("|---|---|---|---|---|");
    for (Fault fault : Faults.ALL) {
      List<Trial.Verdict> own =
          cases.stream()
              .map(Campaign.Case::verdict)
              .filter(verdict -> verdict.fault().equals(fault))
              .toList();
      if (!own.isEmpty()) {
        out.println(row(fault, own));
      }
    }
    List<String> failures = Campaign.failures(cases);
    failures.stream().limit(MOST_SHOWN).forEach(out::println);
    out.println(failures.size() + " of " + cases.size() + " runs were mishandled.");
    return failures.isEmpty() ? 0 : 1;
  }

  private static String row(Fault fault, List<Trial.Verdict> own) {
    return String.join(
            " | ",
            "| " + fault.name(),
            String.valueOf(own.size()),
            fault.mustStop()
                ? worst(own, Trial.Verdict::offSeconds, fault.offSeconds())
                : "rides through",
            fault.mustStop() ? worst(own, Trial.Verdict::travelSeconds, fault.travelSeconds()) : "",
            String.valueOf(own.stream().filter(Trial.Verdict::touchedUnbraked).count()))
        + " |";
  }

  /** The promise, and in brackets the worst that was seen. */
  private static String worst(
      List<Trial.Verdict> verdicts, ToDoubleFunction<Trial.Verdict> seconds, double promised) {
    return String.format(
        Locale.ROOT,
        "%s s (%.2f)",
        promised,
        verdicts.stream().mapToDouble(seconds).max().orElseThrow());
  }
}
