package sidestep.app.internal.scenario;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import sidestep.app.internal.geo.Origins;
import sidestep.app.internal.hardware.DeviceTables;
import sidestep.app.internal.hardware.Emulation;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.app.internal.hardware.LidarTable;
import sidestep.app.internal.hardware.Positioning;
import sidestep.app.internal.platform.Hardware;
import sidestep.app.internal.platform.Platform;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.app.internal.terms.Units;
import sidestep.app.internal.world.TrueWorld;
import sidestep.controller.internal.law.expression.TooLargeException;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.navigation.constraint.Avoidance;
import sidestep.controller.internal.navigation.design.LawSettings;
import sidestep.controller.internal.navigation.goal.GoalDesign;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.RoutePlanner;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.costmap.Costmap;
import sidestep.controller.internal.perception.costmap.MappedWalls;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * Everything in a set of files, checked.
 *
 * @param taskGap the complaint that there is nothing to do, if so
 * @param truth the model that {@code sim} integrates, which {@code [sim.parameters]} may change
 * @param request what the file sets of that which a goal alone would derive
 * @param devices present if there is a {@code [drive]}; {@link #hardware} insists on one
 * @param lidarMap the cells of the map, if there is a lidar to hold against them
 */
public record Scenario(
    Table settings,
    Platform platform,
    Optional<ReferenceTable> reference,
    Optional<BadInput> taskGap,
    JobTables jobs,
    Course course,
    Starts starts,
    LawSettings control,
    GoalDesign.Request request,
    Emulation emulation,
    Model truth,
    Optional<Hardware> devices,
    Optional<LidarTable> lidar,
    Optional<OccupancyMap> lidarMap,
    RealTime realTime,
    Logging logging,
    Safety safety) {
  private static final List<String> TABLES =
      List.of(
          "start goal arrival cost constraints controller trials waypoint path reference obstacle map zone mask cover charger avoidance log serve safety realtime sim"
              .split(" "));

  /**
   * A job gives orders as a page does, but only a robot that is {@code attended} can be re-armed.
   */
  private static Scenario read(
      Table root, boolean attended, boolean served, Consumer<String> notes) {
    root.allowing(
        Stream.of(List.of("robot"), DeviceTables.NAMES, TABLES).flatMap(List::stream).toList());
    if (root.find("robot").isEmpty()) {
      throw root.error(
          "has no [robot] table; name the robot's file too, such as examples/roomba.toml");
    }
    root.table("serve").allowing("folder", "places").entries().values().forEach(Value::path);
    Platform platform = RobotTable.read(root.table("robot")).at(Origins.of(root, notes));
    RobotTerms terms = platform.terms();
    TaskTables taskTables = new TaskTables(JobTables.withoutPlaces(root), terms, notes);
    Task task = taskTables.read();
    Optional<BadInput> taskGap = taskTables.gap(task);
    Avoidance avoidance = taskTables.avoidance(task);
    RoutePlanner planner = taskTables.planner(task, avoidance);
    Emulation emulation =
        Emulation.read(root.table("sim"), new TrueWorld(root, terms, task, notes));
    Starts starts = new Starts(root, terms, task, emulation.world(), planner, taskTables::refusal);
    ControlTables controlTables = new ControlTables(root, terms, task, starts, planner, served);
    Course course = controlTables.course(avoidance);
    LawSettings control = controlTables.law(course);
    RobotTerms truth = truth(root, platform);
    DeviceTables devices = new DeviceTables(root, terms, truth, emulation, true);
    Optional<Hardware> hardware =
        root.find("drive").map(drive -> platform.hardware().apply(devices));
    if (root.find("connect").isPresent() && !hardware.map(Hardware::isConnected).orElse(true)) {
      throw root.table("connect")
          .error("is for your own equations, and a built-in model knows its devices; remove it");
    }
    return new Scenario(
        root,
        platform,
        taskTables.reference(),
        taskGap,
        JobTables.read(root, terms, course, notes),
        course,
        starts,
        control,
        controlTables.request(),
        emulation,
        truth.model(),
        hardware,
        devices.lidar(),
        devices.lidar().flatMap(unused -> MapTable.cells(root.table("map"), terms)),
        RealTime.read(root.table("realtime")),
        Logging.read(root.table("log")),
        Safety.read(root, terms, starts, task.goal(), attended));
  }

  private static RobotTerms truth(Table root, Platform platform) {
    Table changed = root.table("sim").table("parameters");
    if (changed.isEmpty() || !platform.simKeys().contains("parameters")) {
      return platform.terms();
    }
    Table robot = root.table("robot");
    Table own = robot.table("parameters");
    if (own.isEmpty()) {
      throw changed.error("has nothing to change; name the constants in [robot.parameters] first");
    }
    return RobotTable.read(
            robot.with("parameters", changed.allowing(own.entries().keySet()).inheriting(own)))
        .terms();
  }

  /** Present if the file gives equations and a goal, and no cost. It may take seconds. */
  public Optional<GoalDesign> design() {
    if (control.source() != LawSettings.Source.GOAL) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          compiling(() -> new GoalDesign(course, control, request, starts.single())));
    } catch (GoalDesign.Refusal e) {
      throw settings.table("goal").error(String.valueOf(e.getMessage()));
    }
  }

  /** A copy with the settings that a design found, and the patience that its horizon needs. */
  public Scenario with(GoalDesign design) {
    double least =
        settings.table("arrival").find("patience").isPresent()
            ? 0
            : 3 * design.settings().timing().horizon();
    Course patient = course.withPatience(Math.max(least, course.patience()));
    return new Scenario(
        settings,
        platform,
        reference,
        taskGap,
        jobs,
        patient,
        starts,
        design.settings(),
        request,
        emulation,
        truth,
        devices,
        lidar,
        lidarMap,
        realTime,
        logging,
        safety);
  }

  /** Merges the files in order, then the overrides, each of the form table.key=value. */
  public static Scenario load(List<Path> files, List<String> overrides) {
    return of(Settings.load(files, overrides));
  }

  /** A copy with more overrides. */
  public Scenario with(List<String> overrides) {
    return of(Settings.overridden(settings, overrides), isServed());
  }

  /** Whether it has devices, and there is a body for their emulators to move. */
  public boolean canBeEmulated() {
    return devices.filter(Hardware::canBeEmulated).isPresent();
  }

  public static Scenario of(Table root) {
    return of(root, false);
  }

  /**
   * For what only opens or stops the devices: a map that is slow or missing must not hold that up.
   */
  public static Scenario ofDevices(Table root) {
    return of(
        root.without(
            List.of(
                "map",
                "reference",
                "waypoint",
                "path",
                "obstacle",
                "zone",
                "mask",
                "cover",
                "charger",
                "goal")));
  }

  /** A {@code served} one takes new goals while it runs, and needs none to start. */
  public static Scenario of(Table root, boolean served) {
    return of(root, served, note -> {});
  }

  /** {@code notes} hears of what is passed over in the files, also in those that are read later. */
  public static Scenario of(Table root, boolean served, Consumer<String> notes) {
    try {
      return read(root, served, served || JobTables.giveJob(root), notes);
    } catch (TooLargeException e) {
      throw tooLarge(root, e);
    }
  }

  /** Runs a step that compiles this scenario's equations. */
  public <T> T compiling(Supplier<T> step) {
    try {
      return step.get();
    } catch (TooLargeException e) {
      throw tooLarge(settings, e);
    }
  }

  private static BadInput tooLarge(Table root, TooLargeException e) {
    return root.table("robot")
        .error("is too large: " + e.getMessage() + "; use fewer states, terms or obstacles");
  }

  public boolean hasTask() {
    return taskGap.isEmpty();
  }

  public boolean hasDrive() {
    return devices.isPresent();
  }

  /** Refuses a scenario that describes a robot and nothing for it to do. */
  public Scenario withTask() {
    if (taskGap.isPresent() && !isServed()) {
      throw taskGap.get();
    }
    return this;
  }

  public RobotTerms terms() {
    return platform.terms();
  }

  public Robot robot() {
    return terms().robot();
  }

  public Units units() {
    return terms().units();
  }

  public Model model() {
    return terms().model();
  }

  public Task task() {
    return course.task();
  }

  /** What is truly there. Only simulators and emulators may look. */
  public TrueWorld world() {
    return emulation.world();
  }

  /** The cells of the robot's map, if it has one, for its lidar to be matched to. */
  public Optional<OccupancyMap> mapCells() {
    return lidarMap.or(() -> MapTable.cells(settings.table("map"), terms()));
  }

  /** A new one, for a robot with a lidar. */
  public Costmap newCostmap() {
    LidarMount mount = lidar.orElseThrow().mount();
    return new Costmap(
        task().live().orElseThrow(),
        task().world(),
        mount.fieldOfView(),
        lidarMap
            .filter(unused -> hasFixedWalls())
            .map(cells -> new MappedWalls(cells, mount.range()))
            .orElse(MappedWalls.NONE));
  }

  public Positioning positioning() {
    if (terms().origin().isPresent()) {
      return Positioning.GNSS;
    }
    return lidar.isPresent() ? Positioning.LIDAR : Positioning.DEAD_RECKONING;
  }

  /** Whether its lidar makes the map that it drives on. */
  public boolean buildsMap() {
    return positioning() == Positioning.LIDAR && !hasFixedWalls();
  }

  /** Whether it has a map that its lidar does not change. */
  public boolean hasFixedWalls() {
    return task().map().isPresent();
  }

  /** Whether it takes new goals while it runs. */
  public boolean isServed() {
    return course.served();
  }

  public Hardware hardware() {
    Table filter = settings.table("robot").table("filter");
    if (!filter.isEmpty() && !devices.map(Hardware::isConnected).orElse(true)) {
      throw filter.error(
          "adds states that no sensor measures; remove it, since a run finds the wheels' lag by"
              + " itself");
    }
    return devices.orElseThrow(
        () ->
            settings.error(
                "has no [drive] table to run on; add one, or simulate it with no devices: sidestep"
                    + " sim"));
  }

  /** The devices for {@code check}, which judges miswired wheels by itself. */
  public Hardware unsupervisedHardware() {
    hardware();
    return platform
        .hardware()
        .apply(new DeviceTables(settings, terms(), terms(), emulation, false));
  }
}
