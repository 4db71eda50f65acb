package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** The packaged jar as a process of its own. */
final class Launched implements AutoCloseable {
  final Process process;

  /** Splits the line at spaces, and adds --json. */
  Launched(String line) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    // A build that runs in the background hands on an ignored SIGINT.
    List<String> command =
        new ArrayList<>(
            List.of("env", "--default-signal", java, "-jar", "deploy/target/sidestep.jar"));
    command.addAll(List.of((line + " --json").split(" ")));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    for (int millis = 0; millis < 30_000 && !condition.getAsBoolean(); millis++) {
      Thread.sleep(1);
    }
    assertThat(condition.getAsBoolean()).isTrue();
  }

  void signal(String name) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -s " + name + " " + process.pid())
                .start()
                .waitFor())
        .isZero();
  }

  /** Waits for the exit, checks its status, and returns the JSON. */
  JsonObject finish(int status) throws IOException, InterruptedException {
    assertThat(process.waitFor(90, TimeUnit.SECONDS)).isTrue();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.exitValue()).as(out).isEqualTo(status);
    System.out.print(out);
    return JsonParser.parseString(out).getAsJsonObject();
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
