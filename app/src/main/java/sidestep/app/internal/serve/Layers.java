package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import sidestep.controller.internal.route.Route;
import sidestep.controller.internal.search.Pose;

/**
 * What the page draws that is too big for every state. A layer is written out only when a client
 * asks for it, and once for all of them, so a robot that nobody watches pays nothing. Any thread
 * but the control thread.
 */
final class Layers {
  private static final int MOST_PATH_POINTS = 1500;
  private static final double PARTS_OF_A_UNIT = 1000;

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
  private final Map<String, Layer> named = new LinkedHashMap<>();
  private volatile Taken taken = new Taken(0, Route.NONE, new Pose(0, 0, 0, 0));

  Layers() {
    named.put("path", new Layer(() -> taken.number(), this::path));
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
