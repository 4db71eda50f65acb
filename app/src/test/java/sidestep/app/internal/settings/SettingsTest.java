package sidestep.app.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @TempDir Path folder;

  private static Value value(String text) {
    return new Value(new Origin("test", Path.of("")), "key", text);
  }

  @Test
  void laterValuesWinTableByTableAndOverridesComeLast() throws IOException {
    Path first =
        Files.writeString(folder.resolve("a.toml"), "[t.inner]\nkept = 1\nreplaced = 2\nset = 3");
    Path second = Files.writeString(folder.resolve("b.toml"), "t.inner.replaced = 20");
    Table inner =
        Settings.load(List.of(first, second), List.of("t.inner.set=[4, 5]", "t.inner.text=5 cm"))
            .table("t")
            .table("inner");
    assertThat(inner.require("kept", "").raw()).isEqualTo(1L);
    assertThat(inner.require("replaced", "").raw()).isEqualTo(20L);
    assertThat(inner.require("replaced", "").origin().where()).endsWith("b.toml:1");
    assertThat(inner.require("set", "").list()).extracting(Value::raw).containsExactly(4L, 5L);
    assertThat(inner.require("text", "").raw()).isEqualTo("5 cm");
  }

  @Test
  void whatIsCopiedFromAWebPageIsReadAndItsQuotedTextIsKept() throws IOException {
    String text = "```toml\n~a~=~[1,~2]~~# two\nb =~'my:~map.csv'~\n```\n".replace('~', '\u00a0');
    Table table =
        Settings.load(List.of(Files.writeString(folder.resolve("a.toml"), text)), List.of());

    assertThat(table.require("a", "").list()).extracting(Value::raw).containsExactly(1L, 2L);
    assertThat(table.require("b", "").text()).isEqualTo("my:\u00a0map.csv");
    assertThat(table.require("b", "").origin().where()).endsWith("a.toml:3");
  }

  @Test
  void aPathIsRelativeToWhereItWasWritten() throws IOException {
    Table table =
        Settings.load(
            List.of(Files.writeString(folder.resolve("a.toml"), "a = 'map.csv'")),
            List.of("b=map.csv"));
    assertThat(table.require("a", "").path()).isEqualTo(folder.resolve("map.csv"));
    assertThat(table.require("b", "").path()).isEqualTo(Path.of("map.csv"));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "windows-1252, false"
  })
  void anyEncodingAndLineEndReadsTheSame(String charset, boolean marked) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.toml"),
            (marked ? "\uFEFF" : "") + "[goal]\r\nheading = \"90°\"\r\n",
            Charset.forName(charset));
    assertThat(
            Settings.load(List.of(file), List.of())
                .table("goal")
                .require("heading", "")
                .quantity(Dimension.ANGLE))
        .isEqualTo(Math.PI / 2);
  }

  /** Detectors that go by how common letters are take these for Thai, Latin-1, Greek and Big5. */
  @ParameterizedTest
  @CsvSource({
    "UTF-8, kök",
    "UTF-8, 🛋",
    "UTF-8, 台所",
    "UTF-16, 台所",
    "UTF-8, Küche",
    "windows-1252, größe",
    "windows-1252, µs"
  })
  void aFewAccentsAreNotTakenForAnotherScript(String charset, String word) throws IOException {
    String text = "a = \"" + word + "\"\n";
    Path file = Files.writeString(folder.resolve("a.toml"), text, Charset.forName(charset));
    assertThat(TextFile.read(file, 1)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource({
    "36 mm, LENGTH, 0.036",
    "36mm, LENGTH, 0.036",
    "36 MM, LENGTH, 0.036",
    "14 in, LENGTH, 0.3556",
    "-1.5e2 cm, LENGTH, -1.5",
    "0.5, LENGTH, 0.5",
    "180 deg, ANGLE, 3.141592653589793",
    "50 ms, TIME, 0.05",
    "0.8 m/s^2, ACCELERATION, 0.8",
    "800 mm/s², ACCELERATION, 0.8",
    "30 cm / s, SPEED, 0.3",
    "2 N·m, TORQUE, 2"
  })
  void unitsConvertToTheVerySameNumber(String text, Dimension dimension, double expected) {
    assertThat(value(text).quantity(dimension)).isEqualTo(expected);
  }
}
