package sidestep.bench.drives;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Controls;
import sidestep.app.internal.loop.Operator;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.EmulatedRun;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.Settings;
import sidestep.bench.draws.Draws;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A random robot among random zones, sent to a goal or driven at them by hand. JTS judges its true
 * body.
 */
final class ZoneTrip implements Operator {
  private static final GeometryFactory SHAPES = new GeometryFactory();
  private static final List<String> KINDS =
      List.of("two-wheeler", "polygon", "mecanum", "car", "boat", "emulated Roomba");
  private static final int RIM_POINTS = 16;
  private static final int HAND_TICKS = 600;

  /**
   * How it went.
   *
   * @param leastGap to a keep-out zone or the edge of the keep-in zone, as a share of the body's
   *     radius
   * @param mostSpeed of a point of the body in a slow zone, as a share of that zone's speed
   */
  record Verdict(String kind, boolean byHand, String outcome, double leastGap, double mostSpeed) {
    boolean keptThem() {
      return leastGap > 0 && mostSpeed <= 1;
    }
  }

  private record Slow(Geometry shape, double speed) {}

  private final Draws draws;
  private final String kind;
  private final Body body;
  private final boolean byHand;
  private final double unit;
  private final Geometry field;
  private final List<Geometry> banned = new ArrayList<>();
  private final List<Slow> slow = new ArrayList<>();
  private final double[] twist = new double[HandControl.AXES.size()];
  private final StopLatch latch = new StopLatch();
  private Optional<HandControl> hand = Optional.empty();
  private @Nullable Transform last;
  private double lastSeconds;
  private int ticks;
  private double leastGap = Double.POSITIVE_INFINITY;
  private double mostSpeed;

  ZoneTrip(Draws draws, int number) {
    this.draws = draws;
    kind = KINDS.get(number / 2 % KINDS.size());
    byHand = number % 2 == 1;
    body =
        switch (kind) {
          case "two-wheeler" -> Body.twoWheeler(draws, 1);
          case "polygon", "mecanum" -> Body.polygon(draws, kind.equals("mecanum"));
          case "car" -> Body.car(draws, false);
          case "boat" -> Body.inWater(draws, true);
          default -> Body.twoWheeler(0.235, 0.17, Draws.rounded(draws.uniform(0.2, 0.5)), 0.8, 1);
        };
    unit = Math.max(body.length(), body.turnRadius());
    field = star(0, 0, 8 * unit, 0.75);
    IntStream.range(0, 3)
        .forEach(
            i ->
                banned.add(
                    star(
                        draws.uniform(-4, 4) * unit,
                        draws.uniform(-4, 4) * unit,
                        draws.uniform(0.3, 2) * unit,
                        0.3)));
    IntStream.range(0, 2)
        .forEach(
            i ->
                slow.add(
                    new Slow(
                        star(
                            draws.uniform(-3, 3) * unit,
                            draws.uniform(-3, 3) * unit,
                            draws.uniform(1, 3) * unit,
                            0.5),
                        Math.max(0.01, Draws.rounded(body.speed() * draws.uniform(0.2, 0.6))))));
  }

  private boolean isEmulated() {
    return kind.startsWith("emulated");
  }

