package sidestep.bench.homes;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import sidestep.app.internal.maps.RosMapWriter;
import sidestep.controller.internal.perception.world.OccupancyMap;

/**
 * A seeded flat: rooms with doors between them, furniture along their walls, and tables on legs.
 */
final class Flat {
  private static final double CELL = 0.025;
  private static final double WALL = 0.1;
  private static final double LEAST_SIDE = 2.2;
  private static final double LARGEST_ROOM = 28;
  private static final double LEG = 0.05;

  /** The floor that is kept clear on each side of a door. */
  private static final double DOORWAY = 0.9;

  private record Box(double left, double bottom, double right, double top) {
    static Box of(double x, double y, double wide, double high) {
      return new Box(x, y, x + wide, y + high);
    }

    double wide() {
      return right - left;
    }

    double high() {
      return top - bottom;
    }

    Box grown(double by) {
      return new Box(left - by, bottom - by, right + by, top + by);
    }

    /** With x and y swapped, if asked. */
    Box flipped(boolean flip) {
      return flip
          ? new Box(/* left= */ bottom, /* bottom= */ left, /* right= */ top, /* top= */ right)
          : this;
    }

    boolean meets(Box other) {
      return left < other.right && other.left < right && bottom < other.top && other.bottom < top;
    }
  }

  private final Random random;
  private final Box whole;
  private final List<Box> rooms = new ArrayList<>();
  private final List<Box> doors = new ArrayList<>();

  /** Each piece of furniture, as what the lidar sees of it. */
  private final List<List<Box>> furniture = new ArrayList<>();

  /** Writes the map of a seeded flat of 30 to 300 square metres into a folder. */
  static Path write(long seed, Path folder) {
    Path file = folder.resolve("flat.yaml");
    RosMapWriter.write(
        new Flat(seed, new SplittableRandom(seed).nextDouble(30, 300)).drawn(), file);
    return file;
  }

  /** Of about so many square metres. */
  Flat(long seed, double area) {
    random = new Random(new SplittableRandom(seed).nextLong());
    double wide = Math.sqrt(area * random.nextDouble(1, 2));
    whole = Box.of(0, 0, wide, area / wide);
    divide(whole);
    rooms.forEach(room -> IntStream.range(0, 2 + random.nextInt(4)).forEach(i -> furnish(room)));
  }

  /** Cuts a space in two by a wall with a door, or with two if it is long, which makes loops. */
  private void divide(Box space) {
    boolean flip = space.high() > space.wide();
    Box box = space.flipped(flip);
    boolean small = box.wide() * box.high() < LARGEST_ROOM * random.nextDouble(0.4, 1);
    for (int tries = 0; tries < 20 && !small && box.wide() > 2 * LEAST_SIDE + WALL; tries++) {
      double at = random.nextDouble(box.left + LEAST_SIDE, box.right - LEAST_SIDE - WALL);
      Box wall = Box.of(at, box.bottom, WALL, box.high()).flipped(flip);
      if (doors.stream().noneMatch(door -> door.grown(2 * WALL).meets(wall))) {
        int count = box.high() > 3 * LEAST_SIDE ? 2 : 1;
        for (int i = 0; i < count; i++) {
          double width = random.nextDouble(0.7, 1.1);
          double room = box.high() / count;
          double from = box.bottom + i * room + random.nextDouble(WALL, room - width - WALL);
          doors.add(Box.of(at - CELL, from, WALL + 2 * CELL, width).flipped(flip));
        }
        divide(new Box(box.left, box.bottom, at, box.top).flipped(flip));
        divide(new Box(at + WALL, box.bottom, box.right, box.top).flipped(flip));
        return;
      }
    }
    rooms.add(space);
  }

  private void furnish(Box space) {
    boolean flip = random.nextBoolean();
    Box room = space.flipped(flip);
    double wide = random.nextDouble(0.4, Math.min(2, room.wide() / 2));
    double deep = random.nextDouble(0.3, Math.min(1.4, room.high() / 3));
    double x = random.nextDouble(room.left, room.right - wide);
    boolean standsFree = random.nextInt(3) == 0;
    double y =
        standsFree
            ? random.nextDouble(room.bottom, room.top - deep)
            : random.nextBoolean() ? room.bottom : room.top - deep;
    Box piece = Box.of(x, y, wide, deep).flipped(flip);
    if (doors.stream().noneMatch(door -> door.grown(DOORWAY).meets(piece))) {
      furniture.add(standsFree && random.nextBoolean() ? legs(piece) : List.of(piece));
    }
  }

  private static List<Box> legs(Box table) {
    return IntStream.range(0, 4)
        .mapToObj(
            i ->
                Box.of(
                    i % 2 == 0 ? table.left : table.right - LEG,
                    i < 2 ? table.bottom : table.top - LEG,
                    LEG,
                    LEG))
        .toList();
  }

  OccupancyMap drawn() {
    Box all = whole.grown(2 * WALL);
    List<Box> solid = furniture.stream().flatMap(List::stream).toList();
    return OccupancyMap.of(
        all.left,
        all.bottom,
        CELL,
        (int) (all.wide() / CELL),
        (int) (all.high() / CELL),
        (column, row) -> {
          Box point =
              Box.of(all.left + (column + 0.5) * CELL, all.bottom + (row + 0.5) * CELL, 0, 0);
          return solid.stream().anyMatch(point::meets)
              || (rooms.stream().noneMatch(point::meets) && doors.stream().noneMatch(point::meets));
        });
  }
}
