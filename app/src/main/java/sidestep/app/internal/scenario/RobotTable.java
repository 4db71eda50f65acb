package sidestep.app.internal.scenario;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import sidestep.app.internal.platform.BodyKeys;
import sidestep.app.internal.platform.CarPlatform;
import sidestep.app.internal.platform.DifferentialPlatform;
import sidestep.app.internal.platform.EquationsPlatform;
import sidestep.app.internal.platform.MarinePlatform;
import sidestep.app.internal.platform.Platform;
import sidestep.app.internal.platform.mecanum.MecanumPlatform;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.terms.Units;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.InputFilter;

/** Reads {@code [robot]}. A new kind of robot needs one line in {@link #KINDS}. */
final class RobotTable {
  private static final String FILTER_SUFFIX = "_filtered";
  private static final Map<String, Function<Table, Platform>> KINDS = new TreeMap<>();

  static {
    KINDS.put("differential", DifferentialPlatform::read);
    KINDS.put("mecanum", MecanumPlatform::read);
    KINDS.put("car", CarPlatform::read);
    KINDS.put("thrusters", MarinePlatform::read);
    KINDS.put("rigid-body", BodyKeys::rigidBody);
    KINDS.put("underwater", BodyKeys::underwater);
    KINDS.put("equations", EquationsPlatform::read);
  }

  private RobotTable() {}

  static Platform read(Table table) {
    Platform kind = table.require("model", "\"differential\"").choice(KINDS).apply(table);
    return new Platform(
        withFilters(kind.terms(), table.table("filter")), kind.simKeys(), kind.hardware());
  }

  private static RobotTerms withFilters(RobotTerms robot, Table filters) {
    filters.allowing(robot.model().inputNames());
    Map<Expr, Double> seconds = new HashMap<>();
    Units units = robot.units();
    for (Map.Entry<String, Value> entry : filters.entries().entrySet()) {
      Value lag = entry.getValue();
      String state = entry.getKey() + FILTER_SUFFIX;
      seconds.put(Expr.variable(entry.getKey()), lag.plausible(Dimension.TIME, 0.005, 30));
      robot.scope().declare(new Value(lag.origin(), lag.key(), state));
      units = units.withAlias(state, entry.getKey());
    }
    return new RobotTerms(
        robot.vehicle(),
        InputFilter.of(robot.model(), seconds, FILTER_SUFFIX),
        robot.robot().parametric().with(model -> InputFilter.of(model, seconds, FILTER_SUFFIX)),
        units,
        robot.scope());
  }
}
