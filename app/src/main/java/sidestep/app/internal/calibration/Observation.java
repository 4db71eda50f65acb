package sidestep.app.internal.calibration;

import java.util.List;
import sidestep.app.internal.calibration.GeometryFit.Unknowns;
import sidestep.controller.internal.perception.world.Transform;

/** Something measured between two samples of the {@link WheelPath}, without the wheels. */
interface Observation {
  double value();

  /** The standard deviation of its error. */
  double error();

  /** The value that it would have if the unknowns, and the poses that follow, were right. */
  double predict(List<Transform> poses, Unknowns unknowns);

  /** The distance between two marks on the floor, in m. */
  record Distance(int from, int to, double value, double error) implements Observation {
    @Override
    public double predict(List<Transform> poses, Unknowns unknowns) {
      Transform mark = new Transform(unknowns.markAhead(), unknowns.markLeft(), 0);
      return poses.get(from).then(mark).distance(poses.get(to).then(mark));
    }
  }

  /** The distance between the ends of a straight leg, in m. */
  record Leg(int from, int to, double value, double error) implements Observation {
    @Override
    public double predict(List<Transform> poses, Unknowns unknowns) {
      return poses.get(from).distance(poses.get(to));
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
    public double predict(List<Transform> poses, Unknowns unknowns) {
      double bias = unknowns.gyroBias() + unknowns.gyroCreep() * (from.seconds + to.seconds) / 2;
      return poses.get(to.sample).heading()
          - poses.get(from.sample).heading()
          + bias * (to.seconds - from.seconds);
    }
  }
}
