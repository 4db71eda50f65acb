package sidestep.app.internal.hardware;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.GnssFix;
import sidestep.bridge.internal.device.GnssFix.Quality;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.bridge.internal.io.board.Board;
import sidestep.bridge.internal.sensor.gpsd.GpsdDriver;
import sidestep.bridge.internal.sensor.gpsd.GpsdEmulator;
import sidestep.bridge.internal.sensor.gpsd.Projection;
import sidestep.controller.internal.law.model.Tolerance;

/**
 * Reads {@code [gnss]}, and the true receiver in {@code [sim.gnss]}.
 *
 * @param antenna on the body
 * @param emulatedError the root mean square of an emulated fix's distance from the truth
 */
public record GnssTable(DeviceSpec spec, Vec antenna, double emulatedError) {
  private static final Pattern ADDRESS = Pattern.compile("\\[?([\\w.:-]+?)]?(?::(\\d{1,5}))?");
  private static final double USUAL_DELAY_SECONDS = 0.1;

  static Optional<GnssTable> read(Table root, RobotTerms robot, Emulation emulation) {
    Table sim = emulation.table().table("gnss");
    if (robot.origin().isEmpty()) {
      if (!sim.isEmpty()) {
        throw sim.error("has no receiver to describe; add [gnss] with type = \"gpsd\"");
      }
      return Optional.empty();
    }
    Table table = root.table("gnss");
    if (!robot.vehicle().derivesCost() || robot.pose().position().size() != 2) {
      throw table.error("needs a built-in model that drives on the ground, or a boat");
    }
    Vec antenna = antenna(table);
    GpsdEmulator.Receiver receiver = receiver(sim, antenna);
    Projection projection = new Local(robot.origin().get());
    Gpsd gpsd = gpsd(table);
    long seed = new SplittableRandom(~emulation.seed()).nextLong();
    DeviceSpec spec =
        gpsd.spec(
            projection,
            (board, body) ->
                board.plug(
                    gpsd.address(),
                    new GpsdEmulator(
                        body, board.scenery()::seconds, projection, receiver, new Random(seed))));
    return Optional.of(new GnssTable(spec, antenna, receiver.error()));
  }

  /** Where the table puts the antenna on the body. */
  public static Vec antenna(Table table) {
    List<Double> at =
        table
            .find("position")
            .map(
                v ->
                    v.list(2, "[ahead, to the left]").stream()
                        .map(each -> each.plausible(Dimension.LENGTH, -10, 10))
                        .toList())
            .orElse(List.of(0.0, 0.0));
    return new Vec(at.get(0), at.get(1), 0);
  }

  /** Asks the real receiver where it is, and waits until it says. */
  static GnssFix firstFix(Table table, StopLatch latch) {
    DeviceSpec spec = gpsd(table).spec(new Local(new Geodetic(0, 0)), (board, body) -> {});
    try (Devices devices = new Devices(Board.attached(), List.of(spec), latch)) {
      devices.start();
      return Optional.ofNullable(devices.drivers().get(0).exchange().fix())
          .orElseThrow(() -> new DeviceException(Objects.toString(latch.fault(), "interrupted")));
    }
  }

  /**
   * Why fixes with an error cannot support a tolerance, if they cannot. Twice the error holds 98%
   * of them.
   */
  public static Optional<String> refusal(double error, Tolerance tolerance) {
    String needed = Value.plain(Math.ceil(200 * error - 1e-9) / 100);
    return Optional.of(
            String.format(
                "its fixes are only good to %s m, and it must arrive within %s m; set position ="
                    + " \"%s m\" in [arrival], or wait for an RTK fix",
                needed, Value.plain(tolerance.position()), needed))
        .filter(unused -> 2 * error > tolerance.position() + 1e-9);
  }

  private static Gpsd gpsd(Table table) {
    table
        .allowing("type", "address", "position", "origin", "delay")
        .require("type", "\"gpsd\"")
        .choice(List.of("gpsd"));
    Matcher address =
        ADDRESS.matcher(table.find("address").map(v -> v.text().strip()).orElse("127.0.0.1"));
    if (!address.matches()
        || (address.group(2) != null && Integer.parseInt(address.group(2)) > 65_535)) {
      throw table
          .require("address", "")
          .error("is not a host and a port; give gpsd's, such as \"127.0.0.1:2947\"");
    }
    return new Gpsd(
        address.group(1),
        address.group(2) == null ? GpsdDriver.PORT : Integer.parseInt(address.group(2)),
        table.number("delay", Dimension.TIME, 0, 1, USUAL_DELAY_SECONDS));
  }

  private static GpsdEmulator.Receiver receiver(Table sim, Vec antenna) {
    sim.allowing("quality", "error", "period", "delay", "fault");
    Quality quality =
        sim.find("quality")
            .map(v -> v.choice(byWord(Quality.values(), each -> each.word)))
            .orElse(Quality.RTK);
    return new GpsdEmulator.Receiver(
        quality,
        sim.number("error", Dimension.LENGTH, 0.001, 50, quality.usualError),
        sim.number("period", Dimension.TIME, 0.02, 2, quality == Quality.RTK ? 0.2 : 1),
        sim.number("delay", Dimension.TIME, 0, 1, USUAL_DELAY_SECONDS),
        antenna,
        sim.tables("fault").stream().map(GnssTable::spell).toList());
  }

  private static GpsdEmulator.Spell spell(Table table) {
    table.allowing("kind", "from", "to", "distance");
    double from = table.require("from", "\"20 s\"").notNegative(Dimension.TIME);
    return new GpsdEmulator.Spell(
        table
            .require("kind", "\"lost\"")
            .choice(
                byWord(GpsdEmulator.Fault.values(), each -> each.name().toLowerCase(Locale.ROOT))),
        from,
        table.number("to", Dimension.TIME, from, 1e9, Double.POSITIVE_INFINITY),
        table.number("distance", Dimension.LENGTH, 0, 1000, 3));
  }

  private static <T> Map<String, T> byWord(T[] all, Function<T, String> word) {
    Map<String, T> map = new LinkedHashMap<>();
    Stream.of(all).forEach(each -> map.put(word.apply(each), each));
    return map;
  }

  /** Where gpsd listens, and how many seconds late its fixes come. */
  private record Gpsd(String host, int port, double delay) {
    String address() {
      return host + ":" + port;
    }

    DeviceSpec spec(Projection projection, BiConsumer<EmulatedBoard, Body> emulate) {
      // Going without fixes is the navigator's business, and no fault of a device.
      return new DeviceSpec(
          "gnss",
          GpsdDriver.READINGS,
          0,
          Long.MAX_VALUE / 4,
          board -> new GpsdDriver(address(), () -> board.socket(host, port), projection, delay),
          emulate);
    }
  }

  private record Local(Geodetic origin) implements Projection {
    @Override
    public double[] toLocal(double latitude, double longitude) {
      return origin.toLocal(new Geodetic(latitude, longitude));
    }

    @Override
    public double[] toEarth(double x, double y) {
      Geodetic place = origin.toEarth(x, y);
      return new double[] {place.latitude(), place.longitude()};
    }
  }
}
