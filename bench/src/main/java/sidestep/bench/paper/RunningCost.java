package sidestep.bench.paper;

import java.util.List;
import java.util.function.Supplier;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.law.kernel.Formula;

/** The scenario's running cost along a run, and its integral by the trapezoid rule. */
final class RunningCost implements Recorder {
  private final Formula formula;
  private final double[] state;
  private double seconds;
  private double rate;
  private double total;

  RunningCost(Scenario scenario, Formula formula) {
    this.formula = formula;
    state = new double[scenario.model().states().size()];
  }

  static Supplier<Formula> compile(Scenario scenario) {
    return Formula.compile(
        scenario.model().states(), List.of(), List.of(scenario.control().cost().running()));
  }

  @Override
  public void append(double[] row) {
    System.arraycopy(row, Row.FIRST_STATE, state, 0, state.length);
    double next = formula.at(row[Row.TIME], state)[0];
    total += (row[Row.TIME] - seconds) * (rate + next) / 2;
    seconds = row[Row.TIME];
    rate = next;
  }

  double rate() {
    return rate;
  }

  double total() {
    return total;
  }
}
