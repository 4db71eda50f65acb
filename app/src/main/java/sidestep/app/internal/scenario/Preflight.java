package sidestep.app.internal.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import sidestep.app.internal.hardware.Emulation;
import sidestep.app.internal.hardware.GnssTable;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.world.TrueWorld;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.model.Goal;
import sidestep.controller.internal.navigation.design.LawSettings;
import sidestep.controller.internal.navigation.task.Task;

/**
 * Refuses a task that is well formed and sure to go wrong. It is apart from reading the files,
 * because the log of a run that did go wrong must still open.
 */
public final class Preflight {
  /** A reference is refused if following it takes this many times as long, and this much more. */
  private static final double SLOWER = 2;

  private static final double GRACE_SECONDS = 5;

  /** Below this many times too fast, a reference is more likely hasty than in another unit. */
  private static final double UNIT_SUSPECT = 8;

  private final Scenario scenario;
  private final RobotTerms robot;

  private Preflight(Scenario scenario) {
    this.scenario = scenario;
    robot = scenario.terms();
  }

  /** Returns the scenario, or throws {@link BadInput}. */
  public static Scenario check(Scenario scenario) {
    Preflight preflight = new Preflight(scenario);
    preflight.checkSimKeys();
    preflight.checkCost();
    preflight.checkPlaces();
    scenario.reference().ifPresent(preflight::checkSpeed);
    scenario.reference().ifPresent(preflight::checkRows);
    return scenario;
  }

  /**
   * Whether a simulation must run on emulated devices: if that was asked for, or if a key of {@code
   * [sim]} needs them. It is refused if they cannot be emulated.
   */
  public static boolean emulates(Scenario scenario, boolean asked) {
    Optional<Value> key = scenario.emulation().keyForDevices(scenario.robot());
    if (key.isPresent() && !scenario.canBeEmulated()) {
      throw key.get()
          .error(
              "describes the robot behind its devices, and "
                  + (scenario.hasDrive()
                      ? "this robot's cannot be emulated; remove it"
                      : "the files name none; add a [drive] table, or remove it"));
    }
    if (asked || key.isPresent()) {
      checkEmulated(scenario);
    }
    return asked || key.isPresent();
  }

  /** Refuses what emulated devices cannot honour. */
  public static void checkEmulated(Scenario scenario) {
    boolean onWheels = scenario.hardware().axle().isPresent();
    Table parameters = scenario.settings().table("sim").table("parameters");
    if (!parameters.isEmpty() && onWheels) {
      throw parameters.error(
          "cannot change an emulated body that takes wheel speeds; remove it, or use sim with no"
              + " --emulate and no other key of the body in [sim]");
    }
  }

  /** A key that changes nothing would pass a test of robustness that was never made. */
  private void checkSimKeys() {
    List<String> honoured = new ArrayList<>(scenario.platform().simKeys());
    scenario
        .devices()
        .flatMap(Hardware::axle)
        .ifPresent(axle -> honoured.addAll(Emulation.WHEEL_KEYS));
    scenario.devices().ifPresent(any -> honoured.add("wiring"));
    honoured.addAll(TrueWorld.KEYS);
    honoured.addAll(List.of("seed", "gnss"));
    scenario
        .settings()
        .table("sim")
        .entries()
        .forEach(
            (key, value) -> {
              if (!honoured.contains(key)) {
                throw value.error(
                    "means nothing for this model; "
                        + (honoured.contains("parameters")
                            ? "change one of its constants in [sim.parameters]"
                            : "remove it, or use one of " + String.join(", ", honoured)));
              }
            });
  }

  /**
   * Without a cost, equations are steered only to one goal that stays put. A run with a condition
   * may be meant to coast.
   */
  private void checkCost() {
    Table root = scenario.settings();
    if (scenario.control().source() == LawSettings.Source.WRITTEN
        && root.table("cost").isEmpty()
        && !scenario.task().goal().targets().isEmpty()
        && scenario.task().when().isEmpty()) {
      throw root.error(
          "has no [cost], and one is derived only for the plan law and a fixed [goal] with no"
              + " waypoints; write one");
    }
  }

  private void checkPlaces() {
    Task task = scenario.task();
    for (int i = 0; i <= task.waypoints().size(); i++) {
      int number = i;
      Function<String, BadInput> error =
          complaint -> scenario.starts().aboutPlace(number, complaint);
      Goal place =
          i < task.waypoints().size() ? task.waypoints().get(i).goal(robot.pose()) : task.goal();
      place
          .targets()
          .forEach(
              (state, value) -> {
                if (value.isConstant()) {
                  checkPlace(state.name(), value.value(), error);
                }
              });
      refuseBroken(task, place, error);
    }
  }

