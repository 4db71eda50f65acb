package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sidestep.app.internal.hardware.LidarTable;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Origin;
import sidestep.app.internal.settings.Resource;
import sidestep.app.internal.settings.TextFile;
import sidestep.app.internal.settings.Value;
import sidestep.bridge.internal.drive.sketch.Sketch;

/** {@code sidestep init}. */
@Command(
    name = "init",
    description =
        "Write a robot.toml and a task.toml to edit, and for an Arduino its sketch. Nothing is"
            + " overwritten.")
final class InitCommand implements Callable<Integer> {
  /** The examples that each template's two files are made from. */
  static final Map<String, List<String>> TEMPLATES =
      new TreeMap<>(
          Map.of(
              "roomba",
              List.of("roomba", "sidestep"),
              "roboclaw",
              List.of("roboclaw", "sidestep"),
              "ros-arduino-bridge",
              List.of("arduino", "sidestep"),
              "arduino",
              List.of("arduino-sketch", "sidestep"),
              "h-bridge",
              List.of("h-bridge", "sidestep"),
              "mecanum",
              List.of("mecanum", "sidestep"),
              "car",
              List.of("car", "sidestep"),
              "submarine",
              List.of("submarine", "sidestep-underwater"),
              "mower",
              List.of("mower", "lawn"),
              "boat",
              List.of("survey-boat", "survey")));

  private static final Set<String> AFLOAT = Set.of("submarine", "boat");

  private static final String LIDAR =
      """

      [lidar]
      type = %-24s # "ld06" for an LD06 or LD19, "rplidar" for an A1 or C1
      port = "/dev/ttyUSB%d"           # with two adapters, check gives names that survive a restart
      position = ["0 mm", "0 mm"]     # ahead of the robot's position, and to its left
      # check --move measures the mounting. A roll of 180 deg is upside down.
      mounting = { heading = "0 deg", roll = "0 deg" }
      field_of_view = "360 deg"       # centred ahead; less if the robot blocks the rest
      """;

  @Parameters(
      index = "0",
      paramLabel = "TEMPLATE",
      description =
          "roomba, roboclaw, arduino, ros-arduino-bridge, h-bridge, mecanum, car, mower, submarine"
              + " or boat.")
  String template = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "DIR",
      description = "Where to write them (default: here).")
  Path folder = Path.of("");

  @Option(
      names = "--lidar",
      paramLabel = "TYPE",
      description = "Add a lidar to a robot on wheels: ld06 (also for an LD19) or rplidar.")
  @Nullable String lidar;

  @Option(names = "--json", description = "Print one JSON object on stdout.")
  boolean json;

  private final Console console;

  InitCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    List<String> examples =
        new Value(new Origin("init", folder), "TEMPLATE", template).choice(TEMPLATES);
    String robot = example(examples.get(0));
    Map<Path, String> texts = new LinkedHashMap<>();
    texts.put(folder.resolve("robot.toml"), robot + lidarTable(robot));
    texts.put(folder.resolve("task.toml"), example(examples.get(1)));
    if (examples.get(0).equals("arduino-sketch")) {
      // The Arduino IDE wants a sketch in a folder of its own name.
      texts.put(
          folder.resolve("sidestep-sketch/sidestep-sketch.ino"),
          Resource.text(Sketch.class, Sketch.SOURCE));
    }
    List<Path> files = List.copyOf(texts.keySet());
    for (Path file : files) {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw new BadInput(
            file
                + ": exists already, so nothing was written; move it away, or name another folder");
      }
    }
    texts.forEach(this::write);
    JsonObject object =
        Json.object("files", Json.tree(files.stream().map(Path::toString).toList()));
    console.out().println(json ? object : nextSteps(files));
    return 0;
  }

  private void write(Path file, String text) {
    try {
      Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
      Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
    } catch (IOException e) {
      throw new BadInput(
          file
              + ": cannot be written: "
              + (Files.isRegularFile(folder)
                  ? folder + " is a file; name a folder"
                  : TextFile.explain(file, e)),
          e);
    }
  }

  private static String example(String name) {
    return Resource.text(InitCommand.class, "/sidestep/examples/" + name + ".toml");
  }

  /** Empty without --lidar. The lidar takes the first USB adapter that the robot leaves free. */
  private String lidarTable(String robot) {
    if (lidar == null) {
      return "";
    }
    Value type = new Value(new Origin("init", folder), "--lidar", lidar);
    if (AFLOAT.contains(template.strip().toLowerCase(Locale.ROOT))) {
      throw type.error("is for a robot that drives on a floor; leave it out");
    }
    return LIDAR.formatted(
        '"' + type.choice(LidarTable.TYPES) + '"', robot.contains("/dev/ttyUSB0") ? 1 : 0);
  }

  private static String nextSteps(List<Path> files) {
    Path robot = files.get(0);
    String both = robot + " " + files.get(1);
    String sketch =
        files.size() > 2
            ? "Wrote " + files.get(2) + ". Upload it as it is, with the Arduino IDE.\n"
            : "";
    return String.join(
        "\n",
        sketch + "Wrote " + robot + " and " + files.get(1) + ". Edit them, and then:",
        "  sidestep run " + both + " --emulate",
        "  sidestep check " + robot + " --move",
        "  sidestep run " + both);
  }
}
