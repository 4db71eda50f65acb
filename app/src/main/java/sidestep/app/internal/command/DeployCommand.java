package sidestep.app.internal.command;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.output.Console;
import sidestep.app.internal.output.Json;
import sidestep.app.internal.remote.BoardSurvey;
import sidestep.app.internal.remote.Release;
import sidestep.app.internal.remote.Ssh;
import sidestep.app.internal.scenario.Bundle;
import sidestep.app.internal.scenario.Preflight;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.controller.internal.navigation.navigator.Outcome;

/** {@code sidestep deploy}. */
@Command(
    name = "deploy",
    description = "Copy this jar and the robot's files to a board over ssh. Nothing moves.")
final class DeployCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "USER@HOST",
      description = "The board, or its name in your ssh configuration.")
  String destination = "";

  @Parameters(
      index = "1..*",
      paramLabel = "FILE",
      description = "TOML files. The maps and references that they name go along.")
  List<Path> files = new ArrayList<>();

  @Option(names = "--rollback", description = "Go back to the release before.")
  boolean rollback;

  @Option(names = "--dry-run", description = "Check the board and show the plan. Change nothing.")
  boolean dryRun;

  @Option(
      names = "--folder",
      paramLabel = "DIR",
      description = "Where releases go on the board (default: sidestep, in the user's home).")
  String folder = "sidestep";

  @Option(names = "--ssh-config", paramLabel = "FILE", description = "For ssh's -F.")
  @Nullable Path sshConfig;

  @Option(names = "--json", description = "Print one JSON object on stdout.")
  boolean json;

  private final Console console;
  private final JsonObject object = new JsonObject();
  private final List<String> words = new ArrayList<>();

  DeployCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    Ssh board = new Ssh(destination, folder, Optional.ofNullable(sshConfig));
    boolean ok = rollback ? rollBack(board) : install(board);
    object.addProperty("dry_run", dryRun);
    object.addProperty("ok", ok);
    console.print(json, object, words);
    return ok ? 0 : Outcome.FAULT.exitStatus();
  }

  private boolean rollBack(Ssh board) {
    BoardSurvey survey = BoardSurvey.of(board);
    if (survey.fact("previous").isEmpty()) {
      throw new DeviceException(
          String.format(
              "%s has no earlier release in %s; deploy the files that you want",
              destination, folder));
    }
    String number = dryRun ? survey.fact("previous") : Release.rollBack(board);
    object.addProperty("release", number);
    words.add(
        String.format(
            "%s back from release %s to %s on %s.",
            dryRun ? "It would go" : "Went", survey.fact("current"), number, destination));
    return true;
  }

  private boolean install(Ssh board) {
    Scenario scenario = validated();
    Bundle bundle = new Bundle(scenario, Release.OWN_NAMES);
    List<String> names = files.stream().map(bundle::addToml).toList();
    Release release = new Release(bundle.files());
    BoardSurvey survey = BoardSurvey.of(board);
    words.add(destination + ": " + survey.describe() + ".");
    List<String> missing = survey.obstacles(release.bytes());
    list("missing", "MISSING  ", missing);
    list(
        "warnings",
        "WARNING  ",
        survey.warnings(scenario.hasDrive() ? scenario.hardware().groups() : Set.of()));
    object.add("files", Json.tree(release.names()));
    object.addProperty("previous", survey.fact("current"));
    if (!missing.isEmpty()) {
      words.add("Nothing was copied.");
      return false;
    }
    String contents = String.join(", ", release.names()) + " (" + (release.bytes() >> 20) + " MB)";
    String current = board.folder() + "/current";
    if (dryRun) {
      String before = survey.fact("current");
      words.add("It would copy " + contents + " and verify their checksums.");
      words.add(
          before.isEmpty()
              ? "They would be the first release, in " + current + "."
              : "They would take the place of release " + before + " in " + current + ".");
      return true;
    }
    String number = release.install(board);
    object.addProperty("release", number);
    words.add("Copied and verified " + contents + " as release " + number + ".");
    words.add("Nothing was started. On the board:");
    words.add("  cd " + Ssh.quoted(current));
    String arguments = names.stream().map(Ssh::quoted).collect(Collectors.joining(" "));
    words.add("  ./sidestep check " + arguments);
    words.add("  ./sidestep run " + arguments);
    return true;
  }

  /** A robot's file may go alone, and get its goals on the board. */
  private Scenario validated() {
    if (files.isEmpty()) {
      throw new BadInput("deploy has no files; name them after the board, or give --rollback");
    }
    Scenario scenario = Scenario.load(files, List.of());
    if (scenario.hasTask()) {
      scenario.starts().onDevices();
      Mission.of(Preflight.check(scenario));
    }
    return scenario;
  }

  private void list(String key, String label, List<String> lines) {
    object.add(key, Json.tree(lines));
    lines.forEach(line -> words.add(label + line));
  }
}
