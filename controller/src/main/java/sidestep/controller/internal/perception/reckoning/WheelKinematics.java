package sidestep.controller.internal.perception.reckoning;

/** How a robot's wheels and its pose (x, y, heading) move together. Allocates nothing. */
public interface WheelKinematics {
  /** Moves a pose as the wheels would, at these rim speeds for a time. */
  void roll(double[] pose, double[] speeds, double seconds);

  /** How far each wheel rolls while the robot turns on the spot by a radian. */
  double lever();
}
