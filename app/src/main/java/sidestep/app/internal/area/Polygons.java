package sidestep.app.internal.area;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;
import sidestep.app.internal.geo.GeoFile;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Transform;
import sidestep.controller.internal.perception.zone.Region;

/** Reads polygons, and passes them between JTS and the controller's {@link Region}s. */
public final class Polygons {
  static final GeometryFactory SHAPES = new GeometryFactory();

  private static final int MOST_CORNERS = 2000;
  private static final double FURTHEST = 1e6;
  private static final double SMALLEST_METERS = 0.02;

  /** An outline that was walked may overlap itself where it closes, by this share of its area. */
  private static final double OVERLAP = 0.03;

  private Polygons() {}

  /**
   * A table's {@code polygon}, or the areas in its {@code file}, which may be kept out of or kept
   * in.
   */
  public static Region read(
      Table table, RobotTerms robot, String of, boolean keptOut, boolean keptIn) {
    Optional<Value> file = table.find("file");
    if (file.isEmpty()) {
      return read(table.require("polygon", "[[0, 0], [2, 0], [2, 1]]"), robot, of);
    } else if (table.find("polygon").isPresent()) {
      throw table.error("has both a polygon and a file; give one of the two");
    }
    Value name = file.get();
    Geodetic origin = robot.requireOrigin(name::error);
    Function<List<Geodetic>, Geometry> ring =
        corners ->
            checked(
                trimmed(
                    corners.stream()
                        .map(each -> origin.nearby(each, name::error))
                        .map(at -> new Coordinate(at[0], at[1]))
                        .toList()),
                name,
                of);
    GeoFile read = GeoFile.read(name);
    List<Geometry> areas =
        read.outlines(keptOut, keptIn).stream()
            .flatMap(rings -> rings.stream().map(ring).reduce(Geometry::difference).stream())
            .toList();
    Geometry whole = areas.isEmpty() ? SHAPES.createPolygon() : OverlayNGRobust.union(areas);
    for (List<List<Geodetic>> rings :
        keptOut ? List.<List<List<Geodetic>>>of() : read.exclusions()) {
      whole = whole.difference(ring.apply(rings.get(0)));
    }
    if (whole.isEmpty()) {
      throw name.error(
          "has no area" + (keptOut ? " to keep out of" : "") + "; draw a polygon in it");
    }
    return region(whole, false);
  }

  /**
   * A list of corners, either way round. {@code of} goes into each complaint, as in " in the zone".
   */
  private static Region read(Value value, RobotTerms robot, String of) {
    List<Value> corners = value.isList() ? value.list() : List.of();
    Polygon polygon =
        checked(corners.stream().map(corner -> corner(corner, robot)).toList(), value, of);
    if (polygon.getEnvelopeInternal().maxExtent() < SMALLEST_METERS * robot.robot().meter()) {
      throw value.error(
          "is under 2 cm across"
              + of
              + ". A pair is x and y in metres; for degrees, write each corner as {latitude ="
              + " 47.129, longitude = 15.212}");
    }
    return region(polygon, false);
  }

  /** The corners without any small loops. */
  private static List<Coordinate> trimmed(List<Coordinate> corners) {
    if (corners.size() < 3 || corners.size() > MOST_CORNERS) {
      return corners;
    }
    Geometry parts =
        GeometryFixer.fix(
            SHAPES.createPolygon(
                Stream.concat(corners.stream(), Stream.of(corners.get(0)))
                    .toArray(Coordinate[]::new)));
    return IntStream.range(0, parts.getNumGeometries())
        .mapToObj(parts::getGeometryN)
        .filter(part -> part.getArea() > (1 - OVERLAP) * parts.getArea())
        .findFirst()
        .map(part -> List.of(((Polygon) part).getExteriorRing().getCoordinates()))
        .orElse(corners);
  }

