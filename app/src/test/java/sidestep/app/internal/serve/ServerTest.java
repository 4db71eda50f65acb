package sidestep.app.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.eclipse.jetty.http.HttpFields;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.internal.command.Cli;

@Timeout(90)
class ServerTest {
  @TempDir Path folder;

  private static double x(JsonObject state, String key) {
    return state.getAsJsonObject(key).get("x").getAsDouble();
  }

  private static BufferedReader reader(Socket socket) throws IOException {
    return new BufferedReader(
        new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
  }

  @Test
  @Tag("slow")
  void goalsPosesAndTicksCutShortReplayExactly() throws Exception {
    Path log = folder.resolve("run.mcap");
    // So much work in so short a period that ticks run out of time.
    try (Serving robot =
        new Serving(
            "run examples/roomba.toml --emulate --set controller.period=0.02 --set"
                + " controller.sweeps=100 --set controller.horizon=8 --set controller.step=0.02"
                + " --log "
                + log)) {
      assertThat(robot.get("state").json().get("status").getAsString()).isEqualTo("idle");
      assertThat(robot.post("goal", "{'x': 2, 'y': 1}").json().get("id").getAsInt()).isEqualTo(1);
      robot.await(state -> x(state, "true_state") > 0.05);
      robot.post("pose", "{'x': -1, 'y': 0, 'heading': 0, 'age': 0.2}");
      robot.await(state -> x(state, "state") < -0.5);
      robot.post("cancel", "");
      robot.awaitStatus("idle");
      robot.post("goal", "{'x': '-2 m', 'y': 0, 'heading': '90 deg'}");
      robot.post("shutdown", "");
      assertThat(robot.awaitStatus("stopped").getAsJsonObject("command").get("left").getAsDouble())
          .isZero();
      assertThat(robot.post("goal", "{'x': 0, 'y': 0}").status()).isEqualTo(409);
      assertThat(robot.finish().json().get("outcome").getAsString()).isEqualTo("interrupted");
    }
    Cli replay = Cli.run("replay --json", log);
    assertThat(replay.json().get("identical").getAsBoolean()).as(replay.out()).isTrue();
    assertThat(replay.json().get("complete").getAsBoolean()).isTrue();
    assertThat(replay.number("cut_short")).isPositive();
  }

  @Test
  @Tag("slow")
  void itOutlivesItsGoalsAndRefusesBadOnesWithoutMoving() throws Exception {
    try (Serving robot =
        new Serving(
            "sim examples/roomba.toml --set goal.x=0.1 --set safety.fence.y=[-1,1] --set"
                + " obstacle=[{x=1,y=0,radius=0.2}]")) {
      robot.awaitStatus("arrived");
      Map.of(
              "{'x': 1, 'y': 0}",
              "inside an obstacle",
              "{'x': 0, 'y': 2}",
              "fence",
              "{'x': 0}",
              "has no y",
              "{'x': 0, 'y': 0, 'heding': 1}",
              "heading",
              "{'x': 1e999, 'y': 0}",
              "not finite",
              "{'x': [0], 'y': 0}",
              "is not a length",
              "{'x': '3 s', 'y': 0}",
              "is a time",
              "[".repeat(4000),
              "not a JSON object",
              "",
              "not a JSON object",
              " ".repeat(5000),
              "over 4096 bytes")
          .forEach(
              (body, complaint) ->
                  assertThat(robot.post("goal", body).json().get("error").getAsString())
                      .contains(complaint));
      assertThat(robot.post("pose", "{'x': 0, 'y': 0, 'unix_time': 5}").json().toString())
          .contains("clocks");
      assertThat(robot.post("pose", "{'x': 0, 'y': 0}").status()).isEqualTo(400);
      assertThat(x(robot.awaitStatus("arrived"), "state")).isCloseTo(0.1, within(0.01));
      robot.post("goal", "{'x': -0.1, 'y': 0}");
      assertThat(x(robot.awaitStatus("arrived"), "state")).isCloseTo(-0.1, within(0.01));
    }
  }

  @Test
  @Tag("slow")
  void otherSitesAndFloodsAreRefusedButNeverAStop() throws Exception {
    try (Serving robot = new Serving("sim examples/roomba.toml");
        Socket rebound = robot.raw("POST /api/stop", "other.example")) {
      assertThat(reader(rebound).readLine()).contains("403");
      for (String origin : List.of("http://other.example", "null", "http://127.0.0.1:1")) {
        assertThat(robot.post("goal", "{'x': 1, 'y': 0}", "Origin", origin).status())
            .isEqualTo(403);
      }
      assertThat(robot.get("stop").status()).isEqualTo(405);
      assertThat(robot.get("nothing").status()).isEqualTo(404);
      assertThat(IntStream.range(0, 2000).anyMatch(i -> robot.post("goal", "").status() == 429))
          .isTrue();
      assertThat(x(robot.awaitStatus("idle"), "state")).isZero();
      assertThat(robot.post("stop", "", "Origin", "http://" + robot.url.getAuthority()).status())
          .isEqualTo(200);
      robot.awaitStatus("disarmed");
    }
  }

  @Test
  @Tag("slow")
  void theStreamGoesOnBesideClientsThatNeverRead() throws Exception {
    List<Socket> deaf = new ArrayList<>();
    try (Serving robot = new Serving("sim examples/roomba.toml");
        Socket live = robot.raw("GET /api/stream", "localhost")) {
      BufferedReader stream = reader(live);
      assertThat(stream.readLine()).contains("200");
      while (deaf.size() < Streams.MOST_CLIENTS - 1) {
        deaf.add(robot.raw("GET /api/stream", "localhost"));
        assertThat(reader(deaf.get(deaf.size() - 1)).readLine()).contains("200");
      }
      assertThat(robot.get("stream").status()).isEqualTo(503);
      robot.post("goal", "{'x': 0.1, 'y': 0}");
      assertThat(stream.lines().anyMatch(line -> line.contains("\"arrived\""))).isTrue();
    } finally {
      for (Socket socket : deaf) {
        socket.close();
      }
    }
  }

  @Test
  @Tag("slow")
  void aRecordingThatIsUnderWayWhenTheRunEndsIsSaved() throws Exception {
    try (Serving robot = new Serving("sim examples/roomba.toml --set serve.folder=" + folder)) {
      robot.post("recording/start", "");
      robot.post("goal", "{'x': 1, 'y': 0}");
      robot.await(state -> x(state, "state") > 0.15);
      robot.post("shutdown", "");
      JsonObject end = robot.finish().json();
      List<double[]> points = Cli.rows(Path.of(end.get("recording").getAsString()));
      assertThat(points.get(0)[0]).isZero();
      assertThat(points.get(points.size() - 1)[0]).isCloseTo(x(end, "state"), within(0.001));
      assertThat(folder.resolve("simulated/paths").toFile().list()).hasSize(1);
    }
  }

  @Test
  void anAddressBeyondTheLoopbackNeedsAToken() {
    assertThatThrownBy(() -> Address.of("0.0.0.0:8642", "")).hasMessageContaining("SIDESTEP_TOKEN");
    assertThatThrownBy(() -> Address.of("8642", "short")).hasMessageContaining("16 or more");
    Access gate = new Access("0123456789abcdef");
    HttpFields.Mutable request = HttpFields.build();
    assertThatThrownBy(() -> gate.checkCaller(request)).hasMessageContaining("token");
    request.put("Authorization", "Bearer 0123456789abcdeF");
    assertThatThrownBy(() -> gate.checkCaller(request)).hasMessageContaining("token");
    request.put("Authorization", "Bearer 0123456789abcdef");
    gate.checkCaller(request);
  }

  @Test
  void aStopWhileTheEscsArmRefusesTheRearmingAndIsToldOf() throws Exception {
    Path log = folder.resolve("run.mcap");
    try (Serving robot =
        new Serving("run examples/car.toml --emulate --set drive.arm_time=2 --log " + log)) {
      robot.post("stop", "");
      robot.awaitStatus("disarmed");
      // The pulses end after a few frames of neutral, and only then must the ESCs arm again.
      Thread.sleep(200);
      CompletableFuture<Serving.Answer> rearming =
          CompletableFuture.supplyAsync(
              () -> robot.post("rearm", ""), task -> new Thread(task).start());
      double began = time(robot.await(state -> state.toString().contains("ESCs are arming")));
      robot.await(state -> time(state) > began + 0.1);
      robot.post("stop", "");
      assertThat(rearming.join().status()).isEqualTo(409);
      assertThat(rearming.join().json().toString()).contains("stopped from the page");
      double refused = time(robot.get("state").json());
      robot.await(state -> time(state) > refused + 0.1);
      robot.post("shutdown", "");
      assertThat(robot.finish().err().lines().filter(line -> line.startsWith("Disarmed: it was")))
          .hasSize(2);
    }
    assertThat(Files.readString(log, StandardCharsets.ISO_8859_1).split("\"disarmed\"")).hasSize(3);
  }

  private static double time(JsonObject state) {
    return state.get("time").getAsDouble();
  }
}
