package sidestep.app.internal.output;

import java.util.function.Consumer;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.controller.internal.law.model.Model;

/** The rows of {@code --csv}: the trial, the time, the states and the inputs, in full precision. */
public final class CsvRows implements Recorder {
  private final int trial;
  private final Model model;
  private final Consumer<CharSequence> out;
  private final StringBuilder line = new StringBuilder();

  /** Trial 0 writes the header before its first row. */
  public CsvRows(int trial, Model model, Consumer<CharSequence> out) {
    this.trial = trial;
    this.model = model;
    this.out = out;
    if (trial == 0) {
      line.append("trial,t,").append(String.join(",", model.stateNames()));
      line.append(',').append(String.join(",", model.inputNames())).append('\n');
    }
  }

  @Override
  public void append(double[] row) {
    line.append(trial);
    for (int i = 0; i < Row.of(model).cost(); i++) {
      line.append(',').append(row[i] + 0.0);
    }
    out.accept(line.append('\n'));
    line.setLength(0);
  }
}
