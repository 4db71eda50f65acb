package sidestep.app.internal.scenario;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import sidestep.app.internal.settings.Table;
import sidestep.controller.internal.expression.Expr;
import sidestep.controller.internal.kernel.Dial;
import sidestep.controller.internal.model.Brief;
import sidestep.controller.internal.model.Cost;
import sidestep.controller.internal.model.Goal;

/**
 * Reads {@code [cost]} and the effort, on top of what the model derives, and makes the law's cost.
 */
final class CostTables {
  private final Robot robot;
  private final Task task;
  private final Brief brief;
  private final boolean written;
  private final Cost plain;

  /** {@code effort} is the user's, if they gave one. */
  CostTables(
      Table root,
      Robot robot,
      Task task,
      Brief brief,
      Cost derived,
      Optional<List<Double>> effort) {
    this.robot = robot;
    this.task = task;
    this.brief = brief;
    Table table = root.table("cost").allowing("running", "terminal");
    written = !table.isEmpty();
    Cost cost = derived.withEffort(effort.orElse(derived.effort()));
    if (written) {
      cost =
          new Cost(
              table.find("running").map(robot::cost).orElse(Expr.ZERO),
              table.find("terminal").map(robot::cost).orElse(Expr.ZERO),
              cost.effort());
    }
    // The user's cost knows nothing of a reference, so it is carried along with it.
    boolean carried = written && !root.table("reference").isEmpty();
    plain = carried ? Aiming.shifted(cost, new Goal(Map.of()), task.goal()) : cost;
  }

  /** Toward the files' goal, with no obstacles. */
  Cost plain() {
    return plain;
  }

  /** The same toward wherever the guide aims, if there is a route or the goal can be changed. */
  Cost guided(Route route, boolean served) {
    boolean routed = !route.legs().isEmpty();
    if (!routed && !served) {
      return plain;
    }
    boolean mayFace =
        served
            || route.legs().stream()
                .anyMatch(leg -> !leg.to().attitude().isEmpty() || leg.manoeuvres() != null);
    Cost aimed =
        written
            ? Aiming.shifted(plain, task.goal(), Goal.onDials(robot.pose(), Dial.AIM_X, false))
            : Aiming.derived(robot.vehicle(), brief, mayFace).withEffort(plain.effort());
    return routed ? aimed : Aiming.chosen(Dial.DETOUR, plain, aimed);
  }
}
