package sidestep.controller.internal.perception.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;
import sidestep.controller.internal.perception.world.Transform;

class PoseEstimatorTest {
  private final PoseEstimator estimator =
      new PoseEstimator(
          WorldStates.ofPose(new int[] {0, 1}, new int[] {2}),
          1,
          0,
          new ReckoningErrors(0.03, 0.1, 0.04, 0, 0),
          FixSources.USUAL);
  private Transform odometry = new Transform(7, -2, 1);
  private Transform truth = Transform.IDENTITY;
  private double seconds;

  /** The robot goes 2% further than its wheels say, and pulls left by 0.08 rad a metre. */
  private PoseVerdict step(int kind, Transform noise, DMatrixRMaj covariance) {
    seconds += 0.1;
    odometry = odometry.then(0.05, 0, 0);
    truth = truth.then(0.051, 0.0001, 0.004);
    estimator.remember(new double[] {odometry.x(), odometry.y(), odometry.heading()}, seconds);
    Transform seen =
        new Transform(
            truth.x() + noise.x(), truth.y() + noise.y(), truth.heading() + noise.heading());
    return estimator.fuse(PoseFix.of(kind, seen, covariance), seconds);
  }

  private PosePrior prior() {
    return estimator.newPredictor().prior(estimator.newest(), odometry, seconds);
  }

  @Test
  void itLearnsTheWheelsErrorsAndItsDoubtHoldsTheTruth() {
    Random random = new Random(1);
    DMatrixRMaj covariance = CommonOps_DDRM.diag(1e-4, 1e-4, 1e-4);
    int outside = 0;
    for (int scan = 0; scan < 600; scan++) {
      Transform noise =
          new Transform(
              0.01 * random.nextGaussian(),
              0.01 * random.nextGaussian(),
              0.01 * random.nextGaussian());
      assertThat(step(scan == 0 ? PoseFix.FOUND : PoseFix.MATCHED, noise, covariance).isUsed())
          .isTrue();
      outside += prior().pose().distance(truth) > estimator.doubt().meters() ? 1 : 0;
    }
    // Two deviations leave out 14% of a round Gaussian.
    assertThat(outside).isLessThan(600 * 14 / 100);
    assertThat(estimator.doubt().meters()).isLessThan(0.02);
    assertThat(prior().scale()).isCloseTo(0.02, within(0.01));
    assertThat(prior().curvature()).isCloseTo(0.08, within(0.01));
  }

  @Test
  void aScanThatSaysNothingAlongACorridorLeavesThatToTheWheels() {
    step(PoseFix.FOUND, Transform.IDENTITY, CommonOps_DDRM.diag(1e-6, 1e-6, 1e-6));
    for (int scan = 0; scan < 40; scan++) {
      step(PoseFix.MATCHED, new Transform(5, 0, 0), CommonOps_DDRM.diag(1e4, 1e-5, 1e-5));
    }
    assertThat(prior().pose().x() - truth.x()).isBetween(-0.05, 0.0);
    assertThat(prior().pose().y()).isCloseTo(truth.y(), within(0.003));
    assertThat(estimator.doubt().meters()).isGreaterThan(0.1);
  }

  @Test
  void aPostedPoseDoesNotEndTheDoubtThatTheScansHaveCast() {
    DMatrixRMaj exact = CommonOps_DDRM.diag(1e-5, 1e-5, 1e-5);
    step(PoseFix.FOUND, Transform.IDENTITY, exact);
    assertThat(estimator.fuse(PoseFix.lost(), seconds).isUsed()).isFalse();
    step(PoseFix.POSTED, Transform.IDENTITY, exact);
    assertThat(estimator.isLost()).isTrue();
    assertThat(step(PoseFix.FOUND, new Transform(3, 0, 0), exact))
        .isEqualTo(PoseVerdict.MOVED_FRAME);
    assertThat(estimator.isLost()).isFalse();
  }
}
