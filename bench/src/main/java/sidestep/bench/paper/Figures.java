package sidestep.bench.paper;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.plot.Chart;
import sidestep.app.internal.plot.Palette;
import sidestep.app.internal.report.Trace;
import sidestep.app.internal.report.TrialsReport;
import sidestep.app.internal.report.View;
import sidestep.controller.internal.navigation.design.LawSettings;
import sidestep.controller.internal.navigation.vehicle.Robot;

/** The paper's figures, drawn from our runs. */
final class Figures {
  private static final List<String> LAWS =
      List.of("plan", "first-order", "second-order", "iLQG", "DDP");

  /** Half the cart's track, in mm. */
  private static final double CART_SIZE = 60;

  private Figures() {}

  private static String colour(Batch batch) {
    return Palette.series(LAWS.indexOf(batch.law()));
  }

  /** The charts for one experiment; the first batch is the default law's. */
  static List<Chart> of(List<Batch> batches) {
    Batch plan = batches.get(0);
    if (plan.results().size() == 1) {
      List<Chart> charts = new ArrayList<>(paths("Paths", batches));
      charts.add(
          overTime(
              "Distance from the goal",
              plan.scenario().units().lengthUnit(),
              batches,
              Figures::distances));
      return charts;
    }
    List<Chart> charts = new ArrayList<>(List.of(arrivals("Arrivals", batches)));
    for (Batch batch : batches) {
      List<Chart> all =
          new TrialsReport(batch.scenario(), batch.results(), batch.traces())
              .maps(batch.law() + ": ");
      // Of a body in space, the view from above is enough here.
      charts.addAll(List.of(all.get(0), all.get(all.size() / 2)));
    }
    return charts;
  }

  static Chart arrivals(String title, List<Batch> batches) {
    Chart chart = TrialsReport.arrivalsChart(title);
    batches.forEach(
        batch ->
            TrialsReport.arrivals(chart, batch.results(), colour(batch))
                .legend(batch.law(), colour(batch)));
    return chart;
  }

  /** The drive to (1000, 1000, 0) under the paper's two laws, iLQG and DDP, and the default. */
  static Section fourWay() {
    Experiment cart = Experiment.named("cart");
    String[] drive = {
      "start.y=0",
      "goal={x=1000, y=1000, heading=0}",
      "arrival.when=t >= 25",
      "cost.running=(10 * (x - 1000)^2 + 10 * (y - 1000)^2 + 1000 * heading^2) / 2"
    };
    List<Batch> batches =
        new ArrayList<>(
            Stream.of(LawSettings.Kind.values()).map(law -> cart.run(law, 0, 0, drive)).toList());
    Rivals.missions("cart", cart.scenario(LawSettings.Kind.PLAN, drive))
        .forEach((law, mission) -> batches.add(Batch.run(law, mission, 0, 0, 1)));
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("law", "mm from the goal after 25 s", "cumulative cost")));
    batches.forEach(
        batch ->
            rows.add(
                List.of(
                    batch.law(),
                    String.format(Locale.ROOT, "%.1f", batch.results().get(0).distance()),
                    String.format(Locale.ROOT, "%.4g", batch.meanCost()))));
    List<Chart> charts = new ArrayList<>(paths("Paths", batches));
    charts.add(overTime("Running cost", "l", batches, batch -> costs(batch, RunningCost::rate)));
    charts.add(
        overTime("Cumulative cost", "∫ l dt", batches, batch -> costs(batch, RunningCost::total)));
    return new Section("four-way", "The cart drives to (1000, 1000, 0)", rows, charts);
  }

  /** The picture in docs/method.md. */
  static Section headline() {
    Experiment cart = Experiment.named("cart");
    String[] beside = {"start={x=-700, y=500}", "goal={x=0, y=0}"};
    Batch stalled = cart.run(LawSettings.Kind.FIRST_ORDER, 0, 0, beside);
    Batch parked = cart.run(LawSettings.Kind.PLAN, 0, 0, beside);
    View view = View.of(parked.scenario()).get(0);
    Chart chart = view.chart("First order stalls beside the goal; Sidestep parks");
    for (Batch batch : List.of(stalled, parked)) {
      view.drawRun(
          chart,
          batch.traces().get(0),
          colour(batch),
          new double[] {batch.traces().get(0).seconds()},
          CART_SIZE);
    }
    chart
        .legend("first order, after 60 s", colour(stalled))
        .legend("Sidestep, " + parked.describe(), colour(parked));
    view.drawWorld(chart, new double[1]);
    return new Section("headline", "First order and Sidestep", List.of(), List.of(chart));
  }

  private static List<Chart> paths(String title, List<Batch> batches) {
    List<Chart> charts = new ArrayList<>();
    for (View view : View.of(batches.get(0).scenario())) {
      Chart chart = view.chart(title);
      // A run that drifts away would shrink the others to a dot, so the default law sets the frame.
      for (Batch batch : batches) {
        Trace trace = batch.traces().get(0);
        chart
            .trail(view.values(trace, 0), view.values(trace, 1), colour(batch), 1.8)
            .legend(batch.law(), colour(batch));
      }
      Trace framing = batches.get(0).traces().get(0);
      view.drawWorld(chart, new double[] {framing.seconds()});
      view.drawRun(chart, framing, colour(batches.get(0)), new double[] {framing.seconds()});
      charts.add(chart);
    }
    return charts;
  }

  private static Chart overTime(
      String title, String unit, List<Batch> batches, Function<Batch, double[]> values) {
    Chart chart = Chart.of(title, "time (s)", unit);
    batches.forEach(
        batch ->
            chart
                .line(batch.traces().get(0).column(Row.TIME), values.apply(batch), colour(batch))
                .legend(batch.law(), colour(batch)));
    return chart;
  }

  /** An experiment without a [goal] aims at the origin. */
  private static double[] distances(Batch batch) {
    Trace trace = batch.traces().get(0);
    Robot robot = batch.scenario().robot();
    if (!batch.scenario().task().goal().targets().isEmpty()) {
      return trace.column(Row.of(robot.model()).distance());
    }
    int[] position = robot.indices(robot.pose().position());
    return IntStream.range(0, trace.size())
        .mapToDouble(
            k ->
                Arrays.stream(position)
                    .mapToDouble(i -> trace.row(k)[Row.FIRST_STATE + i])
                    .reduce(0, Math::hypot))
        .toArray();
  }

  private static double[] costs(Batch batch, ToDoubleFunction<RunningCost> figure) {
    RunningCost cost =
        new RunningCost(batch.scenario(), RunningCost.compile(batch.scenario()).get());
    Trace trace = batch.traces().get(0);
    double[] values = new double[trace.size()];
    for (int k = 0; k < values.length; k++) {
      cost.append(trace.row(k));
      values[k] = figure.applyAsDouble(cost);
    }
    return values;
  }
}
