package sidestep.app.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import sidestep.bridge.internal.io.board.Board;

/**
 * Goes through the usual commands, so that the launcher can list the classes that they load and
 * archive them. No device is opened.
 */
public final class TrainingRun {
  private TrainingRun() {}

  /** The argument is an empty folder to work in. */
  public static void main(String[] args) {
    Path folder = Path.of(args[0]);
    Console console = Console.ofProcess();
    Sidestep.execute(console, "init", "roomba", folder.toString(), "--lidar", "ld06");
    List<String> task =
        List.of(
            folder.resolve("robot.toml").toString(),
            folder.resolve("task.toml").toString(),
            "--set=arrival.timeout=0.3",
            "--set=realtime.priority=0");
    execute(console, task, "sim");
    execute(console, task, "run", "--emulate", "--json", "--log=" + folder.resolve("run.mcap"));
    Board.prepare();
    System.exit(0);
  }

  private static void execute(Console console, List<String> task, String... command) {
    List<String> words = new ArrayList<>(List.of(command));
    words.addAll(task);
    Sidestep.execute(console, words.toArray(String[]::new));
  }
}
