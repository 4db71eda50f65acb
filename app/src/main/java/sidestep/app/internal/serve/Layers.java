package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import sidestep.app.internal.job.CoveredFloor;
import sidestep.app.internal.perception.ScanResults;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/**
 * What the page draws that is too big for every state. A layer is written out only when a client
 * asks for it, and once for all of them, so a robot that nobody watches pays nothing. Any thread
 * but the control thread.
 */
final class Layers {
  private static final int MOST_PATH_POINTS = 1500;
  private static final double PARTS_OF_A_UNIT = 1000;

  /** The side of a cell of the live obstacles and of the map being built, in metres. */
  private static final double CELL = 0.04;

  private static final double MOST_CELLS = 2e6;
  private static final int SCANS_FOR_OBSTACLES = 5;
  private static final int SCANS_FOR_MAP = 20;

  private final class Layer {
    private final LongSupplier version;
    private final Consumer<StringBuilder> members;
    private long written = -1;
    private byte[] bytes = {};

    /** The version is 0 until there is something to show. */
    Layer(LongSupplier version, Consumer<StringBuilder> members) {
      this.version = version;
      this.members = members;
    }

    byte[] bytes() {
      long newest = version.getAsLong();
      if (newest != written) {
        text.setLength(0);
        members.accept(text.append("{\"version\":").append(newest));
        bytes = text.append("}\n").toString().getBytes(StandardCharsets.UTF_8);
        written = newest;
      }
      return bytes;
    }
  }

  private record Taken(long number, Route route, Pose from) {}

  private final StringBuilder text = new StringBuilder();
  private final Beams beams;
  private final Map<String, Layer> named = new LinkedHashMap<>();
  private volatile Taken taken = new Taken(0, Route.NONE, new Pose(0, 0, 0, 0));

  Layers(Served run) {
    double view = run.scenario().lidar().map(lidar -> lidar.mount().fieldOfView()).orElse(0.0);
    beams =
        run.scenario()
            .task()
            .live()
            .map(live -> live.newBeams(view))
            .orElse(new Beams(Beams.Body.NONE, view));
    named.put("path", new Layer(() -> taken.number(), this::path));
    CoveredFloor covered = run.jobs().covered();
    named.put("covered", new Layer(covered::version, json -> covered(json, covered)));
    named.put(
        "scan",
        seen(
            run.scanResults(),
            1,
            (json, seen) -> seen.latest().ifPresent(each -> scan(json, each))));
    named.put(
        "obstacles",
        seen(
            run.scanResults(),
            SCANS_FOR_OBSTACLES,
            (json, seen) -> obstacles(json, seen.obstacles())));
    named.put(
        "map",
        seen(
            run.scanResults().filter(unused -> run.scenario().task().map().isEmpty()),
            SCANS_FOR_MAP,
            (json, seen) -> seen.map(CELL, MOST_CELLS).ifPresent(cells -> map(json, cells))));
  }

  /** A layer of what a lidar sees, which is renewed after so many of its scans. */
  private Layer seen(
      Optional<ScanResults> scanResults,
      int scans,
      BiConsumer<StringBuilder, ScanResults> members) {
    return new Layer(
        () -> scanResults.map(each -> (each.scans() + scans - 1) / scans).orElse(0L),
        json -> scanResults.ifPresent(each -> members.accept(json, each)));
  }

  /** Hands over each layer's name and the source of its JSON, which one thread may call. */
  void forEach(BiConsumer<String, Supplier<byte[]>> action) {
    named.forEach((name, layer) -> action.accept(name, layer::bytes));
  }

  JsonObject versions() {
    JsonObject json = new JsonObject();
    named.forEach((name, layer) -> json.addProperty(name, layer.version.getAsLong()));
    return json;
  }

  /** Hears of the route in force, which the robot took up at a pose. From one thread only. */
  void take(Route route, Pose from) {
    taken = new Taken(taken.number() + 1, route, from);
  }

