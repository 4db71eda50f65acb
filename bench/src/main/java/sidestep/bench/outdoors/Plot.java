package sidestep.bench.outdoors;

import java.util.List;
import java.util.stream.Collectors;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import sidestep.bench.draws.Draws;
import sidestep.controller.internal.perception.world.Transform;

/** A rectangle of ground or water that lies any way round, with x = y = 0 at its middle. */
record Plot(double length, double width, double heading) {
  static final GeometryFactory SHAPES = new GeometryFactory();

  /** A pose along and across it, as shares of its half length and half width. */
  Transform at(double along, double across) {
    return new Transform(0, 0, heading).then(along * length / 2, across * width / 2, 0);
  }

  private List<Transform> corners() {
    return List.of(at(-1, -1), at(1, -1), at(1, 1), at(-1, 1), at(-1, -1));
  }

  String polygon() {
    return corners().stream()
        .map(each -> "[" + each.x() + "," + each.y() + "]")
        .collect(Collectors.joining(",", "[", "]"));
  }

  /** How far inside it a pose is. */
  double depth(Transform pose) {
    Transform own = at(0, 0).to(pose);
    return Math.min(length / 2 - Math.abs(own.x()), width / 2 - Math.abs(own.y()));
  }

  static Coordinate point(Transform pose) {
    return new Coordinate(pose.x(), pose.y());
  }

  /** The settings that put a robot down, facing a way that it is not told of. */
  static List<String> start(Transform at, double heading) {
    return List.of("start={x=" + at.x() + ",y=" + at.y() + "}", "sim.start.heading=" + heading);
  }

  /** The setting for a current that flows any way, at a speed between two. */
  static String current(Draws draws, double slowest, double fastest) {
    Transform flow =
        new Transform(0, 0, draws.uniform(-3.14, 3.14)).then(draws.uniform(slowest, fastest), 0, 0);
    return "sim.current=[" + flow.x() + "," + flow.y() + ",0]";
  }
}
