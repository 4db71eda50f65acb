package sidestep.app.internal.calibration;

import java.util.ArrayList;
import java.util.List;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.app.internal.perception.Scans;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.sensor.lidar.Lidar;
import sidestep.bridge.internal.sensor.lidar.Sweep;
import sidestep.controller.internal.perception.localisation.Fix;
import sidestep.controller.internal.perception.localisation.LidarOdometry;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Measures the poses at which the robot rests, by matching its scans to those from its earlier
 * stops. A scan at rest has no smear, so no wheel's size enters the result.
 */
final class LidarSurvey {
  private static final int SCANS = 10;
  private static final double LONGEST_LOOK_SECONDS = 5;
  private static final double TICK_SECONDS = 0.01;

  /** A pose that is less sure than this, in metres or radians, rests on the odometry. */
  private static final double SURE = 0.01;

  /** A single beam may be a flaw, so it takes this many to block a way. */
  private static final int BLOCKING_BEAMS = SCANS;

  private static final String REMEDY =
      "; move it to where there are walls or furniture on all sides, or use a tape measure with"
          + " --tape";

  private final Lidar lidar;
  private final LidarMount mount;
  private final Beams beams;
  private final Moves moves;
  private final Sweep sweep = new Sweep();
  private final LidarOdometry localiser = LidarOdometry.mapping(Transform.IDENTITY);
  private final List<Scan> scans = new ArrayList<>();
  private Transform odometry = Transform.IDENTITY;

  LidarSurvey(Lidar lidar, LidarMount mount, Beams beams, Moves moves) {
    this.lidar = lidar;
    this.mount = mount;
    this.beams = beams;
    this.moves = moves;
  }

  /** Rests, and takes the scans that the other methods work on. */
  void look() {
    scans.clear();
    lidar.take(sweep);
    double end = moves.seconds() + LONGEST_LOOK_SECONDS;
    while (scans.size() < SCANS) {
      if (moves.seconds() > end) {
        throw new DeviceException("the lidar gives no scans; test it: sidestep check");
      }
      moves.rest(TICK_SECONDS, () -> {});
      if (lidar.take(sweep)) {
        scans.add(Scans.of(sweep, mount, nanos -> Transform.IDENTITY));
      }
    }
  }

  /** Maps the first stop, and sees that a search from a rough guess would fix the pose there. */
  Transform begin() {
    Transform first = match(localiser).pose();
    LidarOdometry searcher =
        LidarOdometry.on(localiser.localiser().map().orElseThrow().state().drawn(), first);
    searcher.localiser().restart(first);
    sure(
        match(searcher),
        "the robot's surroundings are too bare for the lidar to measure its moves");
    return first;
  }

  /** The pose after a motion that the odometry gives roughly. */
  Transform after(Transform motion) {
    odometry = odometry.then(motion);
    return sure(
        match(localiser),
        "the lidar could not measure a move: its mounting is wrong (try sidestep check --move), or"
            + " the robot's surroundings are too bare");
  }

  /** Whether the lidar sees nothing within a distance of a rectangle that runs ahead and left. */
  boolean isClear(double ahead, double left, double distance) {
    int blocking = 0;
    for (Scan scan : scans) {
      beams.of(scan);
      for (int i = 0; i < beams.count(); i++) {
        double dx = Math.max(0, Math.max(-beams.x(i), beams.x(i) - ahead));
        double dy = Math.max(0, Math.max(-beams.y(i), beams.y(i) - left));
        blocking += beams.hit(i) && Math.hypot(dx, dy) < distance ? 1 : 0;
      }
    }
    return blocking < BLOCKING_BEAMS;
  }

  private Fix match(LidarOdometry matcher) {
    return scans.stream()
        .map(scan -> matcher.update(beams.of(scan), odometry))
        .toList()
        .get(SCANS - 1);
  }

  private Transform sure(Fix fix, String complaint) {
    if (fix.status() != Fix.Status.TRACKING
        || Math.max(fix.positionError(), fix.headingError()) > SURE) {
      throw new DeviceException(complaint + REMEDY);
    }
    return fix.pose();
  }
}
