package sidestep.app.internal.loop;

import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Row.Column;
import sidestep.controller.internal.navigation.design.Autopilot;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.perception.estimate.PoseFix;

/** Fills a {@link Row} as a tick goes, and hands it to a recorder. Allocates nothing. */
final class RowWriter {
  private final Row layout;
  private final Recorder recorder;
  private final double[] row;
  private Route route = Route.NONE;
  private long frame;

  RowWriter(Row layout, int readings, Recorder recorder) {
    this.layout = layout;
    this.recorder = recorder;
    row = new double[layout.width() + readings];
  }

  void put(Column column, long value) {
    row[layout.at(column)] = (double) value;
  }

  /** What came in. {@code fix} is the outside pose, if there was one. */
  void putInputs(double[] readings, double @Nullable [] fix, long sensedNanos, long readNanos) {
    System.arraycopy(readings, 0, row, layout.width(), readings.length);
    for (int i = 0; i < PoseFix.SIZE; i++) {
      row[layout.at(Column.POSE_AGE) + i] = fix == null ? Double.NaN : fix[i];
    }
    put(Column.SENSED_NS, sensedNanos);
    put(Column.READ_NS, readNanos);
  }

  void putControls(Controls controls, Mode mode) {
    put(Column.MODE, mode.code());
    System.arraycopy(controls.values, 0, row, layout.at(Column.CONTROLS), controls.values.length);
  }

  /** The number of the row that is being filled. */
  long frame() {
    return frame;
  }

  /** Adds what the controller made of the inputs, and records the row. */
  void append(long dueNanos, Stages stages, TickScheduler scheduler) {
    Autopilot autopilot = stages.autopilot();
    row[Row.TIME] = dueNanos / 1e9;
    System.arraycopy(autopilot.estimate().state(), 0, row, Row.FIRST_STATE, layout.states());
    System.arraycopy(stages.guard().inForce(), 0, row, layout.firstInput(), layout.inputs());
    row[layout.cost()] = autopilot.law().cost();
    autopilot.navigator().errors(row, layout.distance());
    put(Column.GOAL_OUTCOME, Outcome.code(autopilot.navigator().lastGoal()));
    row[layout.at(Column.DOUBT)] = autopilot.navigator().pose().doubt();
    put(Column.DUE_NS, dueNanos);
    put(Column.WOKE_NS, scheduler.woke());
    put(Column.CUT_AFTER, scheduler.cutAfter());
    put(Column.MISSED_TICKS, scheduler.missedTicks());
    noteRoute(autopilot.navigator().route());
    row[layout.at(Column.FRAME)] = (double) frame++;
    recorder.append(row);
  }

  void endTick() {
    recorder.endTick(row);
  }

  @SuppressWarnings("ReferenceEquality") // Comparing their lists would allocate.
  private void noteRoute(Route inForce) {
    if (inForce != route) {
      route = inForce;
      recorder.route(inForce);
    }
  }
}
