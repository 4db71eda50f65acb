package sidestep.app.internal.report;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import sidestep.app.internal.plot.Chart;
import sidestep.app.internal.plot.Palette;
import sidestep.app.internal.plot.Png;
import sidestep.app.internal.plot.Shape;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Mover;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Draws all that a lidar saw in a run, what the robot ran into, and the scan and the tracks at each
 * frame.
 */
final class ScanPicture {
  private static final double FINEST_METERS = 0.02;
  private static final double MOST_PIXELS = 1200;
  private static final String SEEN = Palette.series(5);
  private static final String NOW = Palette.series(1);

  private static final String TRACKED = Palette.series(3);
  private static final String FELT = Palette.series(6);

  /** A track's predicted path is drawn this far ahead, as so many dots. Its rim has as many. */
  private static final double AHEAD_SECONDS = 2;

  private static final int DOTS = 20;

  private final List<ScanTrace.Sight> sights;
  private final List<PlacedScan> scans;

  /** Where the beams of each scan ended in the world, x and y in turn. */
  private final List<double[]> ends = new ArrayList<>();

  private final DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();

  /** It shows only what the beams keep of each scan. */
  ScanPicture(List<ScanTrace.Sight> sights, Beams beams) {
    this.sights = sights;
    scans = sights.stream().map(ScanTrace.Sight::scan).toList();
    for (PlacedScan scan : scans) {
      DoubleStream.Builder points = DoubleStream.builder();
      beams.of(scan.scan());
      for (int beam = 0; beam < beams.count(); beam++) {
        if (beams.hit(beam)) {
          Transform end = scan.pose().then(new Transform(beams.x(beam), beams.y(beam), 0));
          points.add(end.x()).add(end.y());
          xs.accept(end.x());
          ys.accept(end.y());
        }
      }
      ends.add(points.build().toArray());
    }
  }

  void drawOn(Chart chart, double[] frames) {
    if (xs.getCount() == 0) {
      return;
    }
    drawSeen(chart);
    drawTouches(chart);
    List<double[]> tracks = new ArrayList<>();
    List<double[]> shown = new ArrayList<>();
    int latest = 0;
    for (double seconds : frames) {
      while (latest + 1 < scans.size() && scans.get(latest + 1).seconds() <= seconds) {
        latest++;
      }
      shown.add(ends.get(latest));
      tracks.add(dots(sights.get(latest).movers(), seconds));
    }
    chart.points(shown, NOW).legend("seen", SEEN).legend("scan", NOW);
    if (tracks.stream().anyMatch(each -> each.length > 0)) {
      chart.points(tracks, TRACKED).legend("tracked", TRACKED);
    }
  }

  private static double[] dots(List<Mover> movers, double seconds) {
    DoubleStream.Builder dots = DoubleStream.builder();
    for (Mover each : movers) {
      for (int i = 0; i < DOTS; i++) {
        double angle = 2 * Math.PI * i / DOTS;
        double later = seconds + AHEAD_SECONDS * i / DOTS;
        dots.add(each.xAt(seconds) + each.radius() * Math.cos(angle))
            .add(each.yAt(seconds) + each.radius() * Math.sin(angle));
        dots.add(each.xAt(later)).add(each.yAt(later));
      }
    }
    return dots.build().toArray();
  }

  private void drawTouches(Chart chart) {
    Map<Integer, Circle> latest = new TreeMap<>();
    scans.forEach(scan -> scan.touches().forEach(each -> latest.put(each.number(), each.place())));
    latest
        .values()
        .forEach(disc -> chart.shape(Shape.circle(disc.x(), disc.y(), disc.radius()), FELT, 0.5));
    if (!latest.isEmpty()) {
      chart.legend("run into", FELT);
    }
  }

  private void drawSeen(Chart chart) {
    double width = xs.getMax() - xs.getMin();
    double height = ys.getMax() - ys.getMin();
    double pixel = Math.max(FINEST_METERS, Math.max(width, height) / MOST_PIXELS);
    int columns = (int) (width / pixel) + 1;
    int rows = (int) (height / pixel) + 1;
    BitSet hit = new BitSet();
    for (double[] points : ends) {
      for (int i = 0; i < points.length; i += 2) {
        int row = (int) ((points[i + 1] - ys.getMin()) / pixel);
        hit.set(row * columns + (int) ((points[i] - xs.getMin()) / pixel));
      }
    }
    int colour = 0xb0 << 24 | Integer.decode(SEEN);
    chart.backdrop(
        Png.url(columns, rows, (column, row) -> hit.get(row * columns + column) ? colour : 0),
        List.of(columns * pixel, 0.0, 0.0, -rows * pixel, xs.getMin(), ys.getMin() + rows * pixel));
  }
}
