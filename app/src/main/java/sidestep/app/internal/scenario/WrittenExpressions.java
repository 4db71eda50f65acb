package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.List;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.Scope;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.plan.FiniteCheck.Watched;
import sidestep.controller.internal.navigation.follower.Setpoint;

/** The expressions in a scenario's files that a law evaluates, each with its file, line and key. */
public final class WrittenExpressions {
  private final Scope scope;
  private final List<Watched> watched = new ArrayList<>();

  private WrittenExpressions(Scope scope) {
    this.scope = scope;
  }

  /** The cost comes last, since it fails whenever one of the others does. */
  public static List<Watched> of(Scenario scenario) {
    Table root = scenario.settings();
    WrittenExpressions all = new WrittenExpressions(scenario.terms().scope());
    root.tables("obstacle").forEach(all::watchEach);
    all.watchEach(root.table("goal"));
    all.watchEach(root.table("robot").table("dynamics"));

    root.table("constraints")
        .entries()
        .values()
        .forEach(
            value ->
                ConstraintTables.gaps(all.scope.meaning(value).orElseThrow(), value)
                    .forEach(gap -> all.watch(gap, value, false)));
    Table cost = root.table("cost");
    cost.find("running")
        .ifPresent(value -> all.watch(scenario.control().cost().running(), value, false));
    cost.find("terminal")
        .ifPresent(value -> all.watch(scenario.control().cost().terminal(), value, true));
    return List.copyOf(all.watched);
  }

  private void watchEach(Table table) {
    for (Value value : table.entries().values()) {
      scope
          .meaning(value)
          .ifPresent(
              now -> {
                watch(now, value, false);
                // The law's clock runs ahead of the real one by the wheels' lag.
                Expr lead = Expr.TIME.plus(Setpoint.LEAD.variable());
                watch(Graph.substitute(now, List.of(Expr.TIME), List.of(lead)), value, false);
              });
    }
  }

  private void watch(Expr expression, Value value, boolean terminal) {
    Watched next = new Watched(expression, Scope.notFinite(value), terminal);
    if (!(expression.isConstant() && Double.isFinite(expression.value()))
        && !watched.contains(next)) {
      watched.add(next);
    }
  }
}
