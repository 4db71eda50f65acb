package sidestep.bench.homes;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A temporary folder for one case of a campaign. It is kept only if something goes wrong there. */
public final class Scratch {
  private Scratch() {}

  /** Says whether a case that works in a new folder has gone well. */
  public static boolean passes(Predicate<Path> trial) {
    try {
      Path folder = Files.createTempDirectory("sidestep-case-");
      boolean good = trial.test(folder);
      try (Stream<Path> files = Files.walk(folder)) {
        files
            .filter(unused -> good)
            .sorted(Comparator.reverseOrder())
            .forEach(file -> file.toFile().delete());
      }
      return good;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
