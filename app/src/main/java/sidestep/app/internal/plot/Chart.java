package sidestep.app.internal.plot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sidestep.controller.internal.law.model.Limits;

/** A plot as SVG. It is about as wide as a phone, so that its text stays readable on one. */
public final class Chart {
  static final double WIDTH = 400;
  private static final double LEFT = 58;
  private static final double RIGHT = WIDTH - 10;
  private static final double TOP = 28;
  private static final double BELOW = 42;
  private static final double LEGEND_LINE = 18;
  private static final double LETTER = 6.8;
  private static final double LOWEST_WIDE = 150;
  private static final double HIGHEST_WIDE = 240;

  /** Anything larger is a run that blew up, and would hide the rest. */
  private static final double LARGEST = 1e100;

  /** Draws once the axes are known. */
  interface Layer {
    String svg(Axis across, Axis up);
  }

  private final String title;
  private final String acrossLabel;
  private final String upLabel;
  private final boolean isMap;
  private final DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
  private final List<Layer> layers = new ArrayList<>();
  private final List<Shape> backdrops = new ArrayList<>();
  private final Map<String, String> legend = new LinkedHashMap<>();
  private double height;
  private Optional<ColourScale> colourScale = Optional.empty();

  private Chart(String title, String acrossLabel, String upLabel, boolean isMap) {
    this.title = title;
    this.acrossLabel = acrossLabel;
    this.upLabel = upLabel;
    this.isMap = isMap;
    height = isMap ? 300 : 190;
  }

  public static Chart of(String title, String acrossLabel, String upLabel) {
    return new Chart(title, acrossLabel, upLabel, false);
  }

  /** A chart with the same scale both ways. */
  public static Chart map(String title, String acrossLabel, String upLabel) {
    return new Chart(title, acrossLabel, upLabel, true);
  }

  /** Makes room for a point. */
  public void include(double x, double y) {
    if (isDrawable(x, y)) {
      xs.accept(x);
      ys.accept(y);
    }
  }

  private static boolean isDrawable(double x, double y) {
    return Math.abs(x) < LARGEST && Math.abs(y) < LARGEST;
  }

  public Chart legend(String name, String colour) {
    legend.put(name, colour);
    return this;
  }

  public Chart line(double[] x, double[] y, String colour) {
    return line(x, y, colour, 1.8, 1);
  }

  public Chart line(double[] x, double[] y, String colour, double width, double opacity) {
    IntStream.range(0, x.length).forEach(i -> include(x[i], y[i]));
    return polyline(x, y, colour, width, opacity);
  }

  /** A line that the chart makes no room for. */
  public Chart trail(double[] x, double[] y, String colour, double width) {
    return polyline(x, y, colour, width, 1);
  }

  private Chart polyline(double[] x, double[] y, String colour, double width, double opacity) {
    int[] drawn = IntStream.range(0, x.length).filter(i -> isDrawable(x[i], y[i])).toArray();
    layers.add(
        (across, up) -> {
          String points =
              Arrays.stream(drawn)
                  .mapToObj(
                      i -> Markup.pixels(across.pixel(x[i])) + "," + Markup.pixels(up.pixel(y[i])))
                  .collect(Collectors.joining(" "));
          return Markup.fill(
              "<polyline points='%s' fill='none' stroke='%s' stroke-width='%s' opacity='%s'/>",
              points, colour, width, opacity);
        });
    return this;
  }

  /** A line on which each value holds until the next. */
  public Chart steps(double[] x, double[] y, String colour) {
    int count = Math.max(0, 2 * x.length - 1);
    return line(
        IntStream.range(0, count).mapToDouble(i -> x[(i + 1) / 2]).toArray(),
        IntStream.range(0, count).mapToDouble(i -> y[i / 2]).toArray(),
        colour,
        1.4,
        1);
  }

  public Chart dot(double x, double y, String colour, double radiusPixels) {
    include(x, y);
    layers.add(
        (across, up) ->
            Markup.fill(
                "<circle cx='%s' cy='%s' r='%s' fill='%s'/>",
                across.pixel(x), up.pixel(y), radiusPixels, colour));
    return this;
  }

  /** A cross that is at one of these points in each frame of the page's player. */
  public Chart marker(double[] x, double[] y, String colour) {
    String style = "d='M-5-5L5 5M-5 5L5-5' stroke-width='2' stroke='" + colour + "'";
    layers.add(
        (across, up) ->
            framed(
                style,
                IntStream.range(0, x.length)
                    .mapToObj(
                        i -> Markup.fill("translate(%s %s)", across.pixel(x[i]), up.pixel(y[i])))
                    .toList()));
    return this;
  }

