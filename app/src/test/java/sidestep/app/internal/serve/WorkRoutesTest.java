package sidestep.app.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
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
}
