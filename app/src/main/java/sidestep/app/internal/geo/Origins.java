package sidestep.app.internal.geo;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;

/** Says where on Earth a scenario's x = y = 0 is. */
public final class Origins {
  /** On the lawn of Greenwich Park, for files that name no place at all. */
  private static final Geodetic ANYWHERE = new Geodetic(51.4779, 0);

  private Origins() {}

  /**
   * Empty with no {@code [gnss]}. A real run has put its first fix in for an origin that was left
   * out. Any other has no fix, and takes a place from its task.
   */
  public static Optional<Geodetic> of(Table root, Consumer<String> notes) {
    if (root.find("gnss").isEmpty()) {
      return Optional.empty();
    }
    Optional<Geodetic> given = given(root.table("gnss"));
    Optional<Geodetic> taken = given.isPresent() ? Optional.empty() : ofTask(root);
    taken.ifPresent(
        place ->
            notes.accept(
                String.format(
                    Locale.ROOT,
                    "note: with no origin in [gnss] and no fix, the robot is taken to start at"
                        + " %.6f, %.6f, a place of its task",
                    place.latitude(),
                    place.longitude())));
    return given.or(() -> taken).or(() -> Optional.of(ANYWHERE));
  }

  public static Optional<Geodetic> given(Table gnss) {
    return gnss.find("origin")
        .map(value -> value.list(2, "[latitude, longitude], in degrees"))
        .map(both -> Geodetic.of(both.get(0), both.get(1)));
  }

  /** Refuses walls and zones in x and y that would move with each start's first fix. */
  public static void requireForAnyStart(Table root) {
    boolean isLocal =
        Stream.of("map", "mask", "obstacle").anyMatch(key -> root.find(key).isPresent())
            || root.table("safety").find("fence").isPresent()
            || Stream.concat(root.tables("zone").stream(), Stream.of(root.table("cover")))
                .flatMap(area -> area.find("polygon").filter(Value::isList).stream())
                .flatMap(polygon -> polygon.list().stream())
                .anyMatch(Value::isList);
    if (isLocal && root.find("gnss").isPresent() && given(root.table("gnss")).isEmpty()) {
      throw root.table("gnss")
          .error(
              "has no origin, so on standby its zones and walls would move with the spot that it"
                  + " starts at; add origin = [latitude, longitude], which sidestep check prints");
    }
  }

  private static Optional<Geodetic> ofTask(Table root) {
    Stream<Table> areas =
        Stream.concat(
            Stream.of(root.table("cover")),
            root.tables("zone").stream()
                .filter(
                    zone ->
                        zone.find("kind")
                            .filter(kind -> kind.text().equals("keep-in"))
                            .isPresent()));
    Stream<Geodetic> path = root.table("path").find("file").stream().flatMap(Origins::points);
    Stream<Table> places =
        Stream.concat(root.tables("waypoint").stream(), Stream.of(root.table("goal")));
    return Geodetic.in(root.table("start"))
        .or(() -> areas.flatMap(area -> inside(area).stream()).findFirst())
        .or(path::findFirst)
        .or(() -> places.flatMap(each -> Geodetic.in(each).stream()).findFirst());
  }

  private static Stream<Geodetic> points(Value file) {
    List<Geodetic> points = new ArrayList<>();
    if (GeoFile.isOne(file.path())) {
      points.addAll(GeoFile.read(file).route());
    } else if (GeoFile.isTable(file.path())) {
      GeoFile.readTable(file.path(), toldLater -> {}, (row, place) -> points.add(place));
    }
    return points.stream();
  }

  private static Optional<Geodetic> inside(Table area) {
    List<Geodetic> corners =
        area.find("file")
            .flatMap(file -> GeoFile.read(file).outlines(false, true).stream().findFirst())
            .map(rings -> rings.get(0))
            .orElseGet(
                () ->
                    area.find("polygon").filter(Value::isList).stream()
                        .flatMap(list -> list.list().stream())
                        .filter(corner -> corner.raw() instanceof Table)
                        .flatMap(corner -> Geodetic.in(corner.table()).stream())
                        .toList());
    if (corners.size() < 3) {
      return Optional.empty();
    }
    Point point =
        new GeometryFactory()
            .createPolygon(
                Stream.concat(corners.stream(), Stream.of(corners.get(0)))
                    .map(each -> new Coordinate(each.longitude(), each.latitude()))
                    .toArray(Coordinate[]::new))
            .getInteriorPoint();
    return Optional.of(new Geodetic(point.getY(), point.getX()));
  }
}
