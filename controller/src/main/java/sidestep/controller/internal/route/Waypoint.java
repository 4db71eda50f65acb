package sidestep.controller.internal.route;

import java.util.List;

/**
 * A place to go to.
 *
 * @param position a value for each of the robot's coordinates; NaN leaves one free
 * @param attitude a heading or a quaternion; empty leaves it free
 * @param radius how near a robot must pass; 0 if it must come to rest within the tolerances
 */
public record Waypoint(List<Double> position, List<Double> attitude, double radius) {
  public Waypoint {
    position = List.copyOf(position);
    attitude = List.copyOf(attitude);
  }

  public boolean isStop() {
    return radius == 0;
  }

  /** Whether it says where to be on a map. */
  public boolean isOnFloor() {
    return position.size() >= 2 && !position.get(0).isNaN() && !position.get(1).isNaN();
  }
}
