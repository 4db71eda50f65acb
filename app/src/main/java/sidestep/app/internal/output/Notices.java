package sidestep.app.internal.output;

import java.util.Optional;
import java.util.function.Supplier;
import sidestep.app.internal.loop.Recorder;

/** Tells whoever reads the terminal or the service's journal of what befalls a run. */
public record Notices(Console console, StatusLine status) {
  /** Looks at a condition with each row, and gives its reason once whenever it arises. */
  public Recorder of(String heading, Supplier<Optional<String>> reason) {
    return new Recorder() {
      private boolean told;

      @Override
      public void append(double[] row) {
        Optional<String> why = reason.get();
        if (why.isPresent() && !told) {
          status.show("");
          console.err().println(heading + ": " + why.get() + ".");
        }
        told = why.isPresent();
      }
    };
  }
}
