package sidestep.app.internal.calibration;

import java.util.List;
import sidestep.app.internal.calibration.GeometryFit.Unknowns;

/** Something measured between two samples of the {@link WheelPath}, without the wheels. */
interface Observation {
  double value();

  /** The standard deviation of its error. */
  double error();

  /** The value that it would have if the unknowns, and the poses that follow, were right. */
  double predict(List<double[]> poses, Unknowns unknowns);

  /** The distance between two marks on the floor, in m. */
  record Distance(int from, int to, double value, double error) implements Observation {
    @Override
    public double predict(List<double[]> poses, Unknowns unknowns) {
      double[] first = marked(poses.get(from), unknowns.markAhead(), unknowns.markLeft());
      double[] second = marked(poses.get(to), unknowns.markAhead(), unknowns.markLeft());
      return Math.hypot(second[0] - first[0], second[1] - first[1]);
    }

    /** Where a point of the robot is on the floor. */
    static double[] marked(double[] pose, double ahead, double left) {
      double cos = Math.cos(pose[2]);
      double sin = Math.sin(pose[2]);
      return new double[] {pose[0] + ahead * cos - left * sin, pose[1] + ahead * sin + left * cos};
    }
  }

  /** The distance between the ends of a straight leg, in m. */
  record Leg(int from, int to, double value, double error) implements Observation {
    @Override
    public double predict(List<double[]> poses, Unknowns unknowns) {
      return Math.hypot(
          poses.get(to)[0] - poses.get(from)[0], poses.get(to)[1] - poses.get(from)[1]);
    }
  }

  /** A measured angle at a sample of the path, and the seconds since the moves began. */
  record Bearing(int sample, double seconds, double radians) {}

  /** The angle that the robot has turned through, in radians. */
  record Turn(Bearing from, Bearing to, double error) implements Observation {
    @Override
    public double value() {
      return to.radians - from.radians;
    }

    @Override
    public double predict(List<double[]> poses, Unknowns unknowns) {
      double bias = unknowns.gyroBias() + unknowns.gyroCreep() * (from.seconds + to.seconds) / 2;
      return poses.get(to.sample)[2]
          - poses.get(from.sample)[2]
          + bias * (to.seconds - from.seconds);
    }
  }
}