  /** An upright band of the chart's whole height, centred on one of these values in each frame. */
  public Chart band(double[] x, double halfWidth, String colour) {
    layers.add(
        (across, up) -> {
          double half = Math.max(0.5, halfWidth * across.pixelsPerUnit());
          String style =
              Markup.fill(
                  "d='M%1$s %3$sH%2$sV%4$sH%1$sZ' fill='%5$s' opacity='0.4'",
                  -half, half, up.firstPixel(), up.lastPixel(), colour);
          return framed(
              style,
              Arrays.stream(x)
                  .mapToObj(at -> Markup.fill("translate(%s)", across.pixel(at)))
                  .toList());
        });
    return this;
  }

  public Chart shape(Shape shape, String colour, double opacity) {
    return moving(List.of(shape), colour, opacity);
  }

  /** A shape with a place for each frame of the page's player. It is drawn in the last. */
  public Chart moving(List<Shape> frames, String colour, double opacity) {
    Shape last = frames.get(frames.size() - 1);
    include(last.x() - last.reach(), last.y() - last.reach());
    include(last.x() + last.reach(), last.y() + last.reach());
    String style =
        Markup.fill(
            "d='%s' fill='%s' fill-opacity='%s' stroke='%s' stroke-opacity='%s'"
                + " vector-effect='non-scaling-stroke'",
            last.outline(),
            colour,
            String.valueOf(opacity),
            colour,
            Math.min(1, 0.3 + 2 * opacity));
    layers.add(
        (across, up) ->
            framed(style, frames.stream().map(each -> each.transform(across, up)).toList()));
    return this;
  }

  /**
   * Points for each frame of the page's player, x and y in turn, which the chart makes no room for.
   * An array that is given again costs nothing.
   */
  public Chart points(List<double[]> frames, String colour) {
    layers.add(new PointFrames(frames, colour));
    return this;
  }

  /**
   * An image behind all but the images before it. It fills the shape's unit square, and the chart
   * makes room for it only when asked to show the {@link #surroundings}.
   */
  public Chart backdrop(String url, List<Double> placement) {
    layers.add(
        backdrops.size(),
        (across, up) ->
            Markup.fill(
                "<image width='1' height='1' preserveAspectRatio='none' transform='%s' href='%s'/>",
                new Shape("", placement).transform(across, up), url));
    backdrops.add(new Shape("", placement));
    return this;
  }

  /**
   * Makes room for the backdrops, as far as they are near what has been drawn: within its own
   * extent of it, or within {@code least} if that is more.
   */
  public Chart surroundings(double least) {
    double reach = Math.max(least, Math.max(xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin()));
    double[] near = {
      xs.getMin() - reach, xs.getMax() + reach, ys.getMin() - reach, ys.getMax() + reach
    };
    for (Shape image : backdrops) {
      for (int corner = 0; corner < 4; corner++) {
        double[] at = image.place(corner & 1, corner >> 1);
        include(
            Math.max(near[0], Math.min(near[1], at[0])),
            Math.max(near[2], Math.min(near[3], at[1])));
      }
    }
    return this;
  }

  /** Makes a map no higher than what it shows needs, for one that will fill a screen's width. */
  Chart wide() {
    double shape = (ys.getMax() - ys.getMin()) / (xs.getMax() - xs.getMin());
    height =
        shape < 1
            ? Math.max(LOWEST_WIDE, Math.min(HIGHEST_WIDE, shape * (RIGHT - LEFT)))
            : HIGHEST_WIDE;
    return this;
  }

  /** A word beside a point. */
  public Chart note(double x, double y, String text) {
    layers.add((across, up) -> Markup.label(across.pixel(x) + 5, up.pixel(y) - 5, "start", text));
    return this;
  }

  /** An upright line that is at one of these values in each frame. */
  public Chart cursor(double[] x) {
    return band(x, 0, Palette.INK);
  }

  private static String framed(String attributes, List<String> transforms) {
    List<String> safe =
        transforms.stream()
            .map(each -> each.contains("NaN") || each.contains("Infinity") ? "scale(0)" : each)
            .toList();
    String frames = safe.size() > 1 ? " data-frames='" + String.join(";", safe) + "'" : "";
    return "<path " + attributes + " transform='" + safe.get(safe.size() - 1) + "'" + frames + "/>";
  }

  public Chart colourScale(ColourScale scale) {
    colourScale = Optional.of(scale);
    return this;
  }

