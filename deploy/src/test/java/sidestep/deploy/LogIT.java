package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogIT {
  @TempDir Path folder;

  @Test
  void theLogOfAKilledProcessReplaysToWithinASecondOfTheKill() throws Exception {
    Path log = folder.resolve("killed.mcap");
    int port = Shell.freePort();
    double lastSeen;
    try (Launched run =
        new Launched(
            "run examples/roomba.toml examples/chase.toml --emulate --set controller.period=0.05"
                + " --serve "
                + port
                + " --log "
                + log)) {
      Launched.await(() -> secondsOf(port) > 2);
      lastSeen = secondsOf(port);
      run.process.destroyForcibly().waitFor();
    }
    try (Launched replay = new Launched("replay " + log)) {
      JsonObject verdict = replay.finish(0);
      assertThat(verdict.get("identical").getAsBoolean()).isTrue();
      assertThat(verdict.get("complete").getAsBoolean()).isFalse();
      assertThat(verdict.get("time").getAsDouble()).isGreaterThan(lastSeen - 0.9);
    }
  }

  private static double secondsOf(int port) {
    try (InputStream in =
        URI.create("http://127.0.0.1:" + port + "/api/state").toURL().openStream()) {
      return JsonParser.parseString(new String(in.readAllBytes(), StandardCharsets.UTF_8))
          .getAsJsonObject()
          .get("time")
          .getAsDouble();
    } catch (IOException notYet) {
      return 0;
    }
  }
}
