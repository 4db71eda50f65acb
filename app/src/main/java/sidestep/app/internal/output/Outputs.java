package sidestep.app.internal.output;

import java.util.Optional;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Result;
import sidestep.app.internal.loop.Trials;
import sidestep.app.internal.scenario.Scenario;

/** The files that a command writes as its runs go. */
public final class Outputs implements AutoCloseable {
  private final Scenario scenario;
  private final int trials;
  private final Optional<OutputFile> csv;

  public Outputs(Scenario scenario, int trials, Optional<OutputFile> csv) {
    this.scenario = scenario;
    this.trials = trials;
    this.csv = csv;
  }

  /** Follows one trial; {@code done} runs when its output has been written. */
  public Trials.Observer observer(int trial, Runnable done) {
    // Trials run side by side, so each keeps its rows until its turn. A lone run writes at once.
    StringBuilder held = new StringBuilder();
    Recorder rows =
        csv.<Recorder>map(
                file ->
                    new CsvRows(trial, scenario.model(), trials == 1 ? file::write : held::append))
            .orElse(Recorder.NONE);
    return new Trials.Observer() {
      @Override
      public void append(double[] row) {
        rows.append(row);
      }

      @Override
      public void finish(Result result) {
        if (!held.isEmpty()) {
          csv.orElseThrow().write(held);
        }
        done.run();
      }
    };
  }

  @Override
  public void close() {
    csv.ifPresent(OutputFile::close);
  }
}