  /** Refuses a place at which the robot would break a constraint, or stand out of its fence. */
  static void refuseBroken(
      Task task, Goal place, Function<String, ? extends RuntimeException> error) {
    Optional<String> broken = task.brokenAt(place);
    if (broken.isPresent()) {
      throw error.apply(
          "breaks the bound or constraint " + broken.get() + "; move it, or loosen that");
    }
    if (task.leavesFenceAt(place)) {
      throw error.apply(
          "would put a corner of the robot outside the fence; move or turn it, or widen the fence"
              + " in [safety]");
    }
  }

  private void checkRows(ReferenceTable reference) {
    for (String name : robot.model().stateNames()) {
      double[] values = reference.column(name).orElse(new double[0]);
      for (int i = 0; i < values.length; i++) {
        int row = i;
        checkPlace(name, values[row], complaint -> reference.error(row, complaint));
      }
    }
  }

  private void checkPlace(String name, double value, Function<String, BadInput> error) {
    Optional<String> refusal = scenario.safety().refusal(name, value);
    if (refusal.isPresent()) {
      throw error.apply(refusal.get());
    }
  }

  /** From one row to a later one. */
  private record Stretch(int endRow, double length, double speed) {}

  /** A jump that the robot has time to make up, and noise in a recorded path, are both let by. */
  private void checkSpeed(ReferenceTable reference) {
    double topSpeed = robot.vehicle().topSpeed();
    List<Stretch> stretches = stretches(reference, topSpeed);
    double needed = stretches.stream().mapToDouble(Stretch::length).sum() / topSpeed;
    double given = reference.seconds(reference.rows() - 1) - reference.seconds(0);
    if (!(needed > SLOWER * given + GRACE_SECONDS) || topSpeed == 0) {
      return;
    }

    double fastest = stretches.stream().mapToDouble(Stretch::speed).max().orElseThrow();
    Stretch first =
        stretches.stream().filter(each -> each.speed() >= fastest / 2).findFirst().orElseThrow();
    String unit =
        robot.units().lengthUnit().isEmpty()
            ? " a second"
            : " " + robot.units().lengthUnit() + "/s";
    throw reference.error(
        first.endRow(),
        String.format(
                "asks for %s%s, and the robot's top speed is %s%s; ",
                Value.plain(first.speed()), unit, Value.plain(topSpeed), unit)
            + likelyUnit(needed / given)
                .map(
                    other ->
                        String.format(
                            "if the lengths are in %s, say so in the header, as in \"x (%s)\"",
                            other, other))
                .orElse("check its numbers and their units, or give the rows more time"));
  }

  /** Cuts the path where it has moved on by a second at top speed, which is more than any noise. */
  private List<Stretch> stretches(ReferenceTable reference, double topSpeed) {
    List<double[]> axes =
        robot.pose().position().stream()
            .map(Expr::name)
            .flatMap(name -> reference.column(name).stream())
            .toList();
    List<Stretch> stretches = new ArrayList<>();
    int from = 0;
    for (int row = 1; row < reference.rows(); row++) {
      double length = 0;
      for (double[] axis : axes) {
        length = Math.hypot(length, axis[row] - axis[from]);
      }
      if (length > topSpeed) {
        double seconds = reference.seconds(row) - reference.seconds(from);
        stretches.add(new Stretch(row, length, length / seconds));
        from = row;
      }
    }
    return stretches;
  }

  private Optional<String> likelyUnit(double tooFast) {
    boolean fits =
        robot.units().lengthUnit().equals("m") && tooFast > UNIT_SUSPECT && tooFast < 2000;
    return Optional.of(tooFast > 120 ? "mm" : "cm").filter(unused -> fits);
  }

  /**
   * Refuses a task that fixes with an error cannot support. A robot that takes orders refuses those
   * one by one.
   */
  public static void checkFixes(Scenario scenario, double error, boolean takesOrders) {
    Optional<String> refusal =
        GnssTable.refusal(error, scenario.task().tolerance()).filter(unused -> !takesOrders);
    if (refusal.isPresent()) {
      throw scenario.settings().table("gnss").error("cannot support the task: " + refusal.get());
    }
  }
}
