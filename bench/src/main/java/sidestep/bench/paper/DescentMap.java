package sidestep.bench.paper;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sidestep.app.internal.plot.Chart;
import sidestep.app.internal.plot.ColourScale;
import sidestep.app.internal.report.View;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.law.costate.Needle;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Sensitivity;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.needle.Action;
import sidestep.controller.internal.law.needle.SecondOrderAction;
import sidestep.controller.internal.law.needle.SingleNeedleLaw;
import sidestep.controller.internal.navigation.design.LawSettings;

/** The change in cost that the second-order law expects, all over the field of obstacles. */
final class DescentMap {
  private static final double SPACING_MM = 5;
  private static final double NEEDLE_SECONDS = 0.001;
  private static final Limits X = new Limits(-200, 1000);
  private static final Limits Y = new Limits(-400, 1200);

  private DescentMap() {}

  /** ΔJ = λ·MIG + λ²/2·MIH at heading 0, by rows of y. It is NaN inside an obstacle. */
  static double[][] changes(Scenario scenario, double spacing) {
    Model model = scenario.model();
    LawSettings control = scenario.control();
    double[] v = new double[2];
    double[] u = new double[2];
    Sensitivity sensitivity =
        new Sensitivity(
            new Problem(model, control.cost()),
            control.timing().horizon(),
            control.timing().steps(),
            v);
    Action action =
        new SecondOrderAction(
            model,
            control.inputWeights().stream().mapToDouble(Double::doubleValue).toArray(),
            NEEDLE_SECONDS);
    Formula clearances =
        Formula.compile(
                model.states(),
                List.of(),
                scenario.task().world().obstacles().stream()
                    .flatMap(each -> each.clearances(scenario.robot().footprint()).stream())
                    .toList())
            .get();
    double[][] changes =
        new double[1 + (int) ((Y.upper() - Y.lower()) / spacing)]
            [1 + (int) ((X.upper() - X.lower()) / spacing)];
    for (int row = 0; row < changes.length; row++) {
      for (int column = 0; column < changes[row].length; column++) {
        double[] state = {X.lower() + column * spacing, Y.lower() + row * spacing, 0};
        Needle needle = sensitivity.at(state).needle();
        action.choose(needle, sensitivity.cost(), v, u);
        SingleNeedleLaw.saturate(u, v, model.lower(), model.upper());
        boolean free = Arrays.stream(clearances.at(0, state)).allMatch(gap -> gap >= 0);
        changes[row][column] =
            free
                ? NEEDLE_SECONDS * (needle.mig(u) + NEEDLE_SECONDS / 2 * needle.mih(u))
                : Double.NaN;
      }
    }
    return changes;
  }

  static Section section() {
    Scenario scenario = Experiment.named("obstacles").scenario(LawSettings.Kind.SECOND_ORDER);
    double[][] changes = changes(scenario, SPACING_MM);
    double[] free =
        Arrays.stream(changes)
            .flatMapToDouble(Arrays::stream)
            .filter(change -> !Double.isNaN(change))
            .toArray();
    long falling = Arrays.stream(free).filter(change -> change < 0).count();
    // The fall spans many powers of ten, so its logarithm is drawn.
    double[][] powers =
        Arrays.stream(changes)
            .map(
                row ->
                    Arrays.stream(row)
                        .map(change -> change >= 0 ? Double.POSITIVE_INFINITY : Math.log10(-change))
                        .toArray())
            .toArray(double[][]::new);
    ColourScale scale =
        new ColourScale(
            "log₁₀ of the fall in cost",
            0,
            Math.ceil(Math.log10(-Arrays.stream(free).min().orElseThrow())));
    View view = View.of(scenario).get(0);
    Chart chart =
        view.chart("Predicted ΔJ at heading 0")
            .cells(powers, X, Y, scale)
            .legend("no fall", scale.colour(Double.POSITIVE_INFINITY));
    view.drawWorld(chart, new double[1]);
    List<List<String>> rows =
        List.of(
            List.of("free points", "ΔJ < 0", "ΔJ ≥ 0"),
            Stream.of(free.length, falling, free.length - falling).map(String::valueOf).toList());
    return new Section("descent-map", "The fall in cost among obstacles", rows, List.of(chart));
  }
}
