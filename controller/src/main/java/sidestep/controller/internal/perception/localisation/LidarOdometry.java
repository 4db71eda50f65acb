package sidestep.controller.internal.perception.localisation;

import java.util.Optional;
import sidestep.controller.internal.perception.estimate.FixSources;
import sidestep.controller.internal.perception.estimate.PoseEstimator;
import sidestep.controller.internal.perception.estimate.PosePredictor;
import sidestep.controller.internal.perception.estimate.WorldStates;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.reckoning.ReckoningErrors;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Transform;

/** A {@link Localiser} with an estimator of its own, for scans that come with no control loop. */
public final class LidarOdometry {
  /** For wheels that nobody has measured. */
  private static final ReckoningErrors ERRORS = new ReckoningErrors(0.03, 0.1, 0.04, 0, 0);

  private static final double SCAN_SECONDS = 0.1;

  private final Localiser localiser;
  private final PoseEstimator estimator =
      new PoseEstimator(
          WorldStates.ofPose(new int[] {0, 1}, new int[] {2}), 1, 0, ERRORS, FixSources.USUAL);
  private final PosePredictor predictor = estimator.newPredictor();
  private double seconds;

  public LidarOdometry(Localiser localiser) {
    this.localiser = localiser;
  }

  /** On a map, from a rough start. */
  public static LidarOdometry on(OccupancyMap map, Transform start) {
    return new LidarOdometry(Localiser.on(Mapper.fixed(map), Optional.of(start)));
  }

  /** Builds its own map as it goes, in the frame in which the first scan is taken at the start. */
  public static LidarOdometry mapping(Transform start) {
    return new LidarOdometry(Localiser.on(Mapper.empty(), Optional.of(start)));
  }

  public Localiser localiser() {
    return localiser;
  }

  /** Takes a scan, and the pose at its end by dead reckoning, in any frame that does not jump. */
  public Fix update(Beams beams, Transform odometry) {
    seconds += SCAN_SECONDS;
    estimator.remember(new double[] {odometry.x(), odometry.y(), odometry.heading()}, seconds);
    Fix fix =
        localiser.update(beams, odometry, predictor.prior(estimator.newest(), odometry, seconds));
    estimator.fuse(fix.measurement(), seconds);
    return fix;
  }
}
