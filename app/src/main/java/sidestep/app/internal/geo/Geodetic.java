package sidestep.app.internal.geo;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;

/**
 * The place on WGS 84 at which x = y = 0, with x east and y north. The projection keeps every
 * distance and bearing from that origin, and within 20 km of it stretches nothing by over two parts
 * in a million.
 */
public record Geodetic(double latitude, double longitude) {
  public static final List<String> KEYS = List.of("latitude", "longitude");
  private static final Pattern DEGREES =
      Pattern.compile(
          "(?i)([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d+)?)\\h*(?:°|deg)?\\h*([NSEW]?)");
  private static final double FURTHEST_METERS = 20_000;

  /**
   * Rounding to this many parts of a metre keeps a replay exact where the last digit of a sine
   * differs.
   */
  private static final double PARTS = 1e6;

  /** Reads two values in degrees. */
  public static Geodetic of(Value latitude, Value longitude) {
    Geodetic place = new Geodetic(degrees(latitude), degrees(longitude));
    if (Math.abs(place.latitude) > 90) {
      throw latitude.error(
          "is no latitude, which is from -90 to 90 degrees"
              + (Math.abs(place.latitude) <= 180
                  ? "; latitude and longitude may be swapped"
                  : "; write decimal degrees, as in 47.12909"));
    }
    if (Math.abs(place.longitude) > 180) {
      throw longitude.error(
          "is no longitude, which is from -180 to 180 degrees; write decimal degrees, with west"
              + " below zero");
    }
    return place;
  }

  /** Reads a table's {@link #KEYS}, if it has either. */
  public static Optional<Geodetic> in(Table table) {
    Optional<Value> shortened =
        Stream.of("lat", "lon", "lng", "long")
            .flatMap(key -> table.find(key).stream())
            .findFirst()
            .filter(unused -> table.find("latitude").isEmpty());
    if (shortened.isPresent()) {
      throw shortened.get().error("is an unknown key; write latitude and longitude in full");
    }
    return KEYS.stream().anyMatch(key -> table.find(key).isPresent())
        ? Optional.of(
            of(table.require("latitude", "47.12909"), table.require("longitude", "15.21204")))
        : Optional.empty();
  }

  private static double degrees(Value value) {
    if (!value.isText()) {
      return value.quantity(Dimension.NUMBER);
    }
    Matcher written = DEGREES.matcher(value.text().strip());
    if (!written.matches()) {
      throw value.error(
          "is not in decimal degrees; write it as in 47.12909, with south and west below zero");
    }
    double number = Double.parseDouble(written.group(1));
    return written.group(2).matches("(?i)[SW]") ? -Math.abs(number) : number;
  }

  /** The x and y of a place. */
  public double[] toLocal(Geodetic place) {
    GeodesicData line =
        Geodesic.WGS84.Inverse(latitude, longitude, place.latitude, place.longitude);
    double bearing = Math.toRadians(line.azi1);
    return new double[] {
      Math.rint(line.s12 * Math.sin(bearing) * PARTS) / PARTS + 0.0,
      Math.rint(line.s12 * Math.cos(bearing) * PARTS) / PARTS + 0.0
    };
  }

  public Geodetic toEarth(double x, double y) {
    GeodesicData end =
        Geodesic.WGS84.Direct(
            latitude, longitude, Math.toDegrees(Math.atan2(x, y)), Math.hypot(x, y));
    return new Geodetic(end.lat2, end.lon2);
  }

  /**
   * The x and y of a place that a robot here could go to. {@code error} makes the complaint about
   * any other.
   */
  public double[] nearby(Geodetic place, Function<String, BadInput> error) {
    if (isNear(place)) {
      return toLocal(place);
    }
    String cause =
        isNear(new Geodetic(place.longitude, place.latitude))
            ? "its latitude and longitude are swapped"
            : Stream.of(
                        new Geodetic(-place.latitude, place.longitude),
                        new Geodetic(place.latitude, -place.longitude),
                        new Geodetic(-place.latitude, -place.longitude))
                    .anyMatch(this::isNear)
                ? "it has a wrong sign; south and west are below zero"
                : "a robot goes at most 20 km from its origin, so check its numbers, and origin in"
                    + " [gnss]";
    throw error.apply(
        String.format(
            Locale.ROOT,
            "is %.0f km from %.5f, %.5f, where the robot is: %s",
            metersTo(place) / 1000,
            latitude,
            longitude,
            cause));
  }

  public boolean isNear(Geodetic place) {
    return metersTo(place) <= FURTHEST_METERS;
  }

  /** NaN if it is no place. */
  private double metersTo(Geodetic place) {
    return Geodesic.WGS84.Inverse(latitude, longitude, place.latitude, place.longitude).s12;
  }

  /** Under its {@link #KEYS}, to a tenth of a millimetre. */
  public Map<String, Double> byKey() {
    Map<String, Double> both = new LinkedHashMap<>();
    both.put("latitude", Math.rint(latitude * 1e9) / 1e9);
    both.put("longitude", Math.rint(longitude * 1e9) / 1e9);
    return both;
  }
}
