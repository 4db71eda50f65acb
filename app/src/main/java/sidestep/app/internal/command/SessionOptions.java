package sidestep.app.internal.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import sidestep.app.internal.geo.Origins;
import sidestep.app.internal.hardware.Positioning;
import sidestep.app.internal.job.Jobs;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.app.internal.output.OutputFile;
import sidestep.app.internal.scenario.Bundle;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.serve.Address;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;

/** The log and the server of a single run. */
final class SessionOptions {
  @Option(
      names = "--log",
      paramLabel = "OUT.mcap",
      description =
          "Write the flight log here. Without it, run writes one into the folder of logs.")
  @Nullable Path log;

  @Option(
      names = "--serve",
      arity = "0..1",
      paramLabel = "[HOST:]PORT",
      parameterConsumer = OnlyAnAddress.class,
      description =
          "Stay up in real time, with a page and an HTTP API (default: "
              + Address.USUAL
              + "). Beyond the loopback address, set SIDESTEP_TOKEN.")
  @Nullable String serve;

  @Option(
      names = "--save-map",
      paramLabel = "OUT.yaml",
      description =
          "When the run ends, write the map, with all that the lidar has seen, as a ROS map. One"
              + " that it replaces goes to the trash.")
  @Nullable Path savedMap;

  @Option(
      names = "--explore",
      description = "Map all the floor that the robot can reach, and return to the start.")
  boolean explore;

  @Option(
      names = "--standby",
      description =
          "For starting at boot: serve, leave out the files' task, and wait for devices that come"
              + " late. Nothing moves until it is told to.")
  void standBy(boolean given) {
    standby = given;
    serve = given && serve == null ? Address.USUAL : serve;
  }

  boolean standby;

  /** Only a real robot writes to the real robot's places, drives and maps. */
  boolean realRobot;

  /** A run in simulated time writes a log only if it is asked to. */
  boolean simulatedTime;

  boolean areGiven() {
    return log != null || savedMap != null || takesOrders();
  }

  /** Whether the robot is to take goals while it runs, and so needs none in its files. */
  boolean takesOrders() {
    return serve != null || explore;
  }

  /**
   * The settings as these options have them. With no page, nobody could re-arm the robot. After a
   * power cut, one with a lidar may be anywhere.
   */
  Table applyTo(Table settings) {
    if (!standby) {
      return Settings.overridden(
          settings, explore && serve == null ? List.of("safety.on_stop=exit") : List.of());
    } else if (explore) {
      throw new BadInput("--standby waits to be told what to do; leave out --explore");
    }
    Origins.requireForAnyStart(settings);
    Table idle =
        settings
            .without(
                List.of(
                    "goal",
                    "waypoint",
                    "reference",
                    settings.find("lidar").or(() -> settings.find("gnss")).isPresent()
                        ? "start"
                        : ""))
            .with("path", settings.table("path").without(List.of("file", "repeat")));
    return Settings.overridden(idle, List.of("safety.on_stop=wait"));
  }

  Optional<Address> address() {
    return Optional.ofNullable(serve)
        .map(
            text ->
                Address.of(text, Objects.toString(System.getenv("SIDESTEP_TOKEN"), "").strip()));
  }

  /**
   * Checks the address and the files to write, and returns the files that no other output may be.
   */
  List<Path> check(Scenario scenario, List<Path> inputs) {
    address();
    Optional<String> refusal = Jobs.whyNotExplore(scenario).filter(unused -> explore);
    if (refusal.isPresent()) {
      throw new BadInput("--explore " + refusal.get());
    }
    List<Path> taken = new ArrayList<>(inputs);
    taken.addAll(Bundle.sources(scenario));
    if (log != null) {
      OutputFile.reserve(log, taken).close();
      taken.add(log);
    }
    Path savedMap = this.savedMap;
    if (savedMap != null) {
      if (scenario.positioning() == Positioning.GNSS) {
        throw new BadInput("--save-map is not for a robot with [gnss], whose lidar makes no map");
      } else if (scenario.positioning() == Positioning.DEAD_RECKONING) {
        throw new BadInput("--save-map needs a lidar to see with; add a [lidar] table");
      }
      List<Path> others = new ArrayList<>(taken);
      // The robot's own map may be brought up to date, since nothing of it is lost.
      scenario
          .settings()
          .table("map")
          .find("file")
          .map(Value::path)
          .filter(map -> RosMap.isOne(map) && OutputFile.isSame(map, savedMap))
          .ifPresent(map -> List.of(map, new RosMap(map).image()).forEach(others::remove));
      for (Path file : List.of(savedMap, RosMapWriter.imageOf(savedMap))) {
        OutputFile.reserve(file, others).close();
        taken.add(file);
      }
    }
    return taken;
  }

  /** Lets a file follow a bare --serve. */
  static final class OnlyAnAddress implements IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // The library's own signature.
    public void consumeParameters(Stack<String> args, ArgSpec option, CommandSpec command) {
      option.setValue(
          !args.isEmpty() && Address.FORM.matcher(args.peek()).matches()
              ? args.pop()
              : Address.USUAL);
    }
  }
}
