package sidestep.controller.internal.perception.estimate;

import static sidestep.controller.internal.perception.estimate.PoseModel.P;
import static sidestep.controller.internal.perception.estimate.PoseModel.R;

import org.ejml.data.DMatrixRMaj;
import sidestep.controller.internal.perception.kalman.KalmanFilter;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Carries a copy of the estimate forward to a scan's time. For one thread, and not the control
 * thread, since it allocates.
 */
public final class PosePredictor {
  private final PoseModel model;

  PosePredictor(PoseModel model) {
    this.model = model;
  }

  /** What an entry expects of a robot whose odometry gives a pose at a time. */
  public PosePrior prior(double[] entry, Transform reckoned, double seconds) {
    double[] moment = new double[PoseModel.ESTIMATE];
    moment[PoseModel.TIME] = seconds;
    moment[PoseModel.RECKONED] = reckoned.x();
    moment[PoseModel.RECKONED + 1] = reckoned.y();
    moment[PoseModel.RECKONED + 2] = reckoned.heading();
    model.predict(entry, 0, moment);
    KalmanFilter filter = model.filter;
    double[] mean = filter.mean();
    DMatrixRMaj covariance = new DMatrixRMaj(3, 3);
    for (int axis = 0; axis < 2; axis++) {
      double withTurn =
          mean[R] * filter.covariance(P + axis, R + 1)
              - mean[R + 1] * filter.covariance(P + axis, R);
      covariance.set(axis, 0, filter.covariance(P + axis, P));
      covariance.set(axis, 1, filter.covariance(P + axis, P + 1));
      covariance.set(axis, 2, withTurn);
      covariance.set(2, axis, withTurn);
    }
    covariance.set(2, 2, model.turnVariance());
    return new PosePrior(
        new Transform(model.x(), model.y(), reckoned.heading() + model.turn()),
        covariance,
        mean[PoseModel.SCALE],
        model.curvature(),
        mean[PoseModel.TURN]);
  }
}
