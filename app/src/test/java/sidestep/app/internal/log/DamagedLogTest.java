package sidestep.app.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.internal.command.Cli;

class DamagedLogTest {
  private static final String PARK = "examples/roomba.toml examples/sidestep.toml";
  private static final String MAPPED =
      "examples/roomba.toml examples/u-trap.toml --set arrival.timeout=0.5";
  private static final Pattern BYTES = Pattern.compile("damaged .*?in bytes (\\d+) to (\\d+)");

  @TempDir Path folder;

  private byte[] logOf(String files) throws IOException {
    Path log = folder.resolve("run.mcap");
    Cli.run("sim " + files, "--log", log, "--csv", folder.resolve("run.csv"));
    return Files.readAllBytes(log);
  }

  private Path flipped(byte[] whole, int at, int bit) throws IOException {
    byte[] bytes = whole.clone();
    bytes[at] ^= (byte) (1 << bit);
    return Files.write(folder.resolve("bad.mcap"), bytes);
  }

  private static int find(byte[] bytes, String text) {
    return new String(bytes, StandardCharsets.ISO_8859_1).indexOf(text);
  }

  @Test
  @Tag("slow")
  void aBitFlippedAnywhereIsReportedWithItsPlace() throws IOException {
    byte[] whole = logOf(PARK + " --set arrival.timeout=0.5");
    Random random = new Random(5);
    for (int trial = 0; trial < 80; trial++) {
      // Small places are tried more often, so that the header and the scenario get their share.
      int at = (int) (whole.length * Math.pow(random.nextDouble(), 2));
      Cli replay = Cli.run("replay", flipped(whole, at, random.nextInt(Byte.SIZE)));
      String said = replay.out() + replay.err();
      Matcher place = BYTES.matcher(said);
      assertThat(replay.status()).as(said).isEqualTo(2);
      assertThat(place.find()).as(said).isTrue();
      assertThat(at).isBetween(Integer.valueOf(place.group(1)), Integer.valueOf(place.group(2)));
      assertThat(said).doesNotContain("identical", "differs");
    }
  }

  @Test
  void theRowsBeforeAndAfterTheDamageAreRead() throws IOException {
    byte[] whole = logOf(PARK);
    Path csv = folder.resolve("read.csv");
    Cli replay = Cli.run("replay --json", flipped(whole, whole.length / 2, 3), "--csv", csv);
    assertThat(replay.json().get("identical").getAsBoolean()).isFalse();
    assertThat(replay.json().has("first_difference")).isFalse();
    assertThat(replay.json().get("outcome").getAsString()).isEqualTo("arrived");
    JsonObject damage = replay.json().getAsJsonArray("damaged").get(0).getAsJsonObject();
    double after = damage.get("after").getAsDouble();
    double before = damage.get("before").getAsDouble();
    assertThat(before - after).isBetween(0.09, 0.5);
    List<double[]> sound =
        Cli.rows(folder.resolve("run.csv")).stream()
            .filter(row -> row[1] <= after + 1e-9 || row[1] >= before - 1e-9)
            .toList();
    assertThat(Cli.rows(csv)).containsExactlyElementsOf(sound);
  }

  @Test
  void aLogThatWasCutOffIsCheckedUpToTheCut() throws IOException {
    byte[] whole = logOf(PARK);
    byte[] cut = Arrays.copyOf(whole, whole.length / 2);
    Cli replay = Cli.run("replay", flipped(cut, cut.length - 6000, 0));
    assertThat(replay.status()).isEqualTo(2);
    assertThat(replay.out()).contains("is damaged in bytes", "before the end of the run");
  }

  @Test
  void withItsMapDamagedALogStillGivesItsRows() throws IOException {
    byte[] whole = logOf(MAPPED);
    Path csv = folder.resolve("read.csv");
    Cli replay = Cli.run("replay", flipped(whole, find(whole, "x,y,radius") + 20, 0), "--csv", csv);
    assertThat(replay.out()).contains("is damaged", "before the tick at 0 s");
    assertThat(csv).hasSameBinaryContentAs(folder.resolve("run.csv"));
  }

  @Test
  void aFileThatIsNoLogIsNotCalledDamaged() {
    assertThat(Cli.run("replay README.md").err()).contains("is not an MCAP file");
  }
}
