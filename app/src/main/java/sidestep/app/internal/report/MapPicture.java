package sidestep.app.internal.report;

import java.util.List;
import sidestep.app.internal.plot.Palette;
import sidestep.app.internal.plot.Png;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Grid;

/**
 * A map as an image to draw.
 *
 * @param placement of the unit square that the image fills, with its top at 0: SVG's matrix
 */
public record MapPicture(String url, List<Double> placement) {
  private static final double MOST_PIXELS = 1500;
  private static final int COLOUR = Integer.decode(Palette.OBSTACLE);

  public static MapPicture of(DistanceField field) {
    Grid grid = field.grid();
    int stride = (int) Math.ceil(Math.max(grid.columns(), grid.rows()) / MOST_PIXELS);
    int columns = (grid.columns() - 1) / stride + 1;
    int rows = (grid.rows() - 1) / stride + 1;
    double pixel = stride * grid.spacing();
    // By the distance at its middle, so that a thin wall between two samples still shows.
    String url =
        Png.url(
            columns,
            rows,
            (column, row) -> {
              double gap = field.atNode(stride * (row * grid.columns() + column)) / pixel;
              return (int) (255 * Math.max(0, Math.min(1, 1.5 - 2 * gap - (stride == 1 ? 0.5 : 0))))
                      << 24
                  | COLOUR;
            });
    double top = (rows - 0.5) * pixel;
    return new MapPicture(
        url,
        List.of(
            columns * pixel * grid.cos(),
            columns * pixel * grid.sin(),
            rows * pixel * grid.sin(),
            -rows * pixel * grid.cos(),
            grid.x() - pixel / 2 * grid.cos() - top * grid.sin(),
            grid.y() - pixel / 2 * grid.sin() + top * grid.cos()));
  }
}
