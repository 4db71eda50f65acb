package sidestep.app.internal.command;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.realtime.Preload;
import sidestep.app.internal.scenario.Preflight;
import sidestep.app.internal.scenario.Scenario;

/** {@code sidestep run}. */
@Command(name = "run", description = "Run the closed loop in real time on the robot's devices.")
final class RunCommand implements Callable<Integer> {

  @Mixin final ScenarioOptions options = new ScenarioOptions();
  @Mixin final OutputOptions outputOptions = new OutputOptions();

  @Mixin final SessionOptions sessionOptions = new SessionOptions();
  @Mixin final BoardOptions boardOptions = new BoardOptions();

  private final Console console;

  RunCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Preload.begin();
    sessionOptions.realRobot = !boardOptions.emulate;
    Scenario scenario = options.loadTask(sessionOptions);
    if (boardOptions.emulate) {
      Preflight.checkEmulated(scenario);
    }

    return new DeviceRun(console, options, outputOptions, sessionOptions, scenario)
        .inRealTime(boardOptions);
  }
}
