package sidestep.app.internal.command;

import java.io.PrintWriter;
import java.io.Writer;
import sidestep.app.internal.loop.Interruption;

/**
 * What a command may use of its process.
 *
 * @param interactive whether {@code err} is a terminal
 */
public record Console(
    PrintWriter out, PrintWriter err, boolean interactive, Interruption interruption) {
  /** Where progress goes: the terminal, or nowhere. */
  PrintWriter live() {
    return interactive ? err : new PrintWriter(Writer.nullWriter());
  }
}
