package sidestep.app.internal.report;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import sidestep.app.internal.plot.Chart;
import sidestep.app.internal.plot.Palette;
import sidestep.app.internal.plot.Png;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.scan.Transform;

/** Draws all that a lidar saw in a run, and over it the scan at each frame. */
final class ScanPicture {
  private static final double FINEST_METERS = 0.02;
  private static final double MOST_PIXELS = 1200;
  private static final String SEEN = Palette.series(5);
  private static final String NOW = Palette.series(1);

  private final List<PlacedScan> scans;

  /** Where the beams of each scan ended in the world, x and y in turn. */
  private final List<double[]> ends = new ArrayList<>();

  private final DoubleSummaryStatistics xs = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();

  /** It shows only what the beams keep of each scan. */
  ScanPicture(List<PlacedScan> scans, Beams beams) {
    this.scans = scans;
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
    List<double[]> shown = new ArrayList<>();
    int latest = 0;
    for (double seconds : frames) {
      while (latest + 1 < scans.size() && scans.get(latest + 1).seconds() <= seconds) {
        latest++;
      }
      shown.add(ends.get(latest));
    }
    chart.points(shown, NOW).legend("seen", SEEN).legend("scan", NOW);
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
