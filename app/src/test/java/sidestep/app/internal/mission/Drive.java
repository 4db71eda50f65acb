package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import sidestep.app.internal.loop.ControlLoop;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.app.internal.scenario.Preflight;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.Result;
import sidestep.controller.internal.perception.world.OccupancyMap;

/** A simulated run of a wheeled robot or a boat, with the figures that say how it drove. */
final class Drive {
  final Result result;
  final List<double[]> rows = new ArrayList<>();
  final Row layout;
  double length;
  double reversed;
  double turned;
  int paths = 1;

  Drive(String files, String... settings) {
    Scenario scenario = Preflight.check(Emulated.scenario(files, settings));
    layout = Row.of(scenario.model());
    ControlLoop loop =
        Mission.of(scenario)
            .simulate(
                scenario.starts().single(),
                new StopLatch(),
                row -> rows.add(row.clone()),
                new TickMetrics());
    loop.run();
    result = loop.result();
    boolean deep = scenario.robot().pose().hasQuaternion();
    ToDoubleFunction<double[]> heading = row -> deep ? 2 * Math.atan2(row[7], row[4]) : row[3];
    for (int i = 1; i < rows.size(); i++) {
      double dx = rows.get(i)[1] - rows.get(i - 1)[1];
      double dy = rows.get(i)[2] - rows.get(i - 1)[2];
      double facing = heading.applyAsDouble(rows.get(i));
      length += Math.hypot(dx, dy);
      reversed += Math.max(0, -dx * Math.cos(facing) - dy * Math.sin(facing));
      turned +=
          Math.abs(
              Math.IEEEremainder(facing - heading.applyAsDouble(rows.get(i - 1)), 2 * Math.PI));
      paths += (int) rows.get(i)[layout.at(Row.Column.REROUTED)];
    }
  }

  Drive arrived() {
    assertThat(result.outcome()).as(result.toString()).isEqualTo(Outcome.ARRIVED);
    return this;
  }

  /** The greatest value over the rows, each of which has t, x and y first. */
  double most(ToDoubleFunction<double[]> value) {
    return rows.stream().mapToDouble(value).max().orElseThrow();
  }

  /**
   * A setting for a map of 1 cm cells that is free but for some boxes: left, bottom, right, top.
   */
  static String map(Path folder, double width, double height, double[]... boxes) {
    int columns = (int) Math.round(100 * width);
    int rows = (int) Math.round(100 * height);
    OccupancyMap.Cells inBox =
        (column, row) -> {
          double x = (column + 0.5) / 100;
          double y = (row + 0.5) / 100;
          return Stream.of(boxes).anyMatch(b -> x > b[0] && y > b[1] && x < b[2] && y < b[3]);
        };
    Path file = folder.resolve("map.yaml");
    RosMapWriter.write(OccupancyMap.of(0, 0, 0.01, columns, rows, inBox), file);
    return "map.file=" + file;
  }
}
