package sidestep.app.internal.command;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import sidestep.app.internal.hardware.FirstFix;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.realtime.Preload;
import sidestep.app.internal.scenario.Preflight;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Table;
import sidestep.bridge.internal.device.GnssFix;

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
    Table settings = sessionOptions.applyTo(options.settings());
    Optional<GnssFix> fix =
        Optional.of(settings)
            .filter(root -> root.find("gnss").isPresent() && !boardOptions.emulate)
            .map(this::firstFix);
    Scenario scenario =
        options.loadTask(
            sessionOptions, fix.map(each -> FirstFix.placing(settings, each)).orElse(settings));
    fix.ifPresent(
        each -> Preflight.checkFixes(scenario, each.error(), sessionOptions.takesOrders()));
    if (boardOptions.emulate) {
      Preflight.checkEmulated(scenario);
    }

    return new DeviceRun(console, options, outputOptions, sessionOptions, scenario)
        .inRealTime(boardOptions);
  }

  /** What is wrong with the robot's own file is said before any waiting. */
  private GnssFix firstFix(Table settings) {
    Scenario.ofDevices(settings.without(List.of("start"))).hardware();

    return FirstFix.await(
        settings.table("gnss"),
        console.interruption()::newLatch,
        why -> {
          if (sessionOptions.standby) {
            options.note("Waiting for a device: " + why);
          }
          return sessionOptions.standby && !console.interruption().isRequested();
        });
  }
}
