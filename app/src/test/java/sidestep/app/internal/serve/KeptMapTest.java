package sidestep.app.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A served robot with a lidar and no map, which is switched on again and again. */
@Tag("slow")
@Timeout(120)
class KeptMapTest {
  private static final String FLAT = " --set sim.world=examples/maps/flat.yaml --set sim.start=";

  @TempDir Path folder;

  private Serving switchOn(String world) throws InterruptedException {
    return new Serving(
        "run examples/roomba.toml --emulate --set lidar={type='ld06',port='/dev/ttyUSB1'} --set"
            + " serve.folder="
            + folder
            + world);
  }

  private List<Path> keptMaps() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("simulated/kept"))) {
      return files.filter(each -> each.toString().endsWith(".map")).toList();
    }
  }

  private static double truly(JsonObject state, String axis) {
    return state.getAsJsonObject("true_state").get(axis).getAsDouble();
  }

  @Test
  void itGoesToItsPlaceFromElsewhereAndKeepsThatMapBesideTheOneOfAnotherHome() throws Exception {
    byte[] beforeThePowerCut;
    try (Serving robot = switchOn(FLAT + "{x=1.2,y=1}")) {
      robot.await(state -> state.get("time").getAsDouble() > 1);
      assertThat(robot.post("places", "{'name': 'dock'}").status()).isEqualTo(200);
      beforeThePowerCut = Files.readAllBytes(keptMaps().get(0));
    }
    Files.write(keptMaps().get(0), beforeThePowerCut);
    try (Serving robot = switchOn("")) {
      assertThat(robot.post("goal", "{'place': 'dock'}").json().toString())
          .contains("no place called");
      robot.post("places", "{'name': 'elsewhere'}");
    }
    assertThat(keptMaps()).hasSize(2);
    try (Serving robot = switchOn(FLAT + "{x=1.9,y=1.4,heading=2}")) {
      assertThat(robot.post("goal", "{'place': 'dock'}").status()).isEqualTo(200);
      JsonObject state = robot.awaitStatus("arrived");
      assertThat(Math.hypot(truly(state, "x") - 1.2, truly(state, "y") - 1)).isLessThan(0.02);
      assertThat(state.get("doubt").getAsDouble()).isBetween(0.001, 0.02);
    }
    assertThat(keptMaps()).hasSize(2);
  }

  @Test
  void onStandbyItLeavesItsTaskAloneAndItsZonesHoldAgain() throws Exception {
    try (Serving robot = switchOn(FLAT + "{x=1.2,y=1}")) {
      robot.await(state -> state.get("time").getAsDouble() > 1);
      assertThat(
              robot
                  .post(
                      "zones",
                      "{'name': 'rug', 'kind': 'keep-out', 'polygon': [[0.5, -1], [1, -1], [1, 1],"
                          + " [0.5, 1]]}")
                  .status())
          .isEqualTo(200);
    }
    try (Serving robot =
        switchOn(FLAT + "{x=1.3,y=1} --standby --set goal={x=0,y=0.5} --set start.x=3")) {
      JsonObject state = robot.await(each -> each.get("time").getAsDouble() > 2);
      assertThat(state.get("status").getAsString()).isEqualTo("idle");
      assertThat(truly(state, "y")).isEqualTo(1);
      assertThat(robot.post("goal", "{'x': 0.7, 'y': 0}").json().toString()).contains("rug");
      for (int i = 0; i < 60; i++) {
        robot.post("drive", "{'forward': 0.3}");
        Thread.sleep(50);
      }
      assertThat(truly(robot.get("state").json(), "x") + 0.17).isBetween(1.55, 1.7);
    }
  }

  @Test
  void aDamagedMapIsNamedAndLeftAsItIs() throws Exception {
    Path damaged = Files.createDirectories(folder.resolve("simulated/kept")).resolve("old.map");
    Files.writeString(damaged, "not a map");
    try (Serving robot = switchOn("")) {
      robot.post("shutdown", "");
      assertThat(robot.finish().err()).contains("old.map is damaged");
    }
    assertThat(damaged).hasContent("not a map");
  }

  @Test
  void aCliffIsKnownAtTheNextStart() throws Exception {
    String world = FLAT + "{x=1.2,y=1} --set sim.obstacle=[{x=1.8,y=1,radius=0.25,cliff=true}]";
    try (Serving robot = switchOn(world)) {
      robot.post("goal", "{'x': 1.2, 'y': 0}");
      robot.await(state -> !state.getAsJsonArray("cliffs").isEmpty());
    }
    try (Serving robot = switchOn(world)) {
      JsonObject state = robot.await(each -> !each.getAsJsonArray("cliffs").isEmpty());
      assertThat(state.getAsJsonArray("cliffs").get(0).getAsJsonArray().get(0).getAsDouble())
          .isBetween(0.4, 0.8);
      assertThat(state.get("status").getAsString()).isEqualTo("idle");
    }
  }
}
