package sidestep.app.internal.maps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

class RosMapWriterTest {
  /** Three cells by two: the lowest left one is occupied, and the highest right one unknown. */
  private static final OccupancyMap MAP =
      new OccupancyMap(
          new Grid(-1.26, 3.5, Math.cos(0.5), Math.sin(0.5), 0.02, 4, 3),
          BitSet.valueOf(new long[] {1}),
          BitSet.valueOf(new long[] {1 << 6}));

  @TempDir Path folder;

  @Test
  void theImageHasMapSaversShadesWithItsTopRowFirst() throws IOException {
    RosMapWriter.write(MAP, folder.resolve("home.yaml"));
    assertThat(Files.readAllBytes(folder.resolve("home.pgm")))
        .startsWith("P5\n3 2\n255\n".getBytes(StandardCharsets.US_ASCII))
        .endsWith(254, 254, 205, 0, 254, 254);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("home.pgm", "home.yaml");
  }

  @Test
  void aMapIsReadBackAsItWas() {
    Path file = folder.resolve("Ann's flat: #2.yml");
    RosMapWriter.write(MAP, file);
    OccupancyMap read = new RosMap(file).cells(1);
    assertThat(read.occupied()).isEqualTo(MAP.occupied());
    assertThat(read.unknown()).isEqualTo(MAP.unknown());
    assertThat(read.corners().worldX(11)).isCloseTo(MAP.corners().worldX(11), within(1e-9));
    assertThat(read.corners().worldY(11)).isCloseTo(MAP.corners().worldY(11), within(1e-9));
  }

  @Test
  void aFailureLeavesTheOldMapAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("home.yaml"), "old");
    Files.createDirectories(folder.resolve("home.pgm/inside"));
    assertThatThrownBy(() -> RosMapWriter.write(MAP, file))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("cannot be written");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("home.pgm", "home.yaml");
  }
}
