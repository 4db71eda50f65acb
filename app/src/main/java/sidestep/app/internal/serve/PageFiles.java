package sidestep.app.internal.serve;

import java.util.List;

/** The resources that make up the page, beside {@code index.html}. Each is served by its name. */
final class PageFiles {
  static final List<String> NAMES = List.of("live.css", "live.js", "scene.js", "plots.js");

  private PageFiles() {}
}