  private void path(StringBuilder json) {
    Taken now = taken;
    List<Pose> line = now.route().line(now.from());
    int count = Math.min(line.size(), MOST_PATH_POINTS);
    json.append(",\"points\":[");
    for (long i = 0; i < count; i++) {
      Pose pose = line.get((int) (i * (line.size() - 1) / Math.max(1, count - 1)));
      list(json, pose.x(), pose.y(), pose.z());
    }
    json.append("],\"waypoints\":[");
    now.route().waypoints().stream()
        .filter(each -> !each.loose())
        .forEach(each -> list(json, each.position().stream().mapToDouble(v -> v).toArray()));
    json.append(']');
  }

  private static void covered(StringBuilder json, CoveredFloor floor) {
    number(json.append(",\"width\":"), floor.width());
    json.append(",\"lines\":[");
    floor.lines().forEach(line -> list(json, line));
    json.append(']');
  }

  private void scan(StringBuilder json, PlacedScan placed) {
    Transform pose = placed.pose();
    double cos = Math.cos(pose.heading());
    double sin = Math.sin(pose.heading());
    beams.of(placed.scan());
    json.append(",\"points\":[");
    for (int i = 0; i < beams.count(); i++) {
      if (beams.hit(i)) {
        number(json, pose.x() + cos * beams.x(i) - sin * beams.y(i));
        number(json, pose.y() + sin * beams.x(i) + cos * beams.y(i));
      }
    }
    json.append(']');
  }

  /** Gives the middle of each cell that holds any of the points, which are x and y in turn. */
  private static void obstacles(StringBuilder json, double[] points) {
    long[] cells = new long[points.length / 2];
    Arrays.setAll(
        cells,
        i -> (Math.round(points[2 * i] / CELL) << 32) + Math.round(points[2 * i + 1] / CELL));
    Arrays.sort(cells);
    json.append(",\"cell\":").append(CELL).append(",\"points\":[");
    for (int i = 0; i < cells.length; i++) {
      if (i == 0 || cells[i] != cells[i - 1]) {
        int row = (int) cells[i];
        long column = (cells[i] - row) >> 32;
        number(json, CELL * (double) column);
        number(json, CELL * row);
      }
    }
    json.append(']');
  }

  private static void map(StringBuilder json, OccupancyMap cells) {
    Grid grid = cells.corners();
    int columns = grid.columns() - 1;
    int rows = grid.rows() - 1;
    double cos = grid.spacing() * grid.cos();
    double sin = grid.spacing() * grid.sin();
    json.append(",\"columns\":").append(columns).append(",\"rows\":").append(rows);
    json.append(",\"placement\":");
    list(json, columns * cos, columns * sin, -rows * sin, rows * cos, grid.x(), grid.y());
    runs(json.append(",\"occupied\":"), cells.occupied(), columns, rows);
    runs(json.append(",\"unknown\":"), cells.unknown(), columns, rows);
    // A beam that left by a window makes free cells far away, so only the walls count.
    json.append(",\"bounds\":").append(Scene.Box.around(grid, cells.occupied()::get).corners());
  }

  /** The lengths of the runs of cells, row after row, that are in turn outside and in the set. */
  private static void runs(StringBuilder json, BitSet set, int columns, int rows) {
    json.append('[');
    boolean inside = false;
    int start = 0;
    for (int cell = 0; cell < columns * rows; cell++) {
      if (set.get(cell + cell / columns) != inside) {
        json.append(cell - start).append(',');
        inside = !inside;
        start = cell;
      }
    }
    json.append(columns * rows - start).append(']');
  }

  private static void list(StringBuilder json, double... values) {
    separate(json).append('[');
    for (double value : values) {
      number(json, value);
    }
    json.append(']');
  }

  private static void number(StringBuilder json, double value) {
    if (Double.isFinite(value)) {
      separate(json).append(Math.rint(value * PARTS_OF_A_UNIT) / PARTS_OF_A_UNIT);
    } else {
      separate(json).append("null");
    }
  }

  /** Adds a comma, unless the next value is the first of its list or follows its key. */
  private static StringBuilder separate(StringBuilder json) {
    char last = json.charAt(json.length() - 1);
    return last == '[' || last == ':' ? json : json.append(',');
  }
}
