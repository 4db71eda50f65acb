package sidestep.app.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of CSV file, as other tools write it. In the texts here, ¶ ends a line. */
class CsvKindsTest {
  private static final String SIM = "sim examples/roomba.toml --json";

  @TempDir Path folder;

  private Cli run(String line, String option, String text) throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), text.replace('¶', '\n'));
    return Cli.run(line, option + file);
  }

  private static JsonElement end(Cli run) {
    assertThat(run.json().has("state")).as(run.out()).isTrue();
    return run.json().get("state");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t (s),x (m),y (m)¶0,0,0¶2,0.3,0¶4,0.6,0.1",
        "# t,x,y¶0.0e+00,0,0¶2.0e+00,0.3,0¶4.0e+00,0.6,0.1",
        ",time,x_mm,y_mm¶0,1798086870,0,0¶1,1798086872,300,0¶2,1798086874,600,100"
      })
  void aReferenceIsFollowedAsTheCleanOne(String text) throws IOException {
    String option = "--set=reference.file=";
    assertThat(end(run(SIM, option, text)))
        .isEqualTo(end(run(SIM, option, "t,x,y¶0,0,0¶2,0.3,0¶4,0.6,0.1")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--set=map.file=", "--set=sim.world="})
  void circlesWithRemarksAreTheCleanOnesAndANote(String option) throws IOException {
    String line = SIM + " --set goal.x=0.3 --set goal.y=0";
    Cli remarked = run(line, option, "x,y,radius [mm],Remarks¶0.3,0.5,200,checked");
    Cli clean = run(line, option, "x,y,radius¶0.3,0.5,0.2");

    assertThat(remarked.number("clearance")).isEqualTo(clean.number("clearance"));
    assertThat(remarked.err().strip()).endsWith("a.csv:1: note: left out the column \"Remarks\"");
    assertThat(clean.err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--set=reference.file=", "--set=path.file="})
  void ourOwnCsvLeadsToWhereItsRunEnded(String option) {
    Path csv = folder.resolve("own.csv");
    Cli.run(SIM + " --set goal.x=0.8 --set goal.y=0.3 --csv", csv);
    Cli again = Cli.run(SIM, option + csv);

    assertThat(again.status()).as(again.out()).isZero();
    assertThat(again.err()).isEmpty();
    assertThat(Math.hypot(again.number("state.x") - 0.8, again.number("state.y") - 0.3))
        .isLessThan(0.02);
  }

  @Test
  void startsMayHaveAnIndexUnitsAndAYaw() throws IOException {
    Path csv = folder.resolve("out.csv");
    run(
        "sim examples/roomba.toml --set goal.x=0 --set arrival.timeout=0.1 --csv " + csv,
        "--starts=",
        ",X (cm),Yaw (deg),who¶0,30,180,me");

    assertThat(Cli.rows(csv).get(0)).startsWith(0, 0, 0.3, 0, Math.PI);
  }
}
