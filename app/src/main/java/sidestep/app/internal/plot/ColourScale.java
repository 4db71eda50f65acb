package sidestep.app.internal.plot;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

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
    BufferedImage image =
        new BufferedImage(values[0].length, values.length, BufferedImage.TYPE_INT_ARGB);
    for (int row = 0; row < values.length; row++) {
      for (int column = 0; column < values[row].length; column++) {
        double value = values[row][column];
        image.setRGB(
            column, values.length - 1 - row, Double.isNaN(value) ? 0 : 0xFF000000 | rgb(value));
      }
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(png)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray());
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
