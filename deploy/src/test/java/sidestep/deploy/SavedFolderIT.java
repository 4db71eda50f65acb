package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sidestep.bridge.internal.drive.roomba.RoombaEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;

/** Which command keeps its places in the real robot's folder. */
@Tag("slow")
class SavedFolderIT {
  @TempDir Path state;

  @Test
  void onlyARunOnRealDevicesHasTheRobotsOwnPlaces() throws Exception {
    WheeledBody body = new WheeledBody(0.235, 0.05, new double[3]);
    try (Pty pty = new Pty(new RoombaEmulator(body, 0.036, 0, 0))) {
      assertThat(placesOf("run --set drive.port=" + pty.path))
          .isEqualTo(state.resolve("sidestep/places/roomba-no-map.toml"));
    }
    assertThat(placesOf("run --emulate"))
        .isEqualTo(state.resolve("sidestep/simulated/places/roomba-no-map.toml"));
  }

  private Path placesOf(String command) throws Exception {
    int port = Shell.freePort();
    String line = command + " examples/roomba.toml --set safety.watchdog=2 --serve " + port;
    Map<String, String> environment = Map.of("XDG_STATE_HOME", state.toString());
    try (Launched run = new Launched(line, environment, "-jar", "deploy/target/sidestep.jar")) {
      Launched.await(() -> !places(port).isEmpty());
      String file =
          JsonParser.parseString(places(port)).getAsJsonObject().get("file").getAsString();
      run.process.destroy();
      run.process.waitFor();
      return Path.of(file);
    }
  }

  private static String places(int port) {
    URI route = URI.create("http://127.0.0.1:" + port + "/api/places");
    try (InputStream in = route.toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException notYet) {
      return "";
    }
  }
}
