package sidestep.deploy.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import sidestep.app.internal.command.Sidestep;

/** Writes the Debian package's generated files, so that they cannot drift from the commands. */
public final class PackageFiles {
  private static final String ENDING =
      """
      .SH EXIT STATUS
      0 arrived, 1 did not arrive, 2 bad input, 3 device fault or safety stop.
      .SH ENVIRONMENT
      .TP
      .B SIDESTEP_JAVA_OPTS
      More options for the JVM.
      .SH FILES
      .TP
      .I /etc/default/sidestep
      Names the files that sidestep.service runs.
      .TP
      .I /usr/share/doc/sidestep
      The manual and the examples.
      """;

  private static final String STANDBY =
      """
      [Unit]
      Description=Sidestep robot controller, waiting for orders
      Documentation=man:sidestep(1)
      After=network.target
      Conflicts=sidestep.service
      Before=sidestep.service
      StartLimitIntervalSec=0

      %s[Install]
      WantedBy=multi-user.target
      """;

  private static final String RESTARTS =
      """
      # It starts at rest, so it may start again after a fault. Bad files, which give 2, stay bad.
      Restart=on-failure
      RestartSec=10
      RestartPreventExitStatus=2
      """;

  private PackageFiles() {}

  /**
   * Takes the folder, the version, the maintainer, the build's timestamp and the service's unit.
   */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    OffsetDateTime date = OffsetDateTime.parse(args[3]);
    CommandLine commands = Sidestep.commandLine();
    // A completion file is sourced, so it has no interpreter line.
    Files.writeString(
        folder.resolve("completion"),
        AutoComplete.bash("sidestep", commands).replaceFirst("#!.*\n", ""));
    Files.writeString(
        folder.resolve("sidestep-standby.service"), standby(Files.readString(Path.of(args[4]))));
    compress(folder.resolve("sidestep.1.gz"), manual(commands, args[1], date));
    compress(
        folder.resolve("changelog.gz"),
        "sidestep (%s) stable; urgency=medium\n\n  * Version %1$s.\n\n -- %s  %s\n"
            .formatted(
                args[1],
                args[2],
                date.format(
                    DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss Z", Locale.US))));
  }

  /** The unit that starts at boot has the other's user, limits and sandbox. */
  private static String standby(String unit) {
    String service = unit.substring(unit.indexOf("[Service]"), unit.indexOf("[Install]"));
    return STANDBY.formatted(
        service
            .replace("sidestep run ", "sidestep run --standby ")
            .replace("Restart=no\n", RESTARTS));
  }

  private static String manual(CommandLine commands, String version, OffsetDateTime date) {
    StringBuilder page =
        new StringBuilder(
            """
            .TH SIDESTEP 1 %s "sidestep %s"
            .SH NAME
            sidestep \\- steer robots that cannot move straight toward their goal
            .SH SYNOPSIS
            .B sidestep
            .IR COMMAND " [" OPTION "]... " FILE ...
            .SH COMMANDS
            """
                .formatted(date.toLocalDate(), version));
    for (CommandLine command : commands.getSubcommands().values()) {
      CommandSpec spec = command.getCommandSpec();
      page.append(".SS " + spec.name() + "\n" + line(spec.usageMessage().description()));
      spec.positionalParameters().forEach(each -> page.append(entry(each.paramLabel(), each)));
      for (OptionSpec option : spec.options()) {
        if (!option.usageHelp() && !option.versionHelp()) {
          String value = option.arity().max() > 0 ? " " + option.paramLabel() : "";
          page.append(entry(option.longestName() + value, option));
        }
      }
    }
    return page + ENDING;
  }

  private static String entry(String name, ArgSpec argument) {
    return ".TP\n.B " + line(name) + line(argument.description());
  }

  private static String line(String... text) {
    return "\\&" + String.join(" ", text).replace("-", "\\-") + "\n";
  }

  private static void compress(Path file, String text) throws IOException {
    try (OutputStream out = Files.newOutputStream(file);
        GZIPOutputStream gzip =
            new GZIPOutputStream(out) {
              {
                def.setLevel(Deflater.BEST_COMPRESSION);
              }
            }) {
      gzip.write(text.getBytes(StandardCharsets.UTF_8));
    }
    // Debian asks for the best compression, and reads it from a flag that Java leaves at 0.
    byte[] bytes = Files.readAllBytes(file);
    bytes[8] = 2;
    Files.write(file, bytes);
  }
}
