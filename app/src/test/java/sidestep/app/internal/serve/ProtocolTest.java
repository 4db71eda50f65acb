package sidestep.app.internal.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import sidestep.app.internal.job.Jobs;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.store.Store;
import sidestep.bridge.internal.device.StopLatch;

/** The server byte by byte, with no loop behind it. */
@Timeout(60)
class ProtocolTest {
  private static final String TOKEN = "0123456789abcdef";
  private static final String HEADERS = "Host: robot\r\nAuthorization: Bearer " + TOKEN + "\r\n";

  private final StopLatch latch = new StopLatch();
  private final CompletableFuture<Void> asked = new CompletableFuture<>();
  private final CompletableFuture<Optional<JsonObject>> truth = new CompletableFuture<>();
  private final List<Socket> sockets = new ArrayList<>();
  private final Scenario scenario =
      Scenario.of(Settings.load(List.of(Path.of("examples/roomba.toml")), List.of()), true);
  private final Server server =
      new Server(
          new Address(new InetSocketAddress("127.0.0.1", 0), TOKEN),
          new Served(
              scenario,
              "test",
              false,
              latch,
              Optional.empty(),
              () -> {
                asked.complete(null);
                return truth.join();
              },
              Optional.empty(),
              new Store(scenario, "test", false),
              new Jobs(
                  scenario,
                  new Store(scenario, "test", false),
                  Optional.empty(),
                  Optional.empty(),
                  latch,
                  Runnable::run,
                  news -> {})));

  private Socket send(String text) throws IOException {
    Socket socket = new Socket("127.0.0.1", URI.create(server.url()).getPort());
    sockets.add(socket);
    socket.setSoTimeout(20_000);
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  private static String request(String line, String rest) {
    return line + " HTTP/1.1\r\n" + HEADERS + "Connection: close\r\n" + rest;
  }

  private static String answer(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  private String ask(String line, String rest) throws IOException {
    return answer(send(request(line, rest)));
  }

  @AfterEach
  void close() throws IOException {
    truth.complete(Optional.empty());
    server.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Test
  void aStopPassesRequestsThatAreStuckInTheRun() throws IOException {
    // This state holds a lock that the goals and the other states need.
    send(request("GET /api/state", "\r\n"));
    asked.join();
    String goal = request("POST /api/goal", "Content-Length: 13\r\n\r\n{\"x\":1,\"y\":0}");
    List<Socket> goals = List.of(send(goal), send(goal));
    for (int i = 0; i < 300; i++) {
      send(request(i % 2 == 0 ? "GET /api/state" : "POST /api/cancel", "\r\n"));
    }
    while (goals.get(0).getInputStream().available() + goals.get(1).getInputStream().available()
        == 0) {
      Thread.yield();
    }
    assertThat(answer(goals.get(goals.get(0).getInputStream().available() > 0 ? 0 : 1)))
        .startsWith("HTTP/1.1 503");
    assertThat(ask("POST /api/stop", "\r\n")).contains("{\"stopped\":true}");
    assertThat(latch.isDisarmed()).isTrue();
  }

  @Test
  void aStopDoesNotWaitForItsOwnBody() throws IOException {
    assertThat(ask("POST /api/stop", "Content-Length: 2\r\n\r\n")).startsWith("HTTP/1.1 200");
  }

  @Test
  void aBodyMayBe4096BytesHoweverItIsSent() throws IOException {
    for (int length : new int[] {4096, 4097, 20_000}) {
      String body = "{\"x\":0,\"y\":0,\"age\":0}" + " ".repeat(length - 21);
      String status = length == 4096 ? "HTTP/1.1 200" : "HTTP/1.1 413";
      assertThat(ask("POST /api/pose", "Content-Length: " + length + "\r\n\r\n" + body))
          .startsWith(status);
      String chunks = Integer.toHexString(length) + "\r\n" + body + "\r\n0\r\n\r\n";
      assertThat(ask("POST /api/pose", "Transfer-Encoding: chunked\r\n\r\n" + chunks))
          .startsWith(status);
    }
  }

  @Test
  void everyAnswerHasTheHeadersAndEveryRefusalIsJson() throws IOException {
    List<String> refusals =
        List.of(
            ask("GET /api/stop", "\r\n"),
            ask("GET /%zz", "\r\n"),
            ask("OPTIONS *", "\r\n"),
            ask("GET /", "Cookie: " + "a".repeat(17_000) + "\r\n\r\n"),
            answer(send("hello\r\n\r\n")));
    assertThat(refusals).allMatch(text -> text.matches("(?s)HTTP/1.1 [45].*\r\n\\{\"error\":.*"));
    assertThat(refusals.get(0)).contains("405", "Allow: POST");
    assertThat(List.of(refusals.get(0), refusals.get(4), ask("GET /", "\r\n")))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains("no-store", "nosniff", "default-src 'self'", "charset=utf-8")
                    .doesNotContain("Jetty"));
  }

  @Test
  void theTokenIsCheckedForEachRequestOfAConnection() throws IOException {
    String first = "GET /api/world HTTP/1.1\r\n" + HEADERS + "\r\n";
    String second = request("POST /api/stop", "\r\n").replace("abcdef", "ABCDEF");
    assertThat(answer(send(first + second))).containsSubsequence("HTTP/1.1 200", "HTTP/1.1 401");
    assertThat(latch.isDisarmed()).isFalse();
  }
}
