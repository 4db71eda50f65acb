package sidestep.app.internal.check;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What {@code check --move} found.
 *
 * @param notes what is well, or worth knowing
 * @param problems what must be mended
 * @param table the one that the changes go in
 * @param changes lines that mend it
 */
public record CheckResult(
    List<String> notes,
    List<String> problems,
    String table,
    List<String> changes,
    OptionalDouble lagSeconds) {
  /** With changes for {@code [drive]}. */
  public CheckResult(
      List<String> notes, List<String> problems, List<String> changes, OptionalDouble lagSeconds) {
    this(notes, problems, "drive", changes, lagSeconds);
  }

  /** Adds what a later test found to the notes and the lag of this one, which found no problem. */
  public CheckResult then(CheckResult later) {
    List<String> all = Stream.concat(notes.stream(), later.notes.stream()).toList();
    return new CheckResult(all, later.problems, later.table, later.changes, lagSeconds);
  }
}