  private static Polygon checked(List<Coordinate> given, Value value, String of) {
    String example = "give three corners or more, as in [[0, 0], [2, 0], [2, 1]]";
    if (given.size() < 3) {
      throw value.error("is no polygon" + of + "; " + example);
    } else if (given.size() > MOST_CORNERS) {
      throw value.error("has over " + MOST_CORNERS + " corners" + of + "; keep fewer of them");
    }
    List<Coordinate> corners = new ArrayList<>(given);
    corners.add(corners.get(0));
    Polygon polygon = SHAPES.createPolygon(corners.toArray(Coordinate[]::new));
    if (polygon.convexHull().getArea() == 0) {
      throw value.error("has no area" + of + ", since its corners lie on one line; " + example);
    }
    TopologyValidationError fault = new IsValidOp(polygon).getValidationError();
    if (fault != null) {
      throw value.error(
          String.format(
              "crosses itself%s, near x = %s, y = %s; give the corners in their order round it",
              of, Value.plain(fault.getCoordinate().x), Value.plain(fault.getCoordinate().y)));
    }
    return polygon;
  }

  private static Coordinate corner(Value corner, RobotTerms robot) {
    if (corner.raw() instanceof Table table) {
      Table local = robot.local(table.allowing(Geodetic.KEYS));
      return new Coordinate(
          local.require("x", "1").quantity(Dimension.LENGTH),
          local.require("y", "1").quantity(Dimension.LENGTH));
    }
    double[] at =
        corner.list(2, "each corner as [x, y]").stream()
            .mapToDouble(each -> robot.units().read(Dimension.LENGTH, each))
            .toArray();
    if (Math.abs(at[0]) > FURTHEST || Math.abs(at[1]) > FURTHEST) {
      throw corner.error("is too far away; check its unit");
    }
    return new Coordinate(at[0], at[1]);
  }

  /** All that is within a distance of a body at a pose. */
  public static Region around(Footprint body, Transform pose, double distance) {
    return region(
        SHAPES
            .buildGeometry(
                body.parts().stream()
                    .map(
                        part -> {
                          Transform centre = pose.then(part.x(), part.y(), 0);
                          return SHAPES
                              .createPoint(new Coordinate(centre.x(), centre.y()))
                              .buffer(part.radius() + distance);
                        })
                    .toList())
            .union(),
        false);
  }

  /** Each shell goes clockwise, and is followed by its holes, which go the other way. */
  static Region region(Geometry shape, boolean outside) {
    List<double[]> rings = new ArrayList<>();
    for (Object each : PolygonExtracter.getPolygons(shape.norm())) {
      Polygon polygon = (Polygon) each;
      Stream.concat(
              Stream.of(polygon.getExteriorRing()),
              IntStream.range(0, polygon.getNumInteriorRing()).mapToObj(polygon::getInteriorRingN))
          .filter(ring -> !ring.isEmpty())
          .forEach(
              ring ->
                  rings.add(
                      Stream.of(ring.getCoordinates())
                          .skip(1)
                          .flatMapToDouble(at -> DoubleStream.of(at.x, at.y))
                          .toArray()));
    }
    return new Region(rings, outside);
  }

  /** The shape that {@link #region} was given. */
  static Geometry shape(Region region) {
    List<List<LinearRing>> parts = new ArrayList<>();
    for (double[] ring : region.rings()) {
      Coordinate[] corners =
          IntStream.rangeClosed(0, ring.length / 2)
              .mapToObj(
                  i -> new Coordinate(ring[2 * i % ring.length], ring[(2 * i + 1) % ring.length]))
              .toArray(Coordinate[]::new);
      if (parts.isEmpty() || !Orientation.isCCW(corners)) {
        parts.add(new ArrayList<>());
      }
      parts.get(parts.size() - 1).add(SHAPES.createLinearRing(corners));
    }
    return SHAPES.createMultiPolygon(
        parts.stream()
            .map(
                rings ->
                    SHAPES.createPolygon(
                        rings.get(0), rings.stream().skip(1).toArray(LinearRing[]::new)))
            .toArray(Polygon[]::new));
  }

  /** The corners of each of a region's rings, as lists of x and y. */
  public static List<List<List<Double>>> corners(Region region) {
    return region.rings().stream()
        .map(
            ring ->
                IntStream.range(0, ring.length / 2)
                    .mapToObj(i -> List.of(ring[2 * i], ring[2 * i + 1]))
                    .toList())
        .toList();
  }
}
