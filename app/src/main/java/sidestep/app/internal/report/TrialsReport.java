package sidestep.app.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.plot.Chart;
import sidestep.app.internal.plot.ColourScale;
import sidestep.app.internal.plot.Palette;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;

/** The charts for many trials. There is a trace for each of the first results. */
public record TrialsReport(Scenario scenario, List<Result> results, List<Trace> traces) {
  /** More paths than this would be a blot, and a page too large to open. */
  public static final int MOST_PATHS = 2000;

  /** Rows kept of each path. */
  public static final int PATH_ROWS = 96;

  private static final int CELLS = 120;

  public List<Chart> charts() {
    List<Chart> charts =
        new ArrayList<>(List.of(arrivals(arrivalsChart("Arrivals"), results, Palette.series(0))));
    charts.addAll(maps(""));
    return charts;
  }

  /** The paths in every view, then the times by start in every view. */
  public List<Chart> maps(String titlePrefix) {
    List<Chart> charts = new ArrayList<>();
    View.of(scenario).forEach(view -> charts.add(paths(view, titlePrefix)));
    View.of(scenario).forEach(view -> charts.add(times(view, titlePrefix)));
    return charts;
  }

  public static Chart arrivalsChart(String title) {
    Chart chart = Chart.of(title, "time (s)", "trials arrived (%)");
    chart.include(0, 100);
    return chart;
  }

  /** Adds the share of trials that have arrived by each time. */
  public static Chart arrivals(Chart chart, List<Result> results, String colour) {
    double[] arrived =
        results.stream()
            .filter(each -> each.outcome() == Outcome.ARRIVED)
            .mapToDouble(Result::seconds)
            .sorted()
            .toArray();
    // One point for each distinct time is enough.
    int[] counts =
        IntStream.rangeClosed(0, arrived.length)
            .filter(n -> n == 0 || n == arrived.length || arrived[n] > arrived[n - 1])
            .toArray();
    double end = results.stream().mapToDouble(Result::seconds).max().orElse(0);
    double[] times =
        DoubleStream.concat(
                Arrays.stream(counts).mapToDouble(n -> n == 0 ? 0 : arrived[n - 1]),
                DoubleStream.of(end))
            .toArray();
    double[] shares =
        IntStream.concat(Arrays.stream(counts), IntStream.of(arrived.length))
            .mapToDouble(n -> 100.0 * n / results.size())
            .toArray();
    return chart.steps(times, shares, colour);
  }

  private Chart paths(View view, String titlePrefix) {
    Chart chart =
        view.chart(
            titlePrefix
                + (traces.size() < results.size()
                    ? "The first " + traces.size() + " paths"
                    : "All paths"));
    double opacity = Math.max(0.2, Math.min(1, 6 / Math.sqrt(traces.size())));
    for (int i = 0; i < traces.size(); i++) {
      boolean arrived = results.get(i).outcome() == Outcome.ARRIVED;
      String colour = Palette.series(arrived ? 0 : 1);
      chart
          .line(view.values(traces.get(i), 0), view.values(traces.get(i), 1), colour, 0.7, opacity)
          .legend(arrived ? "arrived" : "did not arrive", colour);
    }
    view.drawWorld(chart, new double[1]);
    return chart;
  }

  private Chart times(View view, String titlePrefix) {
    double[] seconds =
        results.stream()
            .limit(traces.size())
            .mapToDouble(
                each ->
                    each.outcome() == Outcome.ARRIVED ? each.seconds() : Double.POSITIVE_INFINITY)
            .toArray();
    ColourScale scale =
        new ColourScale(
            "time to arrive (s)",
            0,
            Arrays.stream(seconds).filter(Double::isFinite).max().orElse(1));
    double[] x = starts(view.state(0));
    double[] y = starts(view.state(1));
    Chart chart = view.chart(titlePrefix + "Time by start").colourScale(scale);
    long varying =
        IntStream.range(0, scenario.model().states().size()).filter(i -> varies(starts(i))).count();
    // Colouring the space between starts is honest only if nothing else about them differs.
    if (varying == 2 && varies(x) && varies(y)) {
      chart.cells(nearest(x, y, seconds), range(x), range(y), scale);
    } else {
      IntStream.range(0, x.length)
          .forEach(i -> chart.dot(x[i], y[i], scale.colour(seconds[i]), x.length > 300 ? 3 : 5));
    }
    if (Arrays.stream(seconds).anyMatch(Double::isInfinite)) {
      chart.legend("did not arrive", scale.colour(Double.POSITIVE_INFINITY));
    }
    view.drawWorld(chart, new double[1]);
    return chart;
  }

  private double[] starts(int state) {
    return traces.stream().mapToDouble(trace -> trace.row(0)[Row.FIRST_STATE + state]).toArray();
  }

  private static boolean varies(double[] values) {
    return Arrays.stream(values).anyMatch(value -> value != values[0]);
  }

  private static Limits range(double[] values) {
    DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
    return new Limits(all.getMin(), all.getMax());
  }

  /** Each cell takes the value of the start nearest to it. */
  private static double[][] nearest(double[] x, double[] y, double[] values) {
    double[] columns = inCells(x);
    double[] rows = inCells(y);
    double[][] cells = new double[CELLS][CELLS];
    for (int cell = 0; cell < CELLS * CELLS; cell++) {
      int row = cell / CELLS;
      int column = cell % CELLS;
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < values.length; i++) {
        double squared = Math.pow(columns[i] - column - 0.5, 2) + Math.pow(rows[i] - row - 0.5, 2);
        if (squared < least) {
          least = squared;
          cells[row][column] = values[i];
        }
      }
    }
    return cells;
  }

  private static double[] inCells(double[] values) {
    Limits range = range(values);
    return Arrays.stream(values)
        .map(value -> (value - range.lower()) / (range.upper() - range.lower()) * CELLS)
        .toArray();
  }
}
