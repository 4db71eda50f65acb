package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import sidestep.app.internal.deadman.ColdStop;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.DeviceBusyException;
import sidestep.bridge.internal.device.Stopwatch;

/** {@code sidestep stop}. */
@Command(
    name = "stop",
    description = "Stop the robot's motors now. A Sidestep that is driving them is ended first.")
final class StopCommand implements Callable<Integer> {
  private static final double PATIENCE_SECONDS = 4;

  /** How long a controller gets to stop by itself before it is killed. */
  private static final double GRACE_SECONDS = 1;

  @Mixin final ScenarioOptions options = new ScenarioOptions();

  private final Console console;
  private final Stopwatch sinceBusy = new Stopwatch();

  StopCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    String name =
        ColdStop.stop(
            Scenario.ofDevices(options.settings()).hardware().fittings().get(0),
            PATIENCE_SECONDS,
            this::endController);
    JsonObject json = new JsonObject();
    json.addProperty("stopped", name);
    options.print(console, json, List.of("Sent the stop to " + name + "."));
    return 0;
  }

  private void endController(DeviceBusyException busy) {
    boolean overdue = sinceBusy.seconds(System.nanoTime()) > GRACE_SECONDS;
    // Anyone can write a number into a lock file, so only a Java process that runs a robot is
    // ended.
    ProcessHandle.of(busy.pid())
        .filter(
            process ->
                process
                    .info()
                    .commandLine()
                    .filter(line -> line.matches("(?s).*java.* (run|check)( .*)?"))
                    .isPresent())
        .ifPresent(overdue ? ProcessHandle::destroyForcibly : ProcessHandle::destroy);
  }
}
