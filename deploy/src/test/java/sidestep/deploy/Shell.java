package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A program run to its end, with both its outputs. */
record Shell(int status, String out) {
  static final Path JAVA_HOME = Path.of("deploy/src/test/quick-java").toAbsolutePath();
  static final String JAVA = JAVA_HOME.resolve("bin/java").toString();
  static final Path JAR = Path.of("deploy/target/sidestep.jar").toAbsolutePath();

  static Shell run(Path folder, Object... words) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Stream.of(words).map(Object::toString).toList())
            .directory(folder.toAbsolutePath().toFile())
            .redirectErrorStream(true)
            .start();
    process.getOutputStream().close();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Shell(process.waitFor(), out);
  }

  /** Skips the test on a machine that lacks a tool, unless that is CI, which installs them all. */
  static void assumeInstalled(String path) {
    assumeTrue(Files.exists(Path.of(path)) || System.getenv("CI") != null, path + " is missing");
  }

  static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  String expect(int wanted) {
    assertThat(status).as(out).isEqualTo(wanted);
    return out;
  }
}
