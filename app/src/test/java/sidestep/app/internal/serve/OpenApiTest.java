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
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.internal.command.Cli;
import sidestep.app.internal.serve.Contract.Operation;

/** Holds the description against the real server. Its list of routes drives the other checks. */
@Tag("slow")
@Timeout(120)
class OpenApiTest {
  private static final String ROOMBA = "examples/roomba.toml";

  @TempDir Path folder;

  private Serving serving(String line) throws InterruptedException {
    return new Serving(line + " --set serve.folder=" + folder.resolve("kept"));
  }

  private static String route(Operation operation) {
    return operation.path().substring("/api/".length());
  }

  private static double x(JsonObject state) {
    return state.getAsJsonObject("true_state").get("x").getAsDouble();
  }

  private static String text(JsonObject json, String key) {
    return json.get(key).getAsString();
  }

  private static BufferedReader reader(Socket socket) throws IOException {
    return new BufferedReader(
        new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8));
  }

  private static JsonObject driveUntil(Contract api, double forward, Predicate<JsonObject> done)
      throws InterruptedException {
    long ticket = 0;
    JsonObject state = api.get("state").json();
    for (; !done.test(state); state = api.get("state").json()) {
      JsonObject answer =
          api.post("drive", "{'forward': %s, 'ticket': %d}".formatted(forward, ticket)).json();
      ticket = answer.has("ticket") ? answer.get("ticket").getAsLong() : 0;
      Thread.sleep(30);
    }
    return state;
  }

  @Test
  void aDaysWorkUsesEveryRouteAsDescribedAndReplaysExactly() throws Exception {
    Path log = folder.resolve("run.mcap");
    try (Serving robot =
        serving(
            "run "
                + ROOMBA
                + " --emulate --set lidar={type='ld06',port='/dev/ttyUSB1'} --set"
                + " sim.obstacle=[{x=0.55,y=0,radius=0.08,low=true}]"
                + " --log "
                + log)) {
      Contract api = new Contract(robot);
      teachAndBump(api);
      comeBack(robot, api);
      tidyUp(api);
      work(api);
      for (Operation each : api.operations()) {
        if (each.method().equals("GET") && !route(each).equals("stream")) {
          api.get(route(each));
        }
      }
      try (Socket stream = robot.raw("GET /api/stream", "localhost")) {
        String event =
            reader(stream)
                .lines()
                .filter(line -> line.startsWith("data: "))
                .findFirst()
                .orElseThrow();
        api.assertFits("/components/schemas/State", event.substring("data: ".length()));
        api.succeeded.add("GET /api/stream");
      }
      api.ok("stop", "");
      api.ok("shutdown", "");
      api.assertFits("/components/schemas/State", robot.awaitStatus("stopped").toString());
      assertThat(api.succeeded)
          .containsExactlyInAnyOrderElementsOf(
              api.operations().stream().map(Operation::toString).toList());
      assertThatThrownBy(() -> api.assertFits("/components/schemas/State", "{}"))
          .isInstanceOf(AssertionError.class);
      assertThat(robot.finish().status()).isEqualTo(1);
    }
    Cli replay = Cli.run("replay --json", log);
    assertThat(replay.json().get("identical").getAsBoolean()).as(replay.out()).isTrue();
    assertThat(replay.json().get("complete").getAsBoolean()).isTrue();

    Cli again =
        Cli.run(
            "sim "
                + ROOMBA
                + " --json --set map.file="
                + folder.resolve("kept/simulated/maps/room.yaml")
                + " --set map.unknown=free --set path.file="
                + folder.resolve("kept/simulated/paths/out.csv"));
    assertThat(again.status()).as(again.toString()).isZero();
    assertThat(again.json().getAsJsonObject("state").get("x").getAsDouble()).isBetween(0.08, 0.4);
  }

  private static void teachAndBump(Contract api) throws InterruptedException {
    api.ok("places", "{'name': 'dock'}");
    api.ok("recording/start", "");
    driveUntil(api, 0.2, state -> x(state) > 0.1);
    api.ok("recording/save", "{'name': 'out'}");
    driveUntil(api, 0.3, state -> !state.getAsJsonArray("bumps").isEmpty());
    api.ok("drive", "{}");
    assertThat(api.ok("clear-bumps", "").get("cleared").getAsInt()).isEqualTo(1);
    api.ok("stop", "");
    for (String refused : List.of("goal", "resume")) {
      assertThat(api.post(refused, "{'place': 'dock'}").status()).isEqualTo(409);
    }
    assertThat(text(api.ok("rearm", ""), "status")).isEqualTo("idle");
    driveUntil(api, -0.3, state -> x(state) < 0.2);
    api.ok("drive", "{}");
  }

  private static void comeBack(Serving robot, Contract api) throws InterruptedException {
    api.ok("goal", "{'place': 'dock', 'reverse': true}");
    assertThat(text(api.ok("pause", ""), "status")).isEqualTo("paused");
    api.ok("resume", "");
    assertThat(x(robot.awaitStatus("arrived"))).isCloseTo(0, within(0.04));
    api.ok("map/save", "{'name': 'room'}");
    api.ok("route", "{'path': 'out'}");
    api.ok("route", "{'waypoints': [{'x': 0, 'y': 0.3}, {'place': 'dock'}]}");
    api.ok("cancel", "");
    api.ok("pose", "{'x': 0, 'y': 0, 'age': 0}");
    assertThat(text(api.ok("set-pose", "{'place': 'dock'}"), "verdict")).isEqualTo("placed");
    assertThat(api.ok("places/delete", "{'name': 'dock'}").getAsJsonArray("places")).isEmpty();
    api.ok("recording/discard", "");
  }

  private static void work(Contract api) {
    api.ok("places", "{'name': 'charger', 'x': -0.5, 'y': 0, 'heading': 3}");
    api.ok(
        "rounds",
        "{'name': 'night', 'waypoints': [{'place': 'couch', 'wait': '2 s'}], 'repeat': 'forever'}");
    api.ok(
        "zones",
        "{'name': 'rug', 'kind': 'slow', 'speed': 0.1, 'polygon': [[-1, -1], [1, -1], [0, 1]]}");
    String[][] jobs = {
      {"explore", "explore", ""},
      {"round", "route", "{'round': 'night'}"},
      {"charge", "charge", ""},
      {"cover", "cover", "{'polygon': [[-2, -2], [-1, -2], [-1, -1], [-2, -1]]}"}
    };
    for (String[] job : jobs) {
      assertThat(text(api.ok(job[1], job[2]).getAsJsonObject("job"), "kind")).isEqualTo(job[0]);
      api.get("state");
      api.ok("cancel", "");
      assertThat(api.get("state").json().has("job")).isFalse();
    }
    api.ok("zones/switch", "{'name': 'rug', 'enabled': false}");
    assertThat(api.get("zones").json().toString()).contains("\"enabled\":false");
    for (String[] saved : new String[][] {{"zones", "rug"}, {"rounds", "night"}}) {
      JsonObject deleted = api.ok(saved[0] + "/delete", "{'name': '%s'}".formatted(saved[1]));
      assertThat(api.get(saved[0]).json().getAsJsonArray(saved[0])).isEmpty();
      api.ok("trash/restore", "{'id': %s}".formatted(deleted.get("trash")));
      assertThat(api.get(saved[0]).json().getAsJsonArray(saved[0])).hasSize(1);
    }
  }

  private static void tidyUp(Contract api) {
    api.ok("places", "{'name': 'sofa', 'x': 1, 'y': 2}");
    Serving.Answer refused = api.post("places", "{'name': 'Sofa'}");
    assertThat(refused.status()).isEqualTo(409);
    assertThat(text(refused.json(), "taken")).isEqualTo("sofa");
    JsonObject replaced = api.ok("places", "{'name': 'Sofa', 'replace': true}");
    api.ok("trash/restore", "{'id': %s, 'replace': true}".formatted(replaced.get("trash")));
    assertThat(api.ok("places/rename", "{'name': 'sofa', 'to': 'couch'}").get("places"))
        .hasToString("[{\"name\":\"couch\",\"x\":1.0,\"y\":2.0}]");
    for (String[] saved : new String[][] {{"paths", "out"}, {"maps", "room"}}) {
      api.ok(saved[0] + "/rename", "{'name': '%s', 'to': 'old'}".formatted(saved[1]));
      JsonObject deleted = api.ok(saved[0] + "/delete", "{'name': 'old'}");
      assertThat(api.get(saved[0]).json().getAsJsonArray(saved[0])).isEmpty();
      api.ok("trash/restore", "{'id': %s, 'name': '%s'}".formatted(deleted.get("trash"), saved[1]));
    }
  }

  @Test
  void everyRouteIsDescribedAndHasTheAccessRulesBoundsAndAllowance() throws Exception {
    try (Serving robot = serving("sim " + ROOMBA)) {
      Contract api = new Contract(robot);
      String served = text(robot.get("nothing").json(), "error").replaceFirst(".* there are ", "");
      assertThat(served.split(", ", -1))
          .hasSameElementsAs(api.operations().stream().map(OpenApiTest::route).toList());
      for (Operation each : api.operations()) {
        assertGuarded(robot, api, each);
      }
      for (Operation each : api.operations()) {
        if (each.method().equals("POST") && each.json().has("x-per-second")) {
          assertThat(
                  IntStream.range(0, 5000)
                      .mapToObj(i -> robot.post(route(each), ""))
                      .filter(answer -> answer.status() == 429)
                      .findFirst()
                      .map(
                          answer -> text(api.checked("POST", route(each), answer).json(), "error")))
              .as("%s", each)
              .hasValueSatisfying(
                  error ->
                      assertThat(error)
                          .contains("at most " + each.json().get("x-per-second") + " "));
        }
      }
      JsonObject state = robot.awaitStatus("idle").getAsJsonObject("state");
      assertThat(state.get("x").getAsDouble()).isZero();
      assertThat(folder).isEmptyDirectory();
    }
  }

  private static void assertGuarded(Serving robot, Contract api, Operation each)
      throws IOException {
    String route = route(each);
    for (List<String> header :
        List.of(
            List.of("Origin", "http://other.example"), List.of("Sec-Fetch-Site", "cross-site"))) {
      Serving.Answer answer =
          robot.ask(each.method(), route, api.example(each), header.toArray(String[]::new));
      assertThat(api.checked(each.method(), route, answer).status()).as("%s", each).isEqualTo(403);
    }
    try (Socket rebound = robot.raw(each.toString(), "other.example")) {
      assertThat(reader(rebound).readLine()).as("%s", each).contains("403");
    }
    String allowed =
        text(robot.ask("DELETE", route, "").json(), "error").replaceAll("^use | for .*", "");
    assertThat(allowed.split(" or ", -1))
        .hasSameElementsAs(
            api.operations().stream()
                .filter(other -> other.path().equals(each.path()))
                .map(Operation::method)
                .toList());
    if (each.hasBody()) {
      assertThat(
              api.post(
                      route,
                      " "
                          .repeat(
                              route.matches("route|cover|explore|charge|zones|rounds")
                                  ? 256 * 1024 + 1
                                  : 5000))
                  .status())
          .as("%s", each)
          .isEqualTo(413);
      assertThat(api.post(route, "[".repeat(4000)).status()).as("%s", each).isEqualTo(400);
      assertThat(api.post(route, "{'<b>': 1}").status()).as("%s", each).isEqualTo(400);
    }
  }

  @Test
  void badValuesAreExplainedAndNoNameLeadsOutOfTheFolder() throws Exception {
    try (Serving robot =
        serving("run " + ROOMBA + " --emulate --set safety={on_stop='exit',fence={y=[-1,1]}}")) {
      Contract api = new Contract(robot);
      Map<String, String> complaints =
          Map.ofEntries(
              Map.entry("drive {'forward': 1e999}", "not finite"),
              Map.entry("drive {'sideways': 0.1}", "cannot move"),
              Map.entry("drive {'turn': '3 m'}", "is a length"),
              Map.entry("drive {'forward': 0.1, 'ticket': -1}", "negative"),
              Map.entry("set-pose {'x': 0, 'y': 5}", "fence"),
              Map.entry("goal {'place': 'nowhere'}", "no place called"),
              Map.entry("goal {'place': 'a', 'x': 0}", "both"),
              Map.entry("route {'waypoints': []}", "needs either"),
              Map.entry("route {'waypoints': [1]}", "needs either"),
              Map.entry(
                  "route {'waypoints': [{'x': 1, 'y': 0}, {'x': 0, 'y': 9}]}",
                  "waypoint 2 is outside"),
              Map.entry("route {'path': '../places/x'}", "no name for a file"),
              Map.entry("route {'path': 'x'}", "no path called"),
              Map.entry("places {'name': 'a\\nb'}", "no name for a place"),
              Map.entry("places {'name': 7}", "not text"),
              Map.entry("places {'name': 'a', 'x': 1e300, 'y': 0}", "too large"),
              Map.entry("recording/save {'name': '../x'}", "no name for a file"),
              Map.entry("recording/save {}", "nothing has been recorded"),
              Map.entry("map/save {'name': '/x'}", "no name for a file"),
              Map.entry("explore {}", "needs a lidar"),
              Map.entry("charge {}", "save that place as"),
              Map.entry("cover {'width': 0, 'polygon': [[0, 0], [1, 0], [1, 1]]}", "width"),
              Map.entry("cover {'polygon': [[0, 0], [1, 1], [1, 0], [0, 1]]}", "crosses itself"),
              Map.entry("rounds {'waypoints': [{'place': 'attic'}]}", "attic"),
              Map.entry("route {'round': '../x'}", "no name for a file"),
              Map.entry("zones {'name': '../x'}", "no name for a file"),
              Map.entry("map/save {}", "no lidar"));
      complaints.forEach(
          (request, complaint) -> {
            String[] parts = request.split(" ", 2);
            assertThat(text(api.post(parts[0], parts[1]).json(), "error")).contains(complaint);
          });
      assertThat(x(robot.awaitStatus("idle"))).isZero();
      try (Stream<Path> files = Files.walk(folder)) {
        assertThat(files.filter(Files::isRegularFile)).isEmpty();
      }
      assertLostClientStopsTheRobot(robot, api);
      // With on_stop = "exit", a stop ends the run.
      api.ok("stop", "");
      assertThat(api.post("rearm", "").status()).isEqualTo(409);
      assertThat(robot.finish().status()).isEqualTo(1);
    }
  }

  private static void assertLostClientStopsTheRobot(Serving robot, Contract api)
      throws InterruptedException {
    driveUntil(api, 0.2, state -> x(state) > 0.03);
    long ticket = api.ok("drive", "{'forward': 0.2}").get("ticket").getAsLong();
    assertThat(robot.awaitStatus("idle").getAsJsonObject("command").get("left").getAsDouble())
        .isZero();
    Thread.sleep(200);
    assertThat(
            api.ok("drive", "{'forward': 0.2, 'ticket': " + ticket + "}")
                .get("accepted")
                .getAsBoolean())
        .isFalse();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void stalledClientsAndAHungDiskHoldUpNeitherTheLoopNorItsControls() throws Exception {
    List<Socket> stalled = new ArrayList<>();
    try (Serving robot = serving("run " + ROOMBA + " --emulate")) {
      Contract api = new Contract(robot);
      Path places = Path.of(text(robot.get("places").json(), "file"));
      Files.createDirectories(places.getParent());
      // Reading a pipe that nobody writes to never returns.
      assertThat(new ProcessBuilder("mkfifo", places.toString()).start().waitFor()).isZero();
      stalled.add(robot.raw("GET /api/places", "localhost"));
      for (Operation each : api.operations()) {
        if (each.hasBody() || each.method().equals("GET")) {
          stalled.add(robot.raw(each.toString(), "localhost\r\nContent-Length: 99"));
        }
      }
      String ahead = "{\"forward\": 0.3}";
      Socket slow = robot.raw("POST /api/drive", "localhost\r\nContent-Length: " + ahead.length());
      stalled.add(slow);

      driveUntil(api, 0.2, state -> x(state) > 0.03);
      assertThat(text(api.ok("pause", ""), "status")).isEqualTo("idle");
      api.ok("stop", "");
      robot.awaitStatus("disarmed");
      assertThat(text(api.ok("rearm", ""), "status")).isEqualTo("idle");
      slow.getOutputStream().write(ahead.getBytes(StandardCharsets.UTF_8));
      assertThat(
              reader(slow)
                  .lines()
                  .filter(line -> line.contains("accepted"))
                  .findFirst()
                  .orElseThrow())
          .contains("\"accepted\":false");
      Files.writeString(places, "");
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }
}
