package sidestep.app.internal.plot;

import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;

/** Text and numbers inside SVG and HTML. */
final class Markup {
  private Markup() {}

  /** Whatever a user wrote stays text. */
  static String escape(String text) {
    return StringEscapeUtils.escapeXml10(text);
  }

  /** Fills a template's %s with numbers to a tenth of a pixel, and anything else as it is. */
  static String fill(String template, Object... values) {
    return String.format(
        Locale.ROOT,
        template,
        Arrays.stream(values).map(v -> v instanceof Double d ? pixels(d) : v).toArray());
  }

  static String pixels(double value) {
    return Double.toString(Math.rint(value * 10) / 10 + 0.0);
  }

  /** A label whose middle is at a height, whatever the size of its letters. */
  static String level(double x, double y, String anchor, String text) {
    return fill(
        "<text x='%s' y='%s' dy='.33em' text-anchor='%s'>%s</text>", x, y, anchor, escape(text));
  }

  static String label(double x, double y, String anchor, String text) {
    return fill("<text x='%s' y='%s' text-anchor='%s'>%s</text>", x, y, anchor, escape(text));
  }
}
