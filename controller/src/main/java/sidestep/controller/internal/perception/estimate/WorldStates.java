package sidestep.controller.internal.perception.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import sidestep.controller.internal.law.expression.Elementary;

/**
 * The states that change when the world's frame is shifted, or turned about the vertical.
 *
 * @param position the indices of the position; with fewer than two there is no frame to speak of
 * @param attitude the indices of a heading, of a quaternion, or of nothing
 * @param angles every state that grows with the turn, the heading among them
 * @param vectors every pair of states that rotates with it, apart from the position
 */
public record WorldStates(
    List<Integer> position, List<Integer> attitude, List<Angle> angles, List<Vector> vectors) {
  /** {@code perRadian} is 1 for an angle in radians that is counted anticlockwise. */
  public record Angle(int index, double perRadian) {}

  /** {@code share} is how much of the turn it rotates by. */
  public record Vector(int x, int y, double share) {}

  public WorldStates {
    position = List.copyOf(position);
    attitude = List.copyOf(attitude);
    angles = List.copyOf(angles);
    vectors = List.copyOf(vectors);
  }

  /** For a robot whose other states are all in its own axes. */
  public static WorldStates ofPose(int[] position, int[] attitude) {
    // (cos ψ/2 + k sin ψ/2)·q turns the pairs (w, z) and (x, y) each by ψ/2.
    return new WorldStates(
        Arrays.stream(position).boxed().toList(),
        Arrays.stream(attitude).boxed().toList(),
        attitude.length == 1 ? List.of(new Angle(attitude[0], 1)) : List.of(),
        attitude.length == 4
            ? List.of(
                new Vector(attitude[0], attitude[3], 0.5),
                new Vector(attitude[1], attitude[2], 0.5))
            : List.of());
  }

  /** Adds a vector along the world's axes, such as a current. */
  public WorldStates withVector(int x, int y) {
    return new WorldStates(
        position,
        attitude,
        angles,
        Stream.concat(vectors.stream(), Stream.of(new Vector(x, y, 1))).toList());
  }

  /** Whether the robot has a direction, without which a frame can only be shifted. */
  boolean turns() {
    return !angles.isEmpty() || !attitude.isEmpty();
  }

  /** Of the values at these indices: one angle, a quaternion, or none for 0. */
  public static double heading(double[] values, int[] attitude) {
    if (attitude.length < 4) {
      return attitude.length == 0 ? 0 : values[attitude[0]];
    }
    double w = values[attitude[0]];
    double x = values[attitude[1]];
    double y = values[attitude[2]];
    double z = values[attitude[3]];
    return Elementary.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
  }
}
