package sidestep.app.internal.maps;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.TextFile;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** Writes a map as ROS's map_saver does: a YAML file, and a PGM image beside it. */
public final class RosMapWriter {
  private static final byte OCCUPIED = 0;
  private static final byte FREE = (byte) 254;

  /** Its darkness is 50/255, just over the threshold for free cells, which must not be raised. */
  private static final byte UNKNOWN = (byte) 205;

  private RosMapWriter() {}

  /** The image that is written beside a YAML file. */
  public static Path imageOf(Path yaml) {
    if (!RosMap.isOne(yaml)) {
      throw new BadInput(yaml + ": is not the name of a ROS map; end it with .yaml");
    }
    return yaml.resolveSibling(String.valueOf(yaml.getFileName()).replaceFirst("\\.\\w+$", ".pgm"));
  }

  /** Writes a map whose lengths are in metres. Neither file is replaced until both are on disk. */
  public static void write(OccupancyMap map, Path yaml) {
    Path image = imageOf(yaml);
    try {
      try {
        writeDraft(image, picture(map));
        writeDraft(yaml, description(map.corners(), image).getBytes(StandardCharsets.UTF_8));
        for (Path file : List.of(image, yaml)) {
          Files.move(draftOf(file), file, StandardCopyOption.ATOMIC_MOVE);
        }
      } finally {
        Files.deleteIfExists(draftOf(image));
        Files.deleteIfExists(draftOf(yaml));
      }
    } catch (IOException e) {
      throw TextFile.unwritable(yaml, e);
    }
  }

  private static Path draftOf(Path file) {
    return file.resolveSibling("." + file.getFileName() + ".part");
  }

  private static void writeDraft(Path file, byte[] bytes) throws IOException {
    Files.write(draftOf(file), bytes);
    try (FileChannel draft = FileChannel.open(draftOf(file), StandardOpenOption.WRITE)) {
      draft.force(true);
    }
  }

  private static String description(Grid grid, Path image) {
    return String.join(
        "\n",
        "image: '" + String.valueOf(image.getFileName()).replace("'", "''") + "'",
        "resolution: " + number(grid.spacing()),
        "origin: [%s, %s, %s]"
            .formatted(
                number(grid.x()), number(grid.y()), number(Math.atan2(grid.sin(), grid.cos()))),
        "mode: trinary",
        "negate: 0",
        "occupied_thresh: 0.65",
        "free_thresh: 0.196",
        "");
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value)
        .setScale(9, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  private static byte[] picture(OccupancyMap map) {
    Grid grid = map.corners();
    int width = grid.columns() - 1;
    int height = grid.rows() - 1;
    byte[] header = ("P5\n" + width + " " + height + "\n255\n").getBytes(StandardCharsets.US_ASCII);
    byte[] bytes = Arrays.copyOf(header, header.length + width * height);
    int at = header.length;
    for (int row = height - 1; row >= 0; row--) {
      for (int column = 0; column < width; column++) {
        int cell = grid.node(column, row);
        bytes[at++] =
            map.occupied().get(cell) ? OCCUPIED : map.unknown().get(cell) ? UNKNOWN : FREE;
      }
    }
    return bytes;
  }
}
