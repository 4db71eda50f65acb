package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.emulation.EmulatedBoard;

/**
 * The peak memory of a served Roomba with a lidar and of its dead-man process, as the launcher
 * starts them. It is a measurement, which runs only with {@code -Dseconds=…}.
 */
@EnabledIfSystemProperty(named = "seconds", matches = "\\d+")
class MemoryIT {
  private static final String LAUNCHER =
      "app/src/main/resources/sidestep/app/internal/remote/launcher.sh";
  private static final double BUDGET_MEGABYTES = 180;

  private final HttpClient client = HttpClient.newHttpClient();
  private String api;

  @Test
  void bothProcessesKeepWithinTheirBudget() throws Exception {
    Scenario truth =
        Scenario.load(
            List.of(Path.of("examples/roomba.toml"), Path.of("examples/flat.toml")), List.of());
    EmulatedBoard board = new EmulatedBoard(System::nanoTime);
    truth.hardware().emulate(board, truth.starts().single());
    Shell.run(Path.of(""), "env", "SIDESTEP_JAR=" + Shell.JAR, "sh", LAUNCHER, "--archive-classes")
        .expect(0);
    int port = Shell.freePort();
    api = "http://127.0.0.1:" + port + "/api/";
    try (Pty drive = new Pty(board.serials().get("/dev/ttyUSB0"));
        Pty lidar = new Pty(board.serials().get("/dev/ttyUSB1"))) {
      String line =
          "run examples/roomba.toml examples/flat.toml --serve %d --set drive.port=%s --set"
              + " lidar.port=%s";
      ProcessBuilder launcher = new ProcessBuilder("sh", LAUNCHER).inheritIO();
      launcher.command().addAll(List.of(line.formatted(port, drive.path, lidar.path).split(" ")));
      launcher.environment().put("SIDESTEP_JAR", Shell.JAR.toString());
      Process sidestep = launcher.start();
      try {
        Thread.sleep(10_000);
        watchAndSend(Integer.getInteger("seconds"));
        double controller = peakMegabytes(sidestep.pid());
        double deadMan = peakMegabytes(sidestep.children().findFirst().orElseThrow().pid());
        System.out.printf("controller %.0f MB, dead man %.0f MB%n", controller, deadMan);
        assertThat(controller + deadMan).isLessThan(BUDGET_MEGABYTES);
      } finally {
        sidestep.destroy();
        sidestep.waitFor();
      }
    }
  }

  /** As the page does, and to and fro across the flat. */
  private void watchAndSend(int seconds) throws Exception {
    client.sendAsync(request("stream").build(), BodyHandlers.discarding());
    get("world");
    List<String> goals = List.of("{\"x\": 1, \"y\": 1}", "{\"x\": 5.1, \"y\": 3.9}");
    for (int tick = 0, trips = 0; tick < 5 * seconds; tick++) {
      for (String layer : List.of("scan", "obstacles", "path")) {
        get("layers/" + layer);
      }
      if (get("state").contains("\"arrived\"")) {
        client.send(
            request("goal")
                .POST(HttpRequest.BodyPublishers.ofString(goals.get(trips++ % 2)))
                .build(),
            BodyHandlers.discarding());
      }
      Thread.sleep(200);
    }
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(api + path));
  }

  private String get(String path) throws Exception {
    return client.send(request(path).build(), BodyHandlers.ofString()).body();
  }

  private static double peakMegabytes(long pid) throws IOException {
    String status = Files.readString(Path.of("/proc/" + pid + "/status"));
    return Double.parseDouble(status.replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1")) / 1024;
  }
}
