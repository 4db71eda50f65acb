package sidestep.app.internal.geo;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.settings.Columns;
import sidestep.app.internal.settings.CsvFile;
import sidestep.app.internal.settings.Origin;
import sidestep.app.internal.settings.TextFile;
import sidestep.app.internal.settings.Value;

/**
 * The lines and areas of a GeoJSON file, a GPX file or a QGroundControl plan.
 *
 * @param route the points of its lines in their order or, if it has none, its single points
 * @param areas each as its outline, and then its holes
 * @param fences the areas that a plan keeps its vehicle in
 * @param exclusions those that a plan keeps it out of
 */
public record GeoFile(
    List<Geodetic> route,
    List<List<List<Geodetic>>> areas,
    List<List<List<Geodetic>>> fences,
    List<List<List<Geodetic>>> exclusions) {
  private static final int MAX_MEGABYTES = 8;
  private static final int CIRCLE_CORNERS = 48;
  private static final int HEADER_LINES = 20;
  private static final Pattern LATITUDE = Pattern.compile("(?i)\\blat(itude)?\\b");

  /**
   * MAVLink's commands that go to a place: a waypoint, three kinds of loitering, and a spline's
   * point.
   */
  private static final Set<Integer> GOING = Set.of(16, 17, 18, 19, 82);

  public static boolean isOne(Path file) {
    return String.valueOf(file.getFileName()).matches("(?i).*\\.(geojson|json|gpx|plan)");
  }

  /** Whether it is a CSV file that has a column of latitudes. */
  public static boolean isTable(Path file) {
    return !isOne(file)
        && TextFile.read(file, MAX_MEGABYTES)
            .lines()
            .limit(HEADER_LINES)
            .anyMatch(LATITUDE.asPredicate());
  }

  public static void readTable(
      Path file, Consumer<String> notes, BiConsumer<Origin, Geodetic> rows) {
    CsvFile.read(
        file,
        new Columns(Geodetic.KEYS, List.of(), List.of(), notes),
        row -> rows.accept(row.origin(), Geodetic.of(row.get("latitude"), row.get("longitude"))));
  }

  public static GeoFile read(Value setting) {
    Path file = setting.path();
    if (!isOne(file)) {
      throw setting.error("is not a .geojson, .gpx or .plan file; give one of those");
    }
    String text = TextFile.read(file, MAX_MEGABYTES).strip();
    GeoFile found =
        new GeoFile(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    Origin origin = new Origin(file.toString(), Path.of(""));
    try {
      if (text.startsWith("<")) {
        found.addGpx(text, origin);
      } else {
        found.addJson(JsonParser.parseString(text).getAsJsonObject(), origin);
      }
    } catch (BadInput e) {
      throw e;
    } catch (SAXParseException e) {
      throw new BadInput(
          file
              + ":"
              + e.getLineNumber()
              + ": is not whole GPX: "
              + e.getMessage()
              + " Export it again",
          e);
    } catch (JsonParseException e) {
      throw new BadInput(
          file
              + ": is not whole JSON"
              + Pattern.compile(" at line \\d+")
                  .matcher(String.valueOf(e.getMessage()))
                  .results()
                  .map(MatchResult::group)
                  .findFirst()
                  .orElse("")
              + "; export it again",
          e);
    } catch (IOException | SAXException | ParserConfigurationException | RuntimeException e) {
      throw new BadInput(
          file + ": is not laid out as GeoJSON, GPX or a QGroundControl plan; export it again", e);
    }
    return found;
  }

  /**
   * The areas to keep out of, or to stay or work in. A line that is all that the file has is taken
   * for an outline.
   */
  public List<List<List<Geodetic>>> outlines(boolean keptOut, boolean keptIn) {
    return Stream.of(
            keptOut ? exclusions : keptIn ? fences : areas,
            keptOut && !fences.isEmpty() ? exclusions : areas,
            keptOut ? exclusions : fences)
        .filter(each -> !each.isEmpty())
        .findFirst()
        .orElse(route.size() < 3 || !fences.isEmpty() ? List.of() : List.of(List.of(route)));
  }

  private static Geodetic point(Object latitude, Object longitude, Origin origin) {
    return Geodetic.of(
        new Value(origin, "latitude", latitude), new Value(origin, "longitude", longitude));
  }

  /** GeoJSON has the longitude first, and a plan the latitude. */
  private static Geodetic point(JsonElement pair, int latitude, Origin origin) {
    JsonArray both = pair.getAsJsonArray();
    return point(both.get(latitude).getAsDouble(), both.get(1 - latitude).getAsDouble(), origin);
  }

  private static List<Geodetic> line(JsonElement pairs, int latitude, Origin origin) {
    return items(pairs).stream().map(each -> point(each, latitude, origin)).toList();
  }

  private static List<JsonElement> items(@Nullable JsonElement list) {
    return list instanceof JsonArray array ? array.asList() : List.of();
  }

  private void addGpx(String text, Origin origin)
      throws IOException, SAXException, ParserConfigurationException {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
    factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    factory.setNamespaceAware(true);
    DocumentBuilder parser = factory.newDocumentBuilder();
    parser.setErrorHandler(new DefaultHandler());
    Document gpx = parser.parse(new InputSource(new StringReader(text)));
    for (String tag : List.of("rtept", "trkpt", "wpt")) {
      NodeList points = gpx.getElementsByTagNameNS("*", tag);
      int count = route.isEmpty() ? points.getLength() : 0;
      for (int i = 0; i < count; i++) {
        Element point = (Element) points.item(i);
        route.add(point(point.getAttribute("lat"), point.getAttribute("lon"), origin));
      }
    }
  }

  private void addJson(JsonObject json, Origin origin) {
    if (json.get("mission") instanceof JsonObject mission) {
      items(mission.get("items")).forEach(item -> addMissionItem(item.getAsJsonObject(), origin));
      if (json.get("geoFence") instanceof JsonObject fence) {
        addFence(fence, origin);
      }
      return;
    }
    if (json.get("crs") instanceof JsonObject system
        && !system.toString().matches(".*(CRS84|4326).*")) {
      throw new BadInput(
          origin.where() + ": is in another coordinate system; export it in WGS 84 (EPSG:4326)");
    }
    List<Geodetic> singles = new ArrayList<>();
    addGeoJson(json, singles, origin);
    if (route.isEmpty()) {
      route.addAll(singles);
    }
  }

  private void addGeoJson(@Nullable JsonElement element, List<Geodetic> singles, Origin origin) {
    if (!(element instanceof JsonObject json)) {
      return;
    }
    Stream.of("features", "geometries")
        .flatMap(key -> items(json.get(key)).stream())
        .forEach(each -> addGeoJson(each, singles, origin));
    addGeoJson(json.get("geometry"), singles, origin);
    String type = json.get("type").getAsString();
    for (JsonElement part :
        type.startsWith("Multi")
            ? items(json.get("coordinates"))
            : Stream.ofNullable(json.get("coordinates")).toList()) {
      switch (type.replace("Multi", "")) {
        case "Point" -> singles.add(point(part, 1, origin));
        case "LineString" -> route.addAll(line(part, 1, origin));
        default ->
            Optional.of(items(part).stream().map(ring -> line(ring, 1, origin)).toList())
                .filter(rings -> !rings.isEmpty())
                .ifPresent(areas::add);
      }
    }
  }

  private void addMissionItem(JsonObject item, Origin origin) {
    if (item.has("polygon")) {
      areas.add(List.of(line(item.get("polygon"), 0, origin)));
    }
    if (item.get("TransectStyleComplexItem") instanceof JsonObject survey) {
      items(survey.get("Items")).forEach(each -> addMissionItem(each.getAsJsonObject(), origin));
    } else if (item.has("command") && GOING.contains(item.get("command").getAsInt())) {
      JsonArray params = item.getAsJsonArray("params");
      route.add(
          item.has("coordinate")
              ? point(item.get("coordinate"), 0, origin)
              : point(params.get(4).getAsDouble(), params.get(5).getAsDouble(), origin));
    }
  }

  private void addFence(JsonObject fence, Origin origin) {
    for (JsonElement each :
        Stream.of("polygons", "circles").flatMap(key -> items(fence.get(key)).stream()).toList()) {
      JsonObject shape = each.getAsJsonObject();
      (shape.get("inclusion").getAsBoolean() ? fences : exclusions)
          .add(
              List.of(
                  shape.get("circle") instanceof JsonObject circle
                      ? circle(
                          point(circle.get("center"), 0, origin),
                          circle.get("radius").getAsDouble())
                      : line(shape.get("polygon"), 0, origin)));
    }
  }

  private static List<Geodetic> circle(Geodetic centre, double radius) {
    return IntStream.range(0, CIRCLE_CORNERS)
        .mapToDouble(i -> 2 * Math.PI * i / CIRCLE_CORNERS)
        .mapToObj(angle -> centre.toEarth(radius * Math.cos(angle), radius * Math.sin(angle)))
        .toList();
  }
}
