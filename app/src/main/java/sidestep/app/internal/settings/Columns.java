package sidestep.app.internal.settings;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What is wanted of one kind of CSV file.
 *
 * @param inputs the robot's, which {@code --csv} writes after its states
 * @param notes hears of the columns that are left out
 */
public record Columns(
    List<String> required, List<String> optional, List<String> inputs, Consumer<String> notes) {
  List<String> known() {
    return Stream.concat(required.stream(), optional.stream()).toList();
  }

  /** A copy for reading a file again. */
  public Columns withoutNotes() {
    return new Columns(required, optional, inputs, note -> {});
  }
}
