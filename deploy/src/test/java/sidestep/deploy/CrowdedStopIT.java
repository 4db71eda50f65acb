package sidestep.deploy;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A stop gets through a crowd of slow and idle clients, on the loopback address. By default the
 * crowd is of every kind at once; {@code -DeveryCrowd=true} also tries each kind alone. The time is
 * printed, and not judged. The stop follows the last client at once, unless {@code -DsettleMillis}
 * says otherwise.
 */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
@Tag("slow")
class CrowdedStopIT {
  private static final String TOKEN = "0123456789abcdef";
  private static final int CROWD = 1000;

  private enum Kind {
    SILENT(""),
    ONE_BYTE("P"),
    HALF_A_HEAD("POST /api/goal HTTP/1.1\r\n@Content-Le"),
    HALF_A_BODY("POST /api/pose HTTP/1.1\r\n@Content-Length: 40\r\n\r\n{\"x\": 1,"),
    NEVER_READING("GET /live.js HTTP/1.1\r\n@\r\n".repeat(40)),
    STREAM("GET /api/stream HTTP/1.1\r\n@\r\n");

    /** An @ stands for the headers that let a request in. */
    final String sends;

    Kind(String sends) {
      this.sends = sends;
    }
  }

  private final List<SocketChannel> crowd = new ArrayList<>();
  private Process sidestep;
  private InetSocketAddress address;
  private String headers;

  static Stream<Arguments> crowds() {
    return Stream.concat(
            Stream.of(List.of(Kind.values())),
            Stream.of(Kind.values()).filter(kind -> Boolean.getBoolean("everyCrowd")).map(List::of))
        .flatMap(kinds -> Stream.of(Arguments.of(kinds, ""), Arguments.of(kinds, TOKEN)));
  }

  @ParameterizedTest
  @MethodSource("crowds")
  void aStopIsAnsweredWhileTheCrowdIsStillConnected(List<Kind> kinds, String token)
      throws Exception {
    serve(token, "");
    gather(kinds, CROWD);
    stop(CROWD + " of " + kinds + (token.isEmpty() ? "" : " with a token"));
    for (int i = 0; i < CROWD; i++) {
      // The other kinds may have been refused, for coming too often.
      if (kinds.get(i % kinds.size()).compareTo(Kind.HALF_A_HEAD) <= 0) {
        assertThat(crowd.get(i).read(ByteBuffer.allocate(1))).as("connection " + i).isZero();
      }
    }
    assertInterrupted();
  }

  @Test
  void theOldestConnectionsMakeWayWhenFileDescriptorsAreShort() throws Exception {
    serve(TOKEN, "ulimit -n 128; ");
    gather(List.of(Kind.values()), CROWD);
    stop(CROWD + " with 128 file descriptors");
    assertThat(crowd.get(0).read(ByteBuffer.allocate(1))).isNegative();
    assertInterrupted();
  }

  @Test
  void theOldestConnectionsMakeWayWhenTheTableIsFull() throws Exception {
    serve("", "");
    gather(List.of(Kind.ONE_BYTE, Kind.SILENT), 2 * CROWD);
    stop(2 * CROWD + " idle");
    assertThat(crowd.get(1).read(ByteBuffer.allocate(1))).isNegative();
    assertThat(crowd.get(CROWD).read(ByteBuffer.allocate(1))).isZero();
    assertInterrupted();
  }

  private void serve(String token, String before) throws IOException, InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(
            "sh",
            "-c",
            before
                + "exec sh app/src/main/resources/sidestep/app/internal/remote/launcher.sh sim"
                + " examples/roomba.toml --set goal.x=30 --set safety.watchdog=2"
                + " --set safety.on_stop=exit --json --serve 0");
    builder.environment().put("SIDESTEP_JAR", "deploy/target/sidestep.jar");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("SIDESTEP_TOKEN", token);
    sidestep = builder.start();
    BufferedReader said = sidestep.errorReader();
    Matcher port = Pattern.compile("127.0.0.1:(\\d+)/").matcher("");
    while (!port.find()) {
      port.reset(said.readLine());
    }
    address = new InetSocketAddress("127.0.0.1", Integer.parseInt(port.group(1)));
    headers = "Host: localhost\r\nAuthorization: Bearer " + token + "\r\n";
    // The run gets under way. No request asks, so that the stop may be the first that is whole.
    Thread.sleep(1000);
  }

  private void gather(List<Kind> kinds, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      SocketChannel client = SocketChannel.open();
      crowd.add(client);
      client.setOption(StandardSocketOptions.SO_RCVBUF, 2048).connect(address);
      client.configureBlocking(false);
      client.write(US_ASCII.encode(kinds.get(i % kinds.size()).sends.replace("@", headers)));
    }
  }

  private void stop(String beside) throws IOException, InterruptedException {
    Thread.sleep(Long.getLong("settleMillis", 0));
    long began = System.nanoTime();
    try (Socket socket = new Socket(address.getAddress(), address.getPort())) {
      socket.setSoTimeout(20_000);
      socket
          .getOutputStream()
          .write(("POST /api/stop HTTP/1.1\r\n" + headers + "\r\n").getBytes(US_ASCII));
      assertThat(new String(socket.getInputStream().readNBytes(12), US_ASCII))
          .isEqualTo("HTTP/1.1 200");
    }
    System.out.printf(
        "stop answered in %.3f s beside %s%n", (System.nanoTime() - began) / 1e9, beside);
  }

  private void assertInterrupted() throws InterruptedException {
    assertThat(sidestep.waitFor(20, TimeUnit.SECONDS)).isTrue();
    assertThat(sidestep.inputReader().lines()).singleElement().asString().contains("interrupted");
  }

  @AfterEach
  void leave() throws IOException {
    sidestep.destroyForcibly();
    for (SocketChannel client : crowd) {
      client.close();
    }
  }
}
