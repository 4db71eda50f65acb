package sidestep.app.internal.scenario;

import java.nio.file.Path;
import java.util.Objects;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;

/**
 * The {@code [log]} table.
 *
 * @param folder where a run's log goes, unless the command line names a file
 * @param maxBytes of all the logs there together
 */
public record Logging(Path folder, long maxBytes) {
  private static final double USUAL_BYTES = 500e6;

  static Logging read(Table table) {
    table.allowing("folder", "max_size");
    return new Logging(
        table.find("folder").map(Value::path).orElseGet(() -> stateFolder().resolve("logs")),
        Math.round(table.number("max_size", Dimension.SIZE, 1e5, 1e13, USUAL_BYTES)));
  }

  /** Where Sidestep keeps what outlives a run. */
  public static Path stateFolder() {
    String state = Objects.toString(System.getenv("XDG_STATE_HOME"), "");
    String home = Objects.toString(System.getenv("HOME"), System.getProperty("user.home"));
    return (state.isEmpty() ? Path.of(home, ".local", "state") : Path.of(state))
        .resolve("sidestep");
  }
}
