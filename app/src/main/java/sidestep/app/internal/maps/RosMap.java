package sidestep.app.internal.maps;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Origin;
import sidestep.app.internal.settings.TextFile;
import sidestep.app.internal.settings.Value;
import sidestep.controller.internal.perception.world.CellDistances;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * A {@code map.yaml} and its image, read as the map_server of ROS 2 Jazzy does, except that what
 * ROS's map_saver wrote as unknown is never free.
 */
public final class RosMap {
  private static final Map<String, Boolean> SWITCHES =
      new TreeMap<>(Map.of("0", false, "1", true, "false", false, "true", true));

  /** Cells are cut finer, for a small robot, only up to this many nodes. */
  private static final double MOST_SPLIT_NODES = 4e6;

  /** The darkness of grey 205, which map_saver writes for a cell that is unknown. */
  private static final double UNKNOWN_DARKNESS = 50 / 255.0;

  /** Just under one of an image's 256 shades, so that a 16-bit copy of a shade still matches it. */
  private static final double SHADE_TOLERANCE = 0.9 / 255;

  /** Lets a cell that is exactly at a threshold count as having reached it. */
  private static final double ROUNDING = 1e-9;

  private enum Cell {
    FREE,
    OCCUPIED,
    UNKNOWN
  }

  private final Path file;
  private final Map<String, Value> entries = new LinkedHashMap<>();
  private final String mode;
  private final boolean negate;
  private final double occupiedFrom;
  private final double freeUpTo;

  public RosMap(Path file) {
    this.file = file;
    for (NodeTuple entry : parse().getValue()) {
      String key = entry.getKeyNode() instanceof ScalarNode name ? name.getValue() : "";
      Value value = value(key, entry.getValueNode(), true);
      if (entries.put(key, value) != null) {
        throw value.error("is given twice; keep one of the two");
      }
    }
    mode =
        entries.containsKey("mode")
            ? require("mode", "").choice(List.of("trinary", "scale", "raw"))
            : "trinary";
    negate = require("negate", "0").choice(SWITCHES);
    occupiedFrom = require("occupied_thresh", "0.65").plausible(Dimension.NUMBER, 0, 1);
    freeUpTo = require("free_thresh", "0.196").plausible(Dimension.NUMBER, 0, occupiedFrom);
  }

  public static boolean isOne(Path file) {
    return file.toString().matches("(?is).*\\.ya?ml");
  }

  /** Refuses a name that leads to no file. */
  public Path image() {
    Value name = require("image", "map.pgm");
    Path image = name.path();
    if (Files.notExists(image) || Files.isDirectory(image)) {
      throw name.error(
          "is not a file, at " + image + "; put the picture beside this file, or mend its name");
    }
    return image;
  }

  /**
   * Where its grid lies, as text. Users' places are filed under a checksum of this, so it must not
   * change by a character.
   */
  public String extent() {
    Picture picture = new Picture(image());
    picture.readSize();
    return origin() + " " + resolution() + " " + picture.width() + " " + picture.height();
  }

  /** What release 0.1.0 took for the {@link #extent}, and filed places under. */
  public String sizelessExtent() {
    return origin() + " " + resolution() + " 0 0";
  }

  /** This map's YAML, naming another image. */
  public String withImage(String name) {
    return String.join(
        "\n",
        "image: '" + name.replace("'", "''") + "'",
        "resolution: " + resolution(),
        "origin: " + origin(),
        "mode: " + mode,
        "negate: " + (negate ? 1 : 0),
        "occupied_thresh: " + occupiedFrom,
        "free_thresh: " + freeUpTo,
        "");
  }

  /** Reads the image. {@code metre} is its length in the robot's units. */
  public OccupancyMap cells(double metre) {
    Picture picture = new Picture(image());
    BitSet occupied = new BitSet();
    BitSet unknown = new BitSet();
    picture.read(
        (column, row, shade, opacity) -> {
          Cell kind = opacity < 1 ? Cell.UNKNOWN : classify(shade);
          if (kind != Cell.FREE) {
            (kind == Cell.UNKNOWN ? unknown : occupied)
                .set((picture.height() - 1 - row) * (picture.width() + 1) + column);
          }
        });
    return new OccupancyMap(corners(picture, metre), occupied, unknown);
  }

  private Grid corners(Picture picture, double metre) {
    List<Double> origin = origin();
    return new Grid(
        origin.get(0) * metre,
        origin.get(1) * metre,
        StrictMath.cos(origin.get(2)),
        StrictMath.sin(origin.get(2)),
        resolution() * metre,
        picture.width() + 1,
        picture.height() + 1);
  }

