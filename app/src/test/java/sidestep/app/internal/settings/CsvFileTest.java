package sidestep.app.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the texts here, ¶ ends a line. */
class CsvFileTest {
  /** Two rows of t, x and y, in SI. */
  private static final List<Double> CLEAN = List.of(0.0, 0.0, 0.0, 2.5, 0.3, -0.1);

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();

  private List<CsvFile.Row> rows(String text, List<String> required, String... optional)
      throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), text.replace('¶', '\n'));
    List<CsvFile.Row> rows = new ArrayList<>();
    CsvFile.read(
        file,
        new Columns(required, List.of(optional), List.of("surge", "pitch", "yaw"), notes::add),
        rows::add);
    return rows;
  }

  private List<CsvFile.Row> timed(String text) throws IOException {
    return rows(text, List.of("t"), "x", "y", "z", "heading", "pitch");
  }

  private List<Double> numbers(String text) throws IOException {
    List<Double> numbers = new ArrayList<>();
    for (CsvFile.Row row : timed(text)) {
      numbers.add(row.get("t").quantity(Dimension.TIME));
      numbers.add(row.get("x").quantity(Dimension.LENGTH));
      numbers.add(row.get("y").quantity(Dimension.LENGTH));
    }
    return numbers;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t (s),x (m),y (m)¶0,0,0¶2.5,0.3,-0.1",
        "Time [ms],X [mm],Y [cm]¶0,0,0¶2500,300,-10",
        "time_us,x_mm,y_millimetres¶0,0,0¶2500000,300,-100",
        "t/s;x / mm;y in cm¶0;0;0¶2,5;300;-10",
        "t, s;x, mm;y, cm¶0,0;0,0;0,0¶2,5;300,0;-10,0",
        "t,x,y¶s,mm,[cm]¶0,0,0¶2.5,300,-10",
        "t,x,y¶-,-,-¶0,0,0¶２．５,0.3,－0.1",
        "t,x （mm）,y ［cm］¶0,0,0¶2.5,300,-10",
        "t (ms),x (mm),y¶-,mm,cm¶0,0,0¶2500,300,-10",
        "Run 3, Monday¶t;x;y¶0,0;0,0;0,0¶2,5;0,3;-0,1",
        "# t;x;y¶0,0;0,0;0,0¶2,5;0,3;-0,1",
        "```csv¶t,x,y¶0,0,0¶2.5,0.3,-0.1¶```",
        "t_ms,x,y¶0,0,0¶\"2,500.0\",0.3,-0.1",
        "t_ms;x;y¶0;0;0¶2.500,0;0,3;-0,1",
        "t_ms;x;y;z¶0;0;0;0¶2.500;0,3;-0,1;1.200,5",
        "t;x;y¶0;0;0¶2.500;0.3;-0,1",
        "t;x_mm;y_mm¶0;0;0¶2.500;300;-100",
        "t_ms,x,y¶0,0,0¶2 500.0,0.3,-0.1",
        "# t,x,y¶0.0e+00,0,0¶2.5e+00,0.3,-0.1",
        "# t x y¶0.0e+00 0 0¶2.5e+00 0.3 -0.1",
        "  t (s)   x (mm)  y¶  0   0   0¶2.5 300 -0.1",
        "# t, x, y¶t,x_mm,y¶0,0,0¶#halfway¶2.5,300,-0.1",
        "Plot of x and y over t¶t,x,y¶0,0,0¶t,x,y¶2.5,0.3,-0.1",
        ",t,x,y¶0,0,0,0¶1,2.5,0.3,-0.1",
        "\"\",\"t\",\"x\",\"y\"¶\"1\",0,0,0¶\"2\",2.5,0.3,-0.1",
        "#,t,x,y¶#1,0,0,0¶#2,2.5,0.3,-0.1",
        "Unnamed: 0,seconds,pos_x,y_pos¶0,0,0,0¶1,2.5,0.3,-0.1",
        "t,x,y¶1798086870.1,0,0¶1798086872.6,0.3,-0.1",
        "timestamp,x,y¶1798086870100,0,0¶1798086872600,0.3,-0.1",
        "t_ms,x,y¶1798086870100,0,0¶1798086872600,0.3,-0.1",
        "%time,field.pose.position.x,field.pose.position.y¶1798086870100000001,0,0¶"
            + "1798086872600000001,0.3,-0.1",
        "time,x,y¶2026-12-31 23:59:59,0,0¶2027-01-01 00:00:01.5,0.3,-0.1",
        "time,x,y¶2026-06-01T12:00:00Z,0,0¶2026-06-01T14:00:02.5+02:00,0.3,-0.1",
        "time,x,y¶9:59:59,0,0¶10:00:01.5,0.3,-0.1",
        "trial,t,x,y,vx,surge,pitch,yaw¶0,0.0,0.0,0.0,0,1,1,1¶0,2.5,0.3,-0.1,0,1,1,1"
      })
  void whatOtherToolsWriteIsReadAsTheCleanFile(String text) throws IOException {
    assertThat(numbers(text)).isEqualTo(CLEAN);
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Remarks", "v", "z_min", "yaw_rate", "heading_error", "time", "x_mm"})
  void anExtraColumnIsLeftOutWithANote(String name) throws IOException {
    assertThat(numbers("t," + name + ",x,y¶0,,0,0¶2.5,\"a, b\",0.3,-0.1")).isEqualTo(CLEAN);
    assertThat(notes).singleElement().asString().endsWith("left out the column \"" + name + '"');
  }

  @Test
  void yawIsTheHeadingUnlessItIsOneOfTheInputsThatWeWrote() throws IOException {
    assertThat(timed("time,x,yaw (deg)¶0,1,180").get(0).get("heading").quantity(Dimension.ANGLE))
        .isEqualTo(Math.PI);
    assertThat(timed("trial,t,x,y,surge,pitch,yaw¶0,0,1,1,1,1,1").get(0).cells())
        .containsOnlyKeys("t", "x", "y");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"12/25/2026 10:00:00", "25.12.2026 10:00", "2026/12/25 10:00:00", "2026-12-25"})
  void aDateInAnotherFormIsRefusedWithTheFormToUse(String date) {
    assertThatThrownBy(() -> timed("time,x,y¶" + date + ",0,0"))
        .hasMessageContaining(":2: ")
        .hasMessageContaining("write it as 2026-12-31 14:03:07.5");
  }

  @Test
  void aTimeThatIsNoClocksIsKept() throws IOException {
    assertThat(timed("t,x¶3600,0").get(0).get("t").quantity(Dimension.TIME)).isEqualTo(3600);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t,x,y,haeding,note  | unknown column "haeding"; did you mean heading?
          t,x,y,headng_deg    | unknown column "headng_deg"; did you mean heading?
          t,x,y,yaww (rad)    | did you mean heading?
          t,x,y,zz            | did you mean z?
          t,x,u               | did you mean y?
          t,x,y_furlongs      | did you mean y?
          tiem,x,y            | did you mean t?
          t,x,why             | did you mean y?
          t,x (m),x (mm),y    | has two columns named x
          """)
  void anExtraColumnDoesNotHideAMisspeltOne(String header, String message) {
    assertThatThrownBy(() -> timed(header + "¶0,0,0,0"))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("a.csv:1: ")
        .hasMessageContaining(message);
  }

  @Test
  void anExtraColumnDoesNotStandInForARequiredOne() {
    assertThatThrownBy(() -> timed("clock,x,y¶0,0,0")).hasMessageContaining("a.csv:2: has no t");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,2¶3,4",
        "# recorded¶1.0e0   2¶3 4",
        "1;2¶3;4,0",
        "1,5;2,0¶3,5;4,0",
        "1,5\t2,0¶3,5\t4,0",
        "1 | 2¶3 | 4"
      })
  void twoColumnsNeedNoHeader(String text) throws IOException {
    assertThat(rows(text, List.of("x", "y")))
        .map(row -> row.get("y").quantity(Dimension.LENGTH))
        .containsExactly(2.0, 4.0);
  }

  @Test
  void aRowOfUnitsMayNotContradictTheHeader() {
    assertThatThrownBy(() -> numbers("t,x (mm),y¶s,cm,m¶0,0,0")).hasMessageContaining("a.csv:2: ");
  }

  @Test
  void aPointAmongDecimalCommasIsNotGuessedAt() {
    assertThatThrownBy(() -> numbers("t;x_mm;y¶0;0;0¶2,5;1.250;0"))
        .hasMessageContainingAll("a.csv:3", "1.250", "write 1250 or 1,250");
  }

  @Test
  void aFirstPointThatMayBeAHeaderIsNoted() throws IOException {
    assertThat(rows("0,1¶0,0¶1,0", List.of("x", "y"))).hasSize(3);
    assertThat(notes).singleElement().asString().contains("a.csv:1", "change it to x,y");
  }
}
