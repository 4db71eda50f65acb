package sidestep.app.internal.world;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.perception.world.Transform;

/**
 * What is truly around a simulated or emulated robot. The controller never reads it. Its file is
 * opened only when a robot is put into it, so a real run and a replay do without. Any thread.
 */
public final class TrueWorld {
  /** Its keys in {@code [sim]}. */
  public static final List<String> KEYS =
      List.of("world", "obstacle", "start", "charger", "battery");

  /**
   * A robot that stands against a wall may overlap it on the map by this share of its radius. It is
   * let out, and never further in.
   */
  public static final double OVERLAP = 0.25;

  /** The complaint about a start that {@link #hasRoomAt} refuses. */
  public static final String NO_ROOM =
      "is inside something of the true world in [sim]; move one of the two";

  private final Table root;
  private final RobotTerms robot;
  private final Task task;
  private final Optional<WorldFile> file;
  private final boolean unknownIsFree;
  private final List<Layout.Thing> things = new ArrayList<>();
  private final Optional<ChargerContacts> charger;
  private final boolean beyondFiles;
  private final boolean needsRoom;

  /** The states that {@code [sim.start]} sets, by their index. */
  private final Map<Integer, Double> trueStart = new HashMap<>();

  private @Nullable Layout layout;

  /** The task has the obstacles that the controller is told of. */
  public TrueWorld(Table root, RobotTerms robot, Task task, Consumer<String> notes) {
    this.root = root;
    this.robot = robot;
    this.task = task;
    Table sim = root.table("sim");
    Table map = root.table("map");
    boolean own = sim.find("world").isPresent();
    boolean hasLidar = root.find("lidar").isPresent();
    file =
        sim.find("world").or(() -> map.find("file")).map(name -> new WorldFile(name, robot, notes));
    unknownIsFree = !own && WorldFile.unknownIsFree(map);
    if (!own) {
      task.world()
          .obstacles()
          .forEach(obstacle -> things.add(new Layout.Thing(obstacle, Layout.Kind.SEEN)));
    }
    needsRoom =
        hasLidar && file.isEmpty() && things.isEmpty() && robot.pose().position().size() >= 2;
    List<Layout.Thing> hidden = ObstacleTables.readHidden(sim, robot);
    things.addAll(hidden);
    charger =
        sim.find("charger")
            .map(given -> contacts(given.table().allowing("x", "y", "heading"), robot));
    boolean behind =
        root.table("charger")
            .find("approach")
            .filter(v -> !v.text().strip().equalsIgnoreCase("forward"))
            .isPresent();
    charger.ifPresent(contacts -> things.addAll(contacts.body(robot.robot().footprint(), behind)));
    beyondFiles = own || hasLidar || !hidden.isEmpty();
    List<Expr> placing =
        !robot.vehicle().derivesCost()
            ? robot.model().states()
            : robot.pose().hasQuaternion() ? robot.pose().position() : robot.pose().all();
    sim.table("start")
        .allowing(placing.stream().map(Expr::name).toList())
        .entries()
        .forEach(
            (name, value) ->
                trueStart.put(
                    robot.model().stateNames().indexOf(name), robot.constant(name, value)));
  }

  private static ChargerContacts contacts(Table table, RobotTerms robot) {
    ToDoubleFunction<String> value = key -> robot.constant(key, table.require(key, "0"));
    return new ChargerContacts(
        new Transform(
            value.applyAsDouble("x"), value.applyAsDouble("y"), value.applyAsDouble("heading")));
  }

  /** A copy with only what the controller is told of, which needs no file of its own. */
  public TrueWorld asMapped() {
    return new TrueWorld(root.without(List.of("sim")), robot, task, note -> {});
  }

  /** Whether it can hold more than the controller's files do, or is looked at by a lidar. */
  public boolean isBeyondFiles() {
    return beyondFiles;
  }

  /** The world around a simulated robot that starts in a state, at time 0. */
  public Surroundings around(double[] start) {
    Surroundings surroundings = around(start, start);
    surroundings.begin(0);
    return surroundings;
  }

  /** The world around an emulated robot, which {@code [sim.start]} may put somewhere else. */
  public Surroundings aroundEmulated(double[] believedStart) {
    double[] start = believedStart.clone();
    trueStart.forEach((index, value) -> start[index] = value);
    return around(start, believedStart);
  }

  private Surroundings around(double[] start, double[] believed) {
    return new Surroundings(
        needsRoom ? Layout.of(Room.around(task, List.of(start, believed)), things) : layout(),
        robot.robot(),
        start,
        OVERLAP * robot.vehicle().radius(),
        charger);
  }

  private synchronized Layout layout() {
    if (layout == null) {
      layout = Layout.of(file.map(f -> f.surfaces(unknownIsFree)).orElse(List.of()), things);
    }
    return layout;
  }

  /** Whether a simulated robot can start in a state. It reads the world's file, if need be. */
  public boolean hasRoomAt(double[] start) {
    return !beyondFiles || !around(start).startsInside();
  }

  /** Refuses a run whose emulated robot truly starts inside something. */
  public void requireRoom(Surroundings emulated) {
    if (emulated.startsInside()) {
      throw (trueStart.isEmpty() ? root : root.table("sim")).table("start").error(NO_ROOM);
    }
  }
}