  /** Each cell's value as ROS has it: from 0 to 100, or −1 if it is unknown. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  public record Values(Grid corners, byte[] cells) {
    public int at(int column, int row) {
      return cells[corners.node(column, row)];
    }
  }

  /** Reads the image as a mask. {@code metre} is its length in the robot's units. */
  public Values values(double metre) {
    Picture picture = new Picture(image());
    picture.readSize();
    Grid corners = corners(picture, metre);
    byte[] cells = new byte[corners.size()];
    new Picture(image())
        .read(
            (column, row, shade, opacity) ->
                cells[corners.node(column, picture.height() - 1 - row)] =
                    (byte) (opacity < 1 ? -1 : value(shade)));
    return new Values(corners, cells);
  }

  private long value(double shade) {
    if (mode.equals("raw")) {
      return shade * 255 < 100.5 ? Math.round(shade * 255) : -1;
    }
    double occupancy = negate ? shade : 1 - shade;
    if (occupancy >= occupiedFrom - ROUNDING || occupancy <= freeUpTo + ROUNDING) {
      return occupancy >= occupiedFrom - ROUNDING ? 100 : 0;
    }
    return mode.equals("scale")
        ? Math.round(100 * (occupancy - freeUpTo) / (occupiedFrom - freeUpTo))
        : -1;
  }

  /**
   * Reads the image as a distance field.
   *
   * @param metre its length in the robot's units
   * @param finest the spacing that is wanted
   * @param circles more obstacles
   */
  public DistanceField distances(
      double metre, double finest, boolean unknownIsFree, List<Circle> circles) {
    OccupancyMap cells = cells(metre);
    Grid corners = cells.corners();
    BitSet blocked = (BitSet) cells.occupied().clone();
    if (!unknownIsFree) {
      blocked.or(cells.unknown());
    }
    double wanted = Math.ceil(corners.spacing() / finest);
    int split = (int) Math.max(1, Math.min(wanted, Math.sqrt(MOST_SPLIT_NODES / corners.size())));
    return CellDistances.of(corners, blocked, split, circles);
  }

  private Cell classify(double shade) {
    boolean raw = mode.equals("raw");
    double occupancy = raw ? Math.rint(shade * 255) / 100 : negate ? shade : 1 - shade;
    if (occupancy > 1) {
      return Cell.UNKNOWN;
    }
    if (occupancy >= occupiedFrom - ROUNDING) {
      return Cell.OCCUPIED;
    }
    // The map_saver of Humble and Iron pairs this grey with a free_thresh of 0.25, which frees it.
    if (!raw && Math.abs(occupancy - UNKNOWN_DARKNESS) < SHADE_TOLERANCE) {
      return Cell.UNKNOWN;
    }
    // In the other modes a cell between the thresholds has a probability. A half says nothing, and
    // is what map_saver leaves of an unknown cell in a scaled image that has no alpha.
    boolean likelyFree = !mode.equals("trinary") && occupancy < 0.5 - SHADE_TOLERANCE;
    return occupancy <= freeUpTo + ROUNDING || likelyFree ? Cell.FREE : Cell.UNKNOWN;
  }

  private double resolution() {
    return require("resolution", "0.05").plausible(Dimension.LENGTH, 1e-4, 100);
  }

  private List<Double> origin() {
    return require("origin", "[0, 0, 0]").list(3, "[x, y, yaw]").stream()
        .map(each -> each.plausible(Dimension.NUMBER, -1e8, 1e8))
        .toList();
  }

  private MappingNode parse() {
    String text = TextFile.readSettings(file, 1);
    try {
      if (new Compose(LoadSettings.builder().build()).composeString(text).orElse(null)
          instanceof MappingNode mapping) {
        return mapping;
      }
    } catch (YamlEngineException | StackOverflowError e) {
      Optional<Mark> mark =
          e instanceof MarkedYamlEngineException marked
              ? marked.getProblemMark()
              : Optional.empty();
      throw new BadInput(
          where(mark) + ": cannot be read as YAML; write key: value on each line, with no tabs", e);
    }
    throw new BadInput(file + ":1: is not a ROS map; it needs lines such as image: map.pgm");
  }

  private Value value(String key, Node node, boolean mayBeList) {
    Origin origin =
        new Origin(
            where(node.getStartMark()), Objects.requireNonNullElse(file.getParent(), Path.of("")));
    if (mayBeList && node instanceof SequenceNode list) {
      return new Value(
          origin, key, list.getValue().stream().map(each -> value(key, each, false)).toList());
    }
    return new Value(origin, key, node instanceof ScalarNode scalar ? scalar.getValue() : "…");
  }

  private String where(Optional<Mark> mark) {
    return file + ":" + mark.map(at -> at.getLine() + 1).orElse(1);
  }

  private Value require(String key, String example) {
    Value value = entries.get(key);
    if (value == null) {
      throw new BadInput(
          file + ":1: has no " + key + "; add a line such as " + key + ": " + example);
    }
    return value;
  }
}
