package sidestep.bench.drives;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.settings.BadInput;
import sidestep.bench.homes.Scratch;

/** {@code sidestep zones}. */
@Command(
    name = "zones",
    description =
        "Send random robots across random zones, or drive them at those by hand, and judge their"
            + " true bodies.")
public final class ZonesCommand implements Callable<Integer> {
  @Option(names = "--count", paramLabel = "N", description = "How many tasks (default: 1000).")
  int count = 1000;

  @Option(names = "--seed", paramLabel = "S", description = "Seed of the tasks (default: 1).")
  long seed = 1;

  private final Console console;

  public ZonesCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    if (count < 1 || count > 100_000) {
      throw new BadInput("--count " + count + ": give 1 to 100000");
    }
    List<ZoneTrip.Verdict> all =
        IntStream.range(0, count).parallel().mapToObj(this::drive).flatMap(List::stream).toList();
    all.stream()
        .collect(
            Collectors.groupingBy(
                each -> each.kind() + (each.byHand() ? ", by hand" : ""),
                TreeMap::new,
                Collectors.toList()))
        .forEach(
            (name, group) ->
                console
                    .out()
                    .printf(
                        Locale.ROOT,
                        "%-26s %4d tasks, %4d arrived, least gap %.3f radii, most speed %.2f of the"
                            + " limit%n",
                        name,
                        group.size(),
                        group.stream().filter(each -> each.outcome().equals("arrived")).count(),
                        group.stream().mapToDouble(ZoneTrip.Verdict::leastGap).min().orElseThrow(),
                        group.stream()
                            .mapToDouble(ZoneTrip.Verdict::mostSpeed)
                            .max()
                            .orElseThrow()));
    long kept = all.stream().filter(ZoneTrip.Verdict::keptThem).count();
    console
        .out()
        .println(
            kept
                + " of "
                + all.size()
                + " kept to their zones. "
                + (count - all.size())
                + " more had no way, and were refused.");
    return kept == all.size() ? 0 : 1;
  }

  /** Empty if the task is refused. */
  private List<ZoneTrip.Verdict> drive(int number) {
    List<ZoneTrip.Verdict> verdicts = new ArrayList<>();
    Scratch.passes(
        folder -> {
          ZoneTrip trip = new ZoneTrip(DrivingCampaign.draws(seed, "zones-" + number), number);
          try {
            Path file = Files.writeString(folder.resolve("trip.toml"), trip.toml());
            ZoneTrip.Verdict verdict = trip.drive(file);
            verdicts.add(verdict);
            boolean good =
                verdict.keptThem()
                    && verdict.outcome().equals(verdict.byHand() ? "interrupted" : "arrived");
            if (!good) {
              console.out().printf("Task %d: %s, in %s%n", number, verdict, file).flush();
            }
            return good;
          } catch (BadInput refused) {
            return true;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    return verdicts;
  }
}