  /** Its corners are between a share of the radius and the whole from its middle. */
  private Geometry star(double x, double y, double radius, double share) {
    int count = (int) draws.uniform(5, 10);
    List<Coordinate> corners = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Transform corner =
          new Transform(x, y, 2 * Math.PI * (i + draws.uniform(0, 0.8)) / count)
              .then(radius * draws.uniform(share, 1), 0, 0);
      corners.add(new Coordinate(corner.x(), corner.y()));
    }
    corners.add(corners.get(0));
    return SHAPES.createPolygon(corners.toArray(Coordinate[]::new));
  }

  private String table(String name, Transform pose) {
    return Body.lines("[" + name + "]", "x", pose.x(), "y", pose.y(), "heading", pose.heading());
  }

  private static String zone(String kind, Geometry shape) {
    return "[[zone]]\nkind='"
        + kind
        + "'\npolygon="
        + Stream.of(shape.getCoordinates())
            .map(at -> "[" + at.x + "," + at.y + "]")
            .collect(Collectors.joining(",", "[", "]\n"));
  }

  private Transform anywhere(Predicate<Transform> wanted) {
    return Stream.generate(
            () ->
                new Transform(
                    draws.uniform(-6, 6) * unit, draws.uniform(-6, 6) * unit, draws.uniform(-3, 3)))
        .filter(pose -> gap(pose) > body.reach() && wanted.test(pose))
        .findFirst()
        .orElseThrow();
  }

  String toml() {
    Transform start = anywhere(pose -> true);
    StringBuilder toml =
        new StringBuilder(
            "[robot]\n" + body.toml().replace("wheel_radius = 0.047", "wheel_radius = 0.036"));
    toml.append(table("start", start))
        .append(table("goal", anywhere(pose -> pose.distance(start) > 4 * unit)));
    toml.append(
        Body.lines(
            "[arrival]",
            "position",
            Math.max(0.01, unit / (kind.equals("boat") ? 5 : 30)),
            "heading",
            0.1));
    toml.append(zone("keep-in", field));
    banned.forEach(shape -> toml.append(zone("keep-out", shape)));
    slow.forEach(
        each ->
            toml.append(zone("slow", each.shape)).append("speed=").append(each.speed).append('\n'));
    if (isEmulated()) {
      toml.append(
"""
[drive]
type='roomba'
port='/dev/ttyUSB0'
[lidar]
type='ld06'
port='/dev/ttyUSB1'
[sim]
left_wheel_error=-0.03
""");
    }
    return toml.toString();
  }

  Verdict drive(Path file) {
    Scenario scenario =
        Scenario.of(Settings.load(List.of(file), List.of("safety.on_stop=exit")), byHand);
    double[] start = scenario.starts().single();
    hand = scenario.robot().vehicle().handControl().filter(unused -> byHand);
    Result result;
    if (isEmulated()) {
      EmulatedRun run = new EmulatedRun(Mission.of(scenario), start, latch);
      result =
          run.run(
              io -> io.operatedBy(this),
              row ->
                  observe(
                      row[Row.TIME],
                      run.body().pose().orElseThrow().stream().mapToDouble(v -> v).toArray(),
                      0),
              new TickMetrics());
    } else {
      ControlLoop loop =
          Mission.of(scenario)
              .simulate(
                  start,
                  latch,
                  io -> io.operatedBy(this),
                  row -> observe(row[Row.TIME], row, Row.FIRST_STATE),
                  new TickMetrics());
      loop.run();
      result = loop.result();
    }
    return new Verdict(kind, byHand, result.outcome().word(), leastGap / body.radius(), mostSpeed);
  }

  /** The person holds the stick at an edge for a while, mostly ahead. */
  @Override
  public void controls(Controls controls) {
    if (hand.isPresent()) {
      for (int axis = 0; ticks % 60 == 0 && axis < twist.length; axis++) {
        Limits range = hand.get().ranges().get(axis);
        twist[axis] =
            draws.chance(axis == 0 ? 0.8 : 0.15)
                ? range.upper()
                : draws.chance(axis == 0 ? 1 : 0.2) ? range.lower() : 0;
      }
      controls.drive(hand.get().limited(twist));
      if (++ticks > HAND_TICKS) {
        latch.stop();
      }
    }
  }

  private void observe(double seconds, double[] values, int first) {
    Transform pose = new Transform(values[first], values[first + 1], values[first + 2]);
    leastGap = Math.min(leastGap, gap(pose));
    Transform before = last;
    if (before != null && seconds > lastSeconds) {
      double speed =
          outline().stream()
                  .mapToDouble(
                      at -> pose.then(at[0], at[1], 0).distance(before.then(at[0], at[1], 0)))
                  .max()
                  .orElseThrow()
              / (seconds - lastSeconds);
      slow.stream()
          .filter(each -> speed > each.speed / 2 && each.shape.intersects(shape(pose)))
          .forEach(each -> mostSpeed = Math.max(mostSpeed, speed / each.speed));
    }
    last = pose;
    lastSeconds = seconds;
  }

  private List<double[]> outline() {
    return !body.corners().isEmpty()
        ? body.corners()
        : IntStream.range(0, RIM_POINTS)
            .mapToDouble(i -> 2 * Math.PI * i / RIM_POINTS)
            .mapToObj(
                angle ->
                    new double[] {body.radius() * Math.cos(angle), body.radius() * Math.sin(angle)})
            .toList();
  }

  private Geometry shape(Transform pose) {
    List<double[]> corners = outline();
    return SHAPES.createPolygon(
        IntStream.rangeClosed(0, corners.size())
            .mapToObj(i -> corners.get(i % corners.size()))
            .map(at -> pose.then(at[0], at[1], 0))
            .map(at -> new Coordinate(at.x(), at.y()))
            .toArray(Coordinate[]::new));
  }

  private double gap(Transform pose) {
    boolean round = body.corners().isEmpty();
    Geometry shape = round ? SHAPES.createPoint(new Coordinate(pose.x(), pose.y())) : shape(pose);
    double toEdge = field.contains(shape) ? field.getBoundary().distance(shape) : 0;
    return banned.stream().mapToDouble(shape::distance).reduce(toEdge, Math::min)
        - (round ? body.radius() : 0);
  }
}
