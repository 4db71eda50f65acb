package sidestep.app.internal.scenario;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.kernel.TooLargeException;
import sidestep.controller.internal.model.Differential;
import sidestep.controller.internal.model.Model;

/** Everything in a set of files, checked. Immutable. */
public final class Scenario {
  private final Table root;
  private final Robot robot;
  private final Task task;
  private final Optional<BadInput> taskGap;
  private final Starts starts;
  private final Control control;
  private final Optional<DriveSetup> drive;
  private final Safety safety;
  private final Optional<Double> wheelLag;

  private Scenario(Table root) {
    this.root =
        root.allowing(
            "robot",
            "drive",
            "start",
            "goal",
            "arrival",
            "cost",
            "controller",
            "trials",
            "obstacle",
            "avoidance",
            "safety",
            "sim");
    if (root.find("robot").isEmpty()) {
      throw root.error(
          "has no [robot] table; name the robot's file too, such as examples/roomba.toml");
    }
    robot = RobotTable.read(root.table("robot"));
    TaskTables taskTables = new TaskTables(root, robot);
    task = taskTables.read();
    taskGap = taskTables.gap(task);
    starts = new Starts(root, robot, task.obstacles());
    control = new ControlTables(root, robot).read(task, starts);
    drive = DriveTable.read(root, robot);
    safety = Safety.read(root.table("safety"));
    wheelLag = root.table("sim").allowing("wheel_lag").find("wheel_lag").map(this::wheelLag);
  }

  /** Merges the files in order, then the overrides, each of the form table.key=value. */
  public static Scenario load(List<Path> files, List<String> overrides) {
    Table root = Settings.load(files, overrides);
    try {
      return new Scenario(root);
    } catch (TooLargeException e) {
      throw tooLarge(root, e);
    }
  }

  /** Runs a step that compiles this scenario's equations. */
  public <T> T compiling(Supplier<T> step) {
    try {
      return step.get();
    } catch (TooLargeException e) {
      throw tooLarge(root, e);
    }
  }

  private static BadInput tooLarge(Table root, TooLargeException e) {
    return root.table("robot")
        .error("is too large: " + e.getMessage() + "; use fewer states, terms or obstacles");
  }

  private double wheelLag(Value value) {
    if (!(robot.vehicle() instanceof Differential)
        || !root.table("robot").table("filter").isEmpty()) {
      throw value.error("applies only to a differential robot without [robot.filter]; remove it");
    }
    return value.plausible(Dimension.TIME, 0, 2);
  }

  /** Refuses a scenario that describes a robot and nothing for it to do. */
  public Scenario withTask() {
    if (taskGap.isPresent()) {
      throw taskGap.get();
    }
    return this;
  }

  public Robot robot() {
    return robot;
  }

  public Model model() {
    return robot.model();
  }

  public Task task() {
    return task;
  }

  public Starts starts() {
    return starts;
  }

  public Control control() {
    return control;
  }

  public DriveSetup drive() {
    Table filter = root.table("robot").table("filter");
    if (drive.isPresent() && !filter.isEmpty()) {
      throw filter.error(
          "adds states that no sensor measures; remove it, since a run finds the wheels' lag by"
              + " itself");
    }
    return drive.orElseThrow(
        () -> root.error("has no [drive] table to run on; add one, or simulate it: sidestep sim"));
  }

  public Safety safety() {
    return safety;
  }

  /** The lag of simulated or emulated wheels in seconds, if the user set it. */
  public Optional<Double> wheelLag() {
    return wheelLag;
  }
}
