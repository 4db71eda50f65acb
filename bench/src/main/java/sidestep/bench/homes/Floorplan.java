package sidestep.bench.homes;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.maps.RosMap;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.law.expression.Surface;
import sidestep.controller.internal.perception.world.CellDistances;
import sidestep.controller.internal.perception.world.DistanceField;
import sidestep.controller.internal.perception.world.Grid;
import sidestep.controller.internal.perception.world.Transform;

/** The true floor of a home: the largest part of a map that a round robot can get about in. */
final class Floorplan {
  private static final double SPACING = 0.025;

  final Path file;
  final DistanceField room;
  final Grid grid;

  /** The nodes at which the robot's middle can be. */
  final BitSet centres;

  private final int[] nodes;

  /** A way counts if the robot's middle keeps a {@code clearance} from everything. */
  Floorplan(Path file, double clearance) {
    this.file = file.toAbsolutePath();
    room = new RosMap(file).distances(1, SPACING, false, List.of());
    grid = room.grid();
    BitSet left = new BitSet();
    IntStream.range(0, grid.size())
        .filter(node -> room.atNode(node) > clearance)
        .forEach(left::set);
    BitSet largest = new BitSet();
    while (!left.isEmpty()) {
      BitSet part = flood(left);
      largest = part.cardinality() > largest.cardinality() ? part : largest;
    }
    if (largest.isEmpty()) {
      throw new BadInput(file + ": has no floor that a Roomba fits on; check its resolution");
    }
    centres = largest;
    nodes = largest.stream().toArray();
  }

  /** Takes out the nodes that are joined to the first. */
  private BitSet flood(BitSet left) {
    BitSet part = new BitSet();
    Deque<Integer> open = new ArrayDeque<>(List.of(left.nextSetBit(0)));
    for (Integer node = open.poll(); node != null; node = open.poll()) {
      if (left.get(node)) {
        left.clear(node);
        part.set(node);
        open.addAll(beside(node));
      }
    }
    return part;
  }

  private List<Integer> beside(int node) {
    return List.of(node - 1, node + 1, node - grid.columns(), node + grid.columns());
  }

  Transform anywhere(Random random) {
    int node = nodes[random.nextInt(nodes.length)];
    return new Transform(
        grid.worldX(node), grid.worldY(node), random.nextDouble(-Math.PI, Math.PI));
  }

  Transform anywhere(Random random, Predicate<Transform> wanted) {
    return Stream.generate(() -> anywhere(random))
        .limit(1_000_000)
        .filter(wanted)
        .findFirst()
        .orElseThrow(() -> new BadInput(file + ": has too little open floor; try a larger home"));
  }

  double roomAt(Transform pose) {
    return room.at(pose.x(), pose.y());
  }

  /** The nodes within a distance of where the robot's middle can be. */
  IntStream within(double distance) {
    float[] away = new float[grid.size()];
    Arrays.fill(away, (float) (grid.columns() + grid.rows()));
    centres.stream().forEach(node -> away[node] = 0);
    CellDistances.transform(grid, away);
    return IntStream.range(0, grid.size()).filter(node -> away[node] <= distance);
  }

  /** The pose of a Roomba on a charger that stands against a wall, with open floor before it. */
  Transform charger(Random random) {
    Function<Transform, Transform> facingWall =
        at -> {
          double[] parts = new double[Surface.PARTS];
          room.sample(at.x(), at.y(), parts);
          return new Transform(at.x(), at.y(), Math.atan2(-parts[2], -parts[1]));
        };
    return facingWall.apply(
        anywhere(
            random,
            at ->
                Math.abs(roomAt(at) - 0.25) < 0.01
                    && roomAt(facingWall.apply(at).then(-0.5, 0, 0)) > 0.6));
  }

  /** The nodes of a shortest way, with the first left out. */
  Deque<Integer> way(Transform from, Transform to) {
    int[] next = new int[grid.size()];
    int goal = grid.nearest(to.x(), to.y());
    Deque<Integer> open = new ArrayDeque<>(List.of(goal));
    next[goal] = goal;
    for (Integer node = open.poll(); node != null; node = open.poll()) {
      for (int other : beside(node)) {
        if (centres.get(other) && next[other] == 0) {
          next[other] = node;
          open.add(other);
        }
      }
    }
    Deque<Integer> way = new ArrayDeque<>();
    for (int node = grid.nearest(from.x(), from.y());
        next[node] != 0 && node != goal;
        node = next[node]) {
      way.add(next[node]);
    }
    return way;
  }
}
