package sidestep.app.internal.maps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.perception.world.DistanceField;

/** Maps of 40 by 20 cells, with a patch of one shade in columns 30 to 33 of the top four rows. */
class RosMapTest {
  private static final String SETTINGS =
      "resolution: 0.1\norigin: [-1, 2, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n";

  @TempDir Path folder;

  private DistanceField read(
      String format, int floor, int patch, String settings, boolean unknownIsFree)
      throws IOException {
    int[] shades =
        IntStream.range(0, 800)
            .map(i -> i / 40 < 4 && i % 40 >= 30 && i % 40 < 34 ? patch : floor)
            .toArray();
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    if (format.startsWith("P")) {
      file.write(
          (format + "\n# CREATOR: a test\n40 20\n255\n").getBytes(StandardCharsets.US_ASCII));
      for (int shade : shades) {
        file.write(
            format.equals("P5")
                ? new byte[] {(byte) shade}
                : (shade + "\n").getBytes(StandardCharsets.US_ASCII));
      }
    } else {
      boolean grey = format.equals("grey");
      BufferedImage image =
          new BufferedImage(
              40, 20, grey ? BufferedImage.TYPE_BYTE_GRAY : BufferedImage.TYPE_INT_RGB);
      for (int band = 0; band < (grey ? 1 : 3); band++) {
        image.getRaster().setSamples(0, 0, 40, 20, band, shades);
      }
      ImageIO.write(image, "png", file);
    }
    String name = format.startsWith("P") ? "map.pgm" : "map.png";
    Files.write(folder.resolve(name), file.toByteArray());
    return new RosMap(
            Files.writeString(folder.resolve("map.yaml"), "image: " + name + "\n" + settings))
        .distances(1, 0.025, unknownIsFree, List.of());
  }

  @ParameterizedTest
  @ValueSource(strings = {"P5", "P2", "grey", "rgb"})
  void theFirstRowIsTheTopAndTheOriginIsTheLowerLeftCorner(String format) throws IOException {
    DistanceField field = read(format, 254, 0, SETTINGS, false);
    // The patch covers x from 2 to 2.4, and y from 3.6 to 4. Outside the image is blocked too.
    assertThat(field.near(2.2, 3.3)).isCloseTo(0.3, within(0.015));
    assertThat(field.near(1.7, 3.2)).isCloseTo(0.5, within(0.015));
    assertThat(field.near(-0.8, 3)).isCloseTo(0.2, within(0.015));
  }

  @Test
  void theOriginsYawTurnsTheMap() throws IOException {
    DistanceField field = read("P5", 254, 0, SETTINGS.replace("2, 0]", "2, 1.5707963]"), false);
    assertThat(field.near(-1 - 1.3, 2 + 3.2)).isCloseTo(0.3, within(0.015));
  }

  /** Occupancy is (255 − shade) / 255: 89 is just over 0.65, and 206 just under 0.196. */
  @ParameterizedTest
  @CsvSource({
    "0, 254, 89, true, true", "0, 254, 90, true, false", "0, 254, 205, false, true",
        "0, 254, 206, false, false",
    "1, 0, 166, true, true", "1, 0, 165, true, false", "1, 0, 50, false, true",
        "1, 0, 49, false, false"
  })
  void thresholdsAreThoseOfMapServer(
      int negate, int floor, int patch, boolean unknownIsFree, boolean blocked) throws IOException {
    DistanceField field =
        read("P5", floor, patch, SETTINGS.replace("negate: 0", "negate: " + negate), unknownIsFree);
    assertThat(field.near(2.2, 3.4)).isCloseTo(blocked ? 0.2 : 0.6, within(0.015));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          resolution: 0.1 | resolution: 0    | map.yaml:2: resolution
          2, 0]           | 2]               | map.yaml:3: origin
          negate: 0       | negate: perhaps  | map.yaml:4: negate
          negate: 0       | # none           | has no negate
          0.196           | 0.9              | map.yaml:6: free_thresh
          2, 0]           | 2, 0             | cannot be read as YAML
          """)
  void aBadSettingIsNamedWithItsLine(String good, String bad, String message) {
    assertThatThrownBy(() -> read("P5", 254, 0, SETTINGS.replace(good, bad), false))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining(message);
  }

  @Test
  void aMissingImageIsNamedWithItsLine() throws IOException {
    Path file = Files.writeString(folder.resolve("map.yaml"), SETTINGS + "image: gone.pgm\n");
    assertThatThrownBy(() -> new RosMap(file).cells(1))
        .hasMessageContaining("map.yaml:6: image = \"gone.pgm\" is not a file");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "P5 40 20 255 short",
        "P5 2000000000 2000000000 255 ",
        "P5 -1 4 255 ",
        "GIF89a"
      })
  void aBrokenImageIsNamed(String content) throws IOException {
    Files.writeString(folder.resolve("map.pgm"), content);
    RosMap map =
        new RosMap(Files.writeString(folder.resolve("map.yaml"), "image: map.pgm\n" + SETTINGS));
    assertThatThrownBy(() -> map.distances(1, 0.1, false, List.of()))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("map.pgm");
  }
}
