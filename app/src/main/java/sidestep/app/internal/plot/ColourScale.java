package sidestep.app.internal.plot;

import java.util.stream.IntStream;

/**
 * Colours for the values from low to high. Infinity, such as the time of a failed trial, is red.
 */
public record ColourScale(String name, double low, double high) {
  static final double HEIGHT = 36;
  private static final int BEYOND = 0xe03131;
  private static final int BAR_CELLS = 64;

  public String colour(double value) {
    return Palette.hex(rgb(value));
  }

  private int rgb(double value) {
    return value == Double.POSITIVE_INFINITY
        ? BEYOND
        : Palette.ramp(high > low ? (value - low) / (high - low) : 0.5);
  }

  /** A grid by rows, the lowest first, as a PNG in a data URL. */
  String image(double[][] values) {
    return Png.url(
        values[0].length,
        values.length,
        (column, row) ->
            Double.isNaN(values[row][column]) ? 0 : 0xFF000000 | rgb(values[row][column]));
  }

  String svg(double left, double right, double top) {
    double[][] bar = {
      IntStream.range(0, BAR_CELLS)
          .mapToDouble(i -> low + (high - low) * i / (BAR_CELLS - 1))
          .toArray()
    };
    return Markup.fill(
            "<image x='%s' y='%s' width='%s' height='10' preserveAspectRatio='none' href='%s'/>",
            left, top + 2, right - left, image(bar))
        + Markup.label(left, top + 26, "start", Axis.text(low))
        + Markup.label((left + right) / 2, top + 26, "middle", name)
        + Markup.label(right, top + 26, "end", Axis.text(high));
  }
}
