package sidestep.app.internal.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import sidestep.app.internal.hardware.Positioning;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.perception.estimate.PoseFix;

/**
 * What a robot's idea of its own pose rests on, and so its distance from the goal. It watches a
 * run's rows for poses from a lidar or from outside.
 */
public final class PoseSources implements Recorder {
  private final List<String> onBoard;
  private final int poseAge;
  private final String poses;
  private boolean hadPose;

  public PoseSources(Scenario scenario) {
    onBoard =
        Stream.concat(
                scenario.hardware().stateSources().stream(),
                scenario.hardware().gnss().map(unused -> "GNSS").stream())
            .toList();
    poses = scenario.positioning() == Positioning.LIDAR ? "lidar" : "outside poses";
    poseAge = Row.of(scenario.model()).at(Row.Column.POSE_AGE);
  }

  @Override
  public void append(double[] row) {
    hadPose |= !Double.isNaN(row[poseAge]) && row[poseAge + PoseFix.KIND] != PoseFix.LOST;
  }

  /** Such as "odometry", "gyro" and "outside poses". */
  public List<String> sources() {
    List<String> sources = new ArrayList<>(onBoard);
    if (hadPose) {
      sources.add(poses);
    }
    return sources;
  }
}