  /** Fills a box with a grid of values by rows, the lowest y first. NaN is left clear. */
  public Chart cells(double[][] values, Limits x, Limits y, ColourScale scale) {
    include(x.lower(), y.lower());
    include(x.upper(), y.upper());
    layers.add(
        (across, up) ->
            Markup.fill(
                "<image x='%s' y='%s' width='%s' height='%s' preserveAspectRatio='none'"
                    + " href='%s'/>",
                across.pixel(x.lower()),
                up.pixel(y.upper()),
                across.pixel(x.upper()) - across.pixel(x.lower()),
                up.pixel(y.lower()) - up.pixel(y.upper()),
                scale.image(values)));
    return colourScale(scale);
  }

  public String svg() {
    double bottom = TOP + height;
    Axis across = Axis.around(xs, LEFT, RIGHT);
    Axis up = Axis.around(ys, bottom, TOP);
    if (isMap) {
      double scale =
          Math.min(
              xs.getMax() > xs.getMin() ? across.pixelsPerUnit() : up.pixelsPerUnit(),
              ys.getMax() > ys.getMin() ? up.pixelsPerUnit() : across.pixelsPerUnit());
      across = across.atScale(scale);
      up = up.atScale(scale);
    }
    StringBuilder body = new StringBuilder(frame(across, up));
    // A nested svg clips what moves out of the frame.
    body.append(
        Markup.fill(
            "<svg x='%1$s' y='%2$s' width='%3$s' height='%4$s' viewBox='%1$s %2$s %3$s %4$s'>",
            LEFT, TOP, RIGHT - LEFT, bottom - TOP));
    for (Layer layer : layers) {
      body.append(layer.svg(across, up)).append('\n');
    }
    body.append("</svg>");
    double full = appendKeys(body, bottom + BELOW);
    return Markup.fill(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$s' height='%2$s' viewBox='0 0 %1$s %2$s'"
            + " role='img' aria-label='%3$s' font-family='system-ui, sans-serif' font-size='12'"
            + " fill='%4$s' stroke-linejoin='round'><rect width='%1$s' height='%2$s'"
            + " fill='#fff'/>%5$s</svg>\n",
        WIDTH, full, Markup.escape(title), Palette.INK, body);
  }

  private String frame(Axis across, Axis up) {
    double bottom = up.firstPixel();
    StringBuilder svg =
        new StringBuilder(
            Markup.fill(
                "<text x='4' y='17' font-size='1.17em' font-weight='600'>%s</text>",
                Markup.escape(title)));
    for (double x : across.ticks()) {
      svg.append(
          Markup.fill("<path d='M%s %sV%s' stroke='#e4e7eb'/>", across.pixel(x), TOP, bottom));
      svg.append(Markup.label(across.pixel(x), bottom + 15, "middle", Axis.text(x)));
    }
    for (double y : up.ticks()) {
      svg.append(Markup.fill("<path d='M%s %sH%s' stroke='#e4e7eb'/>", LEFT, up.pixel(y), RIGHT));
      svg.append(Markup.level(LEFT - 5, up.pixel(y), "end", Axis.text(y)));
    }
    return svg.append(
            Markup.fill(
                "<path d='M%1$s %2$sH%3$sV%4$sH%1$sZ' fill='none' stroke='#9aa5b1'/>",
                LEFT, TOP, RIGHT, bottom))
        .append(Markup.label((LEFT + RIGHT) / 2, bottom + 32, "middle", acrossLabel))
        .append(
            "<g transform='rotate(-90)'>"
                + Markup.label(-(TOP + bottom) / 2, 12, "middle", upLabel)
                + "</g>")
        .toString();
  }

  /** Adds the legend and the colour scale from a height down, and returns where they end. */
  private double appendKeys(StringBuilder svg, double top) {
    double x = LEFT;
    double y = top;
    for (Map.Entry<String, String> entry : legend.entrySet()) {
      double width = 28 + LETTER * entry.getKey().length();
      if (x > LEFT && x + width > WIDTH) {
        x = LEFT;
        y += LEGEND_LINE;
      }
      svg.append(
          Markup.fill(
              "<path d='M%s %sh14' stroke='%s' stroke-width='4'/>", x, y + 6, entry.getValue()));
      svg.append(Markup.level(x + 18, y + 6, "start", entry.getKey()));
      x += width;
    }
    double end = legend.isEmpty() ? y : y + LEGEND_LINE;
    colourScale.ifPresent(scale -> svg.append(scale.svg(LEFT, RIGHT, end)));
    return end + (colourScale.isPresent() ? ColourScale.HEIGHT : 0);
  }
}
