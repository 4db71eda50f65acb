package sidestep.app.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jobs that are started, refused, paused and cancelled over HTTP. */
class WorkRoutesTest {
  private static final String ROUND =
      "{'repeat': 'forever', 'waypoints': [{'x': 1, 'y': 0, 'wait': 1}, {'x': 0, 'y': 0, 'wait':"
          + " 1}]}";
  @TempDir Path folder;

  private Serving serve(String more) throws InterruptedException {
    return new Serving("sim examples/roomba.toml --set serve.folder=" + folder + more);
  }

  private static double x(JsonObject state) {
    return state.getAsJsonObject("state").get("x").getAsDouble();
  }

  @Test
  void aRefusedRequestLeavesTheJobThatIsUnderWay() throws Exception {
    try (Serving robot = serve("")) {
      assertThat(robot.post("route", ROUND).status()).isEqualTo(200);
      assertThat(robot.post("charge", "{}").json().toString()).contains("charger's place");
      assertThat(
              robot
                  .post("route", "{'repeat': 2, 'waypoints': [{'place': 'attic'}]}")
                  .json()
                  .toString())
          .contains("attic");
      assertThat(robot.post("set-pose", "{'x': 1, 'why': 0}").status()).isEqualTo(400);
      JsonObject state = robot.await(each -> x(each) > 0.3);
      assertThat(state.get("status").getAsString()).isEqualTo("moving");
      assertThat(state.getAsJsonObject("job").get("kind").getAsString()).isEqualTo("round");
    }
  }

  @Test
  void aPausedRoundStandsAndThenGoesOn() throws Exception {
    try (Serving robot = serve("")) {
      robot.post("route", ROUND);
      robot.await(each -> x(each) > 0.1);
      robot.post("pause", "");
      double paused = robot.get("state").json().get("time").getAsDouble();
      assertThat(x(robot.await(each -> each.get("time").getAsDouble() > paused + 2.5)))
          .isLessThan(0.8);
      robot.post("resume", "");
      robot.await(each -> x(each) > 0.98);
      robot.post("cancel", "");
      assertThat(robot.get("state").json().get("status").getAsString()).isEqualTo("idle");
    }
  }

  @Test
  void onStandbyARobotThatCannotFindItselfAmongItsZonesIsDisarmed() throws Exception {
    try (Serving robot =
        serve(" --standby --set zone=[{kind='keep-out',polygon=[[2,2],[3,2],[3,3]]}]")) {
      assertThat(robot.post("route", ROUND).json().toString()).contains("cannot find itself");
      robot.post("rearm", "");
      assertThat(robot.post("route", ROUND).status()).isEqualTo(200);
    }
  }

  /** The second day's origin is 0.0001 degrees further north, which is 11.118 m. */
  @Test
  void whatIsSavedOutdoorsIsRightOnTheNextDay() throws Exception {
    String mower =
        "sim examples/mower.toml --set zone=[{kind='keep-out',polygon=[[50,50],[51,50],[51,51]]}]"
            + " --set serve.folder="
            + folder;
    try (Serving robot = new Serving(mower + " --set gnss.origin=[47.5,15.25]")) {
      robot.post("places", "{'name': 'shed', 'x': 2, 'y': 1}");
      robot.post(
          "zones", "{'name': 'pond', 'kind': 'keep-out', 'polygon': [[4, 4], [6, 4], [5, 6]]}");
      assertThat(
              robot.post("rounds", "{'name': 'gate', 'waypoints': [{'x': 0, 'y': 12}]}").status())
          .isEqualTo(200);
      String points =
          IntStream.range(0, 2000)
              .mapToObj(i -> "{'latitude': " + (47.5 - 2e-6 * (i + 5)) + ", 'longitude': 15.25}")
              .collect(Collectors.joining(","));
      assertThat(robot.post("route", "{'waypoints': [" + points + "]}").json().toString())
          .doesNotContain("error");
    }
    try (Serving robot = new Serving(mower + " --set gnss.origin=[47.5001,15.25]")) {
      assertThat(
              robot
                  .get("places")
                  .json()
                  .getAsJsonArray("places")
                  .get(0)
                  .getAsJsonObject()
                  .get("y")
                  .getAsDouble())
          .isCloseTo(-10.118, within(0.001));
      assertThat(robot.post("goal", "{'x': 5, 'y': -6.2}").json().toString()).contains("pond");
      robot.post("route", "{'round': 'gate'}");
      assertThat(
              robot
                  .await(state -> state.get("has_goal").getAsBoolean())
                  .getAsJsonObject("goal")
                  .get("y")
                  .getAsDouble())
          .isCloseTo(0.882, within(0.001));
    }
  }
}
