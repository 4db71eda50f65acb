import sidestep.controller.DifferentialDriveController;
import sidestep.controller.WheelSpeeds;

/** Docks a Roomba-sized robot at three goals in turn. */
public class Dock {
  public static void main(String[] args) {
    DifferentialDriveController controller =
        DifferentialDriveController.builder()
            .trackWidthMeters(0.235)
            .maxSpeedMetersPerSecond(0.3)
            .maxAccelerationMetersPerSecondSquared(0.8)
            .periodSeconds(0.02)
            .build();
    double[] pose = {0, 0, 0};
    double seconds = 0;
    for (double[] goal : new double[][] {{0, 0.5, 0}, {1, 1, Math.PI / 2}, {0, 0, Math.PI}}) {
      controller.setGoal(goal[0], goal[1], goal[2]);
      while (!controller.atGoal() && !controller.isStalled()) {
        WheelSpeeds speeds = controller.calculate(pose[0], pose[1], pose[2], seconds);
        // On a robot: drive the wheels, wait a period, and read the pose and the clock.
        pose[0] += 0.02 * speeds.forwardMetersPerSecond() * Math.cos(pose[2]);
        pose[1] += 0.02 * speeds.forwardMetersPerSecond() * Math.sin(pose[2]);
        pose[2] += 0.02 * speeds.turnRadiansPerSecond();
        seconds += 0.02;
      }
      System.out.printf("x %.3f y %.3f heading %.3f%n", pose[0], pose[1], pose[2]);
    }
  }
}
