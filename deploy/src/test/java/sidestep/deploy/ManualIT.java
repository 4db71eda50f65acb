package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Types each page's commands in order, with emulators for the robot and a folder for the board. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class ManualIT {
  /** Its commands are measurements that take minutes. The bench module tests short forms. */
  private static final Set<String> MEASUREMENTS = Set.of("docs/results.md");

  /** These run from the benchmarks' jar, and are measurements too. */
  private static final String BENCH_COMMAND =
      "\\./sidestep"
          + " (paper|localise|map|faults|drives|errands|crowds|homes|zones|covers|days|outdoors|balancers|picture|budgets|scaling|jmh)\\b.*";

  private static final Pattern BLOCK = Pattern.compile("(?s)```sh\n(.*?)```");
  private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)");

  /** A busy machine must not trip the watchdog, and its latency verdict is not under test. */
  private static final String SIDESTEP =
      """
      case $1 in
        run | check | latency) set -- "$@" --set safety.watchdog=2 --set safety.sensor_timeout=2 ;;
      esac
      case $* in
        *--emulate*) ;;
        run* | check* | calibrate*) set -- "$@" --emulate ;;
        latency*) "$JAVA_HOME/bin/java" -jar "$JAR" "$@" --seconds 1; exit $(($? > 1)) ;;
      esac
      exec "$JAVA_HOME/bin/java" -jar "$JAR" "$@"
      """;

  private static final String SSH =
      """
      for command; do :; done
      mkdir -p board && cd board && HOME=$PWD exec sh -c "$command"
      """;

  @TempDir Path here;
  private Process server;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(Stream.of(Path.of("README.md"), Path.of("CONTRIBUTING.md")), docs)
          .filter(page -> page.toString().endsWith(".md"))
          .sorted()
          .toList();
    }
  }

  static Stream<Path> pagesWithCommands() throws IOException {
    return pages().stream().filter(page -> !MEASUREMENTS.contains(page.toString()));
  }

  @ParameterizedTest
  @MethodSource("pagesWithCommands")
  @Execution(ExecutionMode.CONCURRENT)
  void itsCommandsWork(Path page) throws Exception {
    Files.createSymbolicLink(here.resolve("examples"), Path.of("examples").toAbsolutePath());
    script("sidestep", SIDESTEP);
    script("ssh", SSH);
    int port = Shell.freePort();
    List<String> commands = commands(page);
    for (String line : commands) {
      if (line.contains("--serve")) {
        List.of("/usr/bin/curl", "/usr/bin/python3").forEach(Shell::assumeInstalled);
        server =
            new ProcessBuilder(typed("exec " + line.replace("--serve", "--serve " + port)))
                .directory(here.toFile())
                .redirectErrorStream(true)
                .start();
        Launched.await(() -> listens(port));
      } else {
        Shell run = Shell.run(here, (Object[]) typed(line.replace(":8642", ":" + port)));
        assertThat(run.status()).as("%s: %s%n%s", page, line, run.out()).isZero();
      }
    }
    // A page that ends by starting a server leaves it to the reader.
    if (server != null && !commands.get(commands.size() - 1).contains("--serve")) {
      assertThat(server.waitFor(30, TimeUnit.SECONDS)).as("the page stops its server").isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void itsLinksLeadSomewhere(Path page) throws IOException {
    for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (!link.group(2).isEmpty()) {
        assertThat(Files.readAllLines(target))
            .filteredOn(line -> line.startsWith("#"))
            .map(title -> title.replaceAll("^#+ |[^\\w -]", "").replace(' ', '-'))
            .as("%s: %s", page, link.group())
            .anyMatch(link.group(2)::equalsIgnoreCase);
      }
    }
  }

  @AfterEach
  void endServer() {
    if (server != null) {
      server.destroyForcibly();
    }
  }

  /** Those for Maven, for setting up a board and for measuring are left out. Batches are cut. */
  private static List<String> commands(Path page) throws IOException {
    return BLOCK
        .matcher(Files.readString(page))
        .results()
        .flatMap(block -> block.group(1).lines())
        .filter(line -> line.matches("(\\./sidestep|curl|python3) .*"))
        .filter(line -> !line.matches(BENCH_COMMAND))
        .map(line -> line.replaceAll("--trials \\d+", "--trials 5"))
        .toList();
  }

  private String[] typed(String line) {
    return new String[] {
      "env",
      "JAVA_HOME=" + Shell.JAVA_HOME,
      "JAR=" + Shell.JAR,
      "PATH=" + here + ":" + System.getenv("PATH"),
      "no_proxy=127.0.0.1",
      "sh",
      "-c",
      line
    };
  }

  private void script(String name, String text) throws IOException {
    Path file = Files.writeString(here.resolve(name), "#!/bin/sh\n" + text);
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }

  private static boolean listens(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }
}
