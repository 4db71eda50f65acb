package sidestep.bench.drives;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import sidestep.app.internal.settings.Settings;
import sidestep.bench.draws.Draws;
import sidestep.controller.internal.navigation.search.Pose;

/**
 * A robot and what it is to do.
 *
 * @param stops the start, the waypoints and the goal; a heading of NaN is free
 * @param radius of each waypoint
 * @param current of the water, along x and y; empty on land
 * @param shortest the length of the shortest way across its floor, if it has one
 */
record Trip(
    Kind kind,
    Body body,
    List<Pose> stops,
    double radius,
    List<Double> current,
    Optional<Floor> floor,
    double shortest) {
  /** So that a campaign ends, a route is cut off where it has taken this long at top speed. */
  private static final double LONGEST_SECONDS = 400;

  /** The families of robots and tasks. */
  enum Kind {
    /** With a full reverse gear, on an open floor. Only these are judged as well driven or not. */
    TWO_WHEELER,
    SLOW_REVERSE,
    ROOMS,
    POLYGON,
    MECANUM,
    CAR,
    CAR_IN_ROOMS,
    BOAT,
    SUBMARINE;

    boolean isInWater() {
      return this == BOAT || this == SUBMARINE;
    }

    String word() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** A map is written into the folder. */
  static Trip draw(Kind kind, Draws draws, Path folder) {
    Body body =
        switch (kind) {
          case TWO_WHEELER -> Body.twoWheeler(draws, 1);
          case SLOW_REVERSE -> Body.twoWheeler(draws, draws.among(List.of(0.0, 0.1, 0.3, 0.6)));
          case ROOMS -> Body.twoWheeler(draws, draws.among(List.of(0.0, 0.3, 1.0, 1.0)));
          case POLYGON, MECANUM -> Body.polygon(draws, kind == Kind.MECANUM);
          case CAR, CAR_IN_ROOMS -> Body.car(draws, kind == Kind.CAR);
          case BOAT, SUBMARINE -> Body.inWater(draws, kind == Kind.BOAT);
        };
    boolean indoors =
        EnumSet.of(Kind.ROOMS, Kind.POLYGON, Kind.CAR_IN_ROOMS).contains(kind)
            || (kind == Kind.MECANUM && draws.chance(0.5));
    return indoors
        ? across(kind, body, Floor.rooms(draws, body, folder), draws)
        : route(kind, body, draws);
  }

  /** Between two poses that a disc a little wider than the body can get between. */
  static Trip across(Kind kind, Body body, Floor floor, Draws draws) {
    double clear =
        body.reach() + Math.max(0.02, body.length() * (body.corners().isEmpty() ? 0.02 : 0.08));
    double passage =
        body.turnRadius() > 0
            ? 1.7 * body.radius()
            : (body.corners().isEmpty() ? 1.08 : 1.2) * body.radius() + 0.015;
    while (true) {
      Pose start = floor.anywhere(draws, clear, Double.POSITIVE_INFINITY);
      Pose goal =
          floor.anywhere(
              draws,
              clear,
              draws.chance(0.3) ? clear + body.radius() / 2 : Double.POSITIVE_INFINITY);
      if (Double.isFinite(floor.shortest(start, goal, passage))) {
        return new Trip(
            kind,
            body,
            List.of(start, goal),
            0,
            List.of(),
            Optional.of(floor),
            floor.shortest(start, goal, body.radius()));
      }
    }
  }

  /** Legs from a body length up, in a line or round corners, some with waypoints all along them. */
  private static List<Pose> legs(Kind kind, Body body, Draws draws) {
    boolean afloat = kind.isInWater();
    double longest =
        Math.max(body.length(), Math.min(500, body.speed() * LONGEST_SECONDS / (afloat ? 12 : 2)));
    double usual = Math.min(longest, body.length() * draws.logUniform(2, 200));
    double spacing =
        body.turnRadius() == 0 && !afloat && draws.chance(0.25)
            ? draws.logUniform(0.05, 1)
            : Double.POSITIVE_INFINITY;
    double sharpest = draws.among(List.of(0.0, 0.5, 1.6, Math.PI, Math.PI));
    List<Pose> stops =
        new ArrayList<>(List.of(new Pose(0, 0, 0, draws.uniform(-Math.PI, Math.PI))));
    double bearing = draws.uniform(-Math.PI, Math.PI);
    double left = body.speed() * LONGEST_SECONDS / (afloat ? 8 : 1);
    for (int legs = (int) draws.uniform(1, afloat ? 4.9 : 7.9); legs > 0 && left > 0; legs--) {
      double length =
          draws.logUniform(
              body.length(), Math.max(1.01 * body.length(), draws.chance(0.05) ? longest : usual));
      double rise = kind == Kind.SUBMARINE && draws.chance(0.6) ? draws.uniform(-3, 3) : 0;
      int parts = (int) Math.max(1, Math.min(140, length / spacing));
      Pose from = stops.get(stops.size() - 1);
      for (int i = 1; i <= parts; i++) {
        double share = i / (double) parts;
        stops.add(
            new Pose(
                from.x() + share * length * Math.cos(bearing),
                from.y() + share * length * Math.sin(bearing),
                from.z() + share * rise,
                Double.NaN));
      }
      bearing += sharpest * draws.uniform(-1, 1);
      left -= length;
    }
    return stops;
  }

  private static Trip route(Kind kind, Body body, Draws draws) {
    boolean afloat = kind.isInWater();
    List<Pose> stops = legs(kind, body, draws);
    double flow = afloat && draws.chance(0.6) ? body.speed() * draws.uniform(0.05, 0.3) : 0;
    double toward = draws.uniform(-Math.PI, Math.PI);
    // A hull with no side thruster holds its place in a current only by facing into it.
    if (flow == 0 && draws.chance(0.6)) {
      Pose end = stops.remove(stops.size() - 1);
      stops.add(end.facing(draws.uniform(-Math.PI, Math.PI)));
    }
    double radius =
        Math.max(
            afloat ? 0.2 : body.turnRadius() > 0 ? body.length() / 10 : 0.02, body.radius() / 2);
    return new Trip(
        kind,
        body,
        stops,
        draws.chance(0.3) ? radius * draws.logUniform(1, 4) : radius,
        afloat ? List.of(flow * Math.cos(toward), flow * Math.sin(toward), 0.0) : List.of(),
        Optional.empty(),
        0);
  }

  Pose goal() {
    return stops.get(stops.size() - 1);
  }

  /** The scenario's file. */
  String toml() {
    StringBuilder toml =
        new StringBuilder(
            "[robot]\n" + body.toml() + table("[start]", stops.get(0)) + table("[goal]", goal()));
    stops
        .subList(1, stops.size() - 1)
        .forEach(
            each ->
                toml.append(table("[[waypoint]]", each)).append(Body.lines("", "radius", radius)));
    floor.ifPresent(
        map ->
            toml.append(
                Body.lines(
                    "[map]", "file", Settings.quoted(map.file().toAbsolutePath().toString()))));
    return toml + (current.isEmpty() ? "" : Body.lines("[sim]", "current", current));
  }

  private String table(String name, Pose stop) {
    return Body.lines(name, "x", stop.x(), "y", stop.y())
        + (kind == Kind.SUBMARINE ? "z = " + stop.z() + "\n" : "")
        + (Double.isNaN(stop.heading()) ? "" : "heading = " + stop.heading() + "\n");
  }
}
