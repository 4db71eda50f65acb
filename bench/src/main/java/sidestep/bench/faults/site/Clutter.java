package sidestep.bench.faults.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/**
 * What stands about, as plain discs and boxes. It is written out in the forms that users give, and
 * its gaps are worked out with none of the controller's code for obstacles or outlines.
 *
 * @param room the box that a ROS map covers, beyond which all is blocked
 */
public record Clutter(List<Disc> discs, List<Box> boxes, Optional<Box> room) {
  public static final Clutter NONE = new Clutter(List.of(), List.of(), Optional.empty());

  /** A round thing. */
  public record Disc(double x, double y, double radius) {
    double range(double fromX, double fromY, double cos, double sin) {
      double along = (x - fromX) * cos + (y - fromY) * sin;
      double across = (y - fromY) * cos - (x - fromX) * sin;
      return along > 0 && Math.abs(across) < radius
          ? Math.max(0, along - Math.sqrt(radius * radius - across * across))
          : Double.POSITIVE_INFINITY;
    }
  }

  /** A rectangle whose sides lie along the axes. */
  public record Box(double left, double bottom, double right, double top) {
    double distanceTo(double x, double y) {
      return Math.hypot(
          Math.max(0, Math.max(left - x, x - right)), Math.max(0, Math.max(bottom - y, y - top)));
    }

    /** Exact for a round robot. For a rectangle it is never too large, and has the right sign. */
    double gap(Outline robot, Transform at) {
      if (robot.isRound()) {
        return distanceTo(at.x(), at.y()) - robot.radius();
      }
      // Two rectangles are apart if their shadows are, along a side of either.
      double cos = Math.abs(Math.cos(at.heading()));
      double sin = Math.abs(Math.sin(at.heading()));
      double length = (robot.front() + robot.back()) / 2;
      double width = robot.halfWidth();
      double wide = (right - left) / 2;
      double high = (top - bottom) / 2;
      Transform own = new Transform(left + wide, bottom + high, 0);
      Transform middle = at.then(robot.front() - length, 0, 0);
      Transform seen = middle.to(own);
      return Math.max(
          Math.max(
              Math.abs(middle.x() - own.x()) - wide - length * cos - width * sin,
              Math.abs(middle.y() - own.y()) - high - length * sin - width * cos),
          Math.max(
              Math.abs(seen.x()) - length - wide * cos - high * sin,
              Math.abs(seen.y()) - width - wide * sin - high * cos));
    }

    double range(double fromX, double fromY, double cos, double sin) {
      double enters =
          Math.max(
              ((cos < 0 ? right : left) - fromX) / cos, ((sin < 0 ? top : bottom) - fromY) / sin);
      double leaves =
          Math.min(
              ((cos < 0 ? left : right) - fromX) / cos, ((sin < 0 ? bottom : top) - fromY) / sin);
      return enters <= leaves && leaves > 0 ? Math.max(0, enters) : Double.POSITIVE_INFINITY;
    }

    /** Wider and higher by a length. */
    public Box grown(double by) {
      return new Box(left, bottom, right + by, top + by);
    }

    public Box inset(double by) {
      return new Box(left + by, bottom + by, right - by, top - by);
    }

    /** Walls of a thickness along the inside of its edges. */
    public List<Box> walls(double thick) {
      return List.of(
          new Box(left, bottom, left + thick, top),
          new Box(right - thick, bottom, right, top),
          new Box(left, bottom, right, bottom + thick),
          new Box(left, top - thick, right, top));
    }

    double depthOf(double x, double y) {
      return Math.min(Math.min(x - left, right - x), Math.min(y - bottom, top - y));
    }
  }

  public static Clutter of(Disc disc) {
    return new Clutter(List.of(disc), List.of(), Optional.empty());
  }

  public static Clutter of(Box box) {
    return new Clutter(List.of(), List.of(box), Optional.empty());
  }

  /** How far a ray goes from a pose along its heading; infinite if it meets no disc or box. */
  public double range(Transform ray) {
    double cos = Math.cos(ray.heading());
    double sin = Math.sin(ray.heading());
    double least = Double.POSITIVE_INFINITY;
    for (Box box : boxes) {
      least = Math.min(least, box.range(ray.x(), ray.y(), cos, sin));
    }
    for (Disc disc : discs) {
      least = Math.min(least, disc.range(ray.x(), ray.y(), cos, sin));
    }
    return least;
  }

  /** Negative if the robot overlaps something. */
  public double gap(Outline robot, Transform at) {
    double cos = Math.cos(at.heading());
    double sin = Math.sin(at.heading());
    double least =
        room.map(box -> box.depthOf(at.x(), at.y())).orElse(Double.POSITIVE_INFINITY)
            - robot.radius();
    for (Box box : boxes) {
      least = Math.min(least, box.gap(robot, at));
    }
    for (Disc disc : discs) {
      double x = disc.x() - at.x();
      double y = disc.y() - at.y();
      least = Math.min(least, robot.gapTo(x * cos + y * sin, y * cos - x * sin) - disc.radius());
    }
    return least;
  }

  /** The discs as the inline tables of {@code obstacle = [...]}. */
  public List<String> obstacleTables(double perMeter) {
    return discs.stream()
        .map(
            disc ->
                String.format(
                    Locale.ROOT,
                    "{x=%s, y=%s, radius=%s}",
                    disc.x() * perMeter,
                    disc.y() * perMeter,
                    disc.radius() * perMeter))
        .toList();
  }

  public Path writeCircles(Path folder) throws IOException {
    List<String> lines = new ArrayList<>(List.of("x,y,radius"));
    discs.forEach(disc -> lines.add(disc.x() + "," + disc.y() + "," + disc.radius()));
    return Files.write(folder.resolve("circles.csv"), lines);
  }

  /** The boxes' edges must lie on those of the cells. */
  public Path writeRosMap(Path folder, double cell) {
    Box all = room.orElseThrow();
    int columns = (int) Math.round((all.right() - all.left()) / cell);
    int rows = (int) Math.round((all.top() - all.bottom()) / cell);
    OccupancyMap.Cells inBox =
        (column, row) -> {
          double x = all.left() + (column + 0.5) * cell;
          double y = all.bottom() + (row + 0.5) * cell;
          return boxes.stream().anyMatch(box -> box.distanceTo(x, y) == 0);
        };
    Path file = folder.resolve("map.yaml");
    RosMapWriter.write(OccupancyMap.of(all.left(), all.bottom(), cell, columns, rows, inBox), file);
    return file;
  }
}
