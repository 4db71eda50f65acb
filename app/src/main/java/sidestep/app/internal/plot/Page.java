package sidestep.app.internal.plot;

import java.util.List;
import java.util.stream.Collectors;
import sidestep.app.internal.settings.Resource;

/** An HTML page that needs nothing outside itself. */
public final class Page {
  private final String title;
  private final StringBuilder body = new StringBuilder();
  private boolean plays;

  public Page(String title) {
    this.title = title;
  }

  public Page heading(String text) {
    body.append("<h2>").append(Markup.escape(text)).append("</h2>\n");
    return this;
  }

  public Page paragraphs(List<String> lines) {
    lines.forEach(line -> body.append("<p>").append(Markup.escape(line)).append("</p>\n"));
    return this;
  }

  /** A play button and a slider for the charts' frames, which are evenly spaced in time. */
  public Page player(double seconds, int frames) {
    plays = true;
    body.append(
        Markup.fill(
            "<div class='player'><button type='button'>Play</button><input type='range'"
                + " aria-label='Time' min='0' max='%s' data-seconds='%s'><output></output></div>\n",
            frames - 1, String.valueOf(seconds)));
    return this;
  }

  public Page charts(List<Chart> charts) {
    body.append("<div class='charts'>\n");
    charts.forEach(chart -> body.append(chart.svg()));
    body.append("</div>\n");
    return this;
  }

  /** A map over most of a wide screen, with other charts beside it, or else below. */
  public Page mapWith(Chart map, List<Chart> others) {
    body.append("<div class='split'><div class='map'>").append(map.wide().svg()).append("</div>\n");
    charts(others).body.append("</div>\n");
    return this;
  }

  /** The first row is the header. */
  public Page table(List<List<String>> rows) {
    body.append("<div class='scroll'><table>\n");
    for (int i = 0; i < rows.size(); i++) {
      String cell = i == 0 ? "<th>%s</th>" : "<td>%s</td>";
      body.append(
          rows.get(i).stream()
              .map(text -> Markup.fill(cell, Markup.escape(text)))
              .collect(Collectors.joining("", "<tr>", "</tr>\n")));
    }
    body.append("</table></div>\n");
    return this;
  }

  public String html() {
    return Markup.fill(
        """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>%1$s</title>
        <style>%2$s</style>
        <h1>%1$s</h1>
        %3$s%4$s</html>
        """,
        Markup.escape(title),
        Resource.text(Page.class, "page.css"),
        body,
        plays ? "<script>" + Resource.text(Page.class, "player.js") + "</script>\n" : "");
  }
}
