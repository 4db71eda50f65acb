package sidestep.app.internal.plot;

import java.util.ArrayList;
import java.util.List;

/**
 * Points that change with the page's player, such as a lidar's. They are written as small whole
 * steps from one to the next, since there are hundreds in each of hundreds of frames.
 *
 * @param frames for each frame its points, x and y in turn, or the very array of the frame before
 */
record PointFrames(List<double[]> frames, String colour) implements Chart.Layer {
  private static final int STEPS_PER_PIXEL = 4;
  private static final int MOST_POINTS = 240;

  /** A frame with nothing written for it shows what the one before it did. */
  @Override
  public String svg(Axis across, Axis up) {
    List<String> outlines = new ArrayList<>();
    String last = "";
    for (int i = 0; i < frames.size(); i++) {
      boolean same = i > 0 && frames.get(i) == frames.get(i - 1);
      last = same ? last : outline(frames.get(i), across, up);
      outlines.add(same ? "" : last);
    }
    return Markup.fill(
        "<path d='%s' transform='scale(%s)' stroke='%s' stroke-width='4' stroke-linecap='round'"
            + " vector-effect='non-scaling-stroke' data-outlines='%s'/>",
        last, String.valueOf(1.0 / STEPS_PER_PIXEL), colour, String.join(";", outlines));
  }

  private static String outline(double[] points, Axis across, Axis up) {
    StringBuilder outline = new StringBuilder("M0 0");
    int count = points.length / 2;
    int shown = Math.min(count, MOST_POINTS);
    long x = 0;
    long y = 0;
    for (int i = 0; i < shown; i++) {
      int at = 2 * (i * count / shown);
      long dx = Math.round(STEPS_PER_PIXEL * across.pixel(points[at])) - x;
      long dy = Math.round(STEPS_PER_PIXEL * up.pixel(points[at + 1])) - y;
      if (Math.abs(dx) + Math.abs(dy) > STEPS_PER_PIXEL) {
        outline.append('m').append(dx).append(dy < 0 ? "" : " ").append(dy).append("h0");
        x += dx;
        y += dy;
      }
    }
    return outline.toString();
  }
}
