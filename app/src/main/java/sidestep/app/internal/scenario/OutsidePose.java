package sidestep.app.internal.scenario;

import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.perception.estimate.PoseEstimator;
import sidestep.controller.internal.perception.estimate.PoseFix;

/** Reads a pose from a camera or SLAM. */
public final class OutsidePose {
  private static final double FURTHEST = 1e6;

  private OutsidePose() {}

  /** A fix for {@link PoseEstimator}, without its age. */
  public static double[] read(Table given, RobotTerms robot) {
    Table table = robot.local(given);
    if (robot.pose().position().size() < 2) {
      throw table.error("has no states to apply to; add position = [\"x\", \"y\"] to [robot]");
    }
    table.allowing("x", "y", "heading", "age", "unix_time", "position_error", "heading_error");
    double[] fix = new double[PoseFix.SIZE];
    fix[PoseFix.X] = length(table.require("x", "1"), robot, -FURTHEST);
    fix[PoseFix.Y] = length(table.require("y", "1"), robot, -FURTHEST);
    fix[PoseFix.HEADING] =
        table.number("heading", Dimension.ANGLE, -FURTHEST, FURTHEST, Double.NaN);
    fix[PoseFix.POSITION_ERROR] =
        table
            .find("position_error")
            .map(v -> length(v, robot, 1e-4))
            .orElse(PoseFix.USUAL_METERS * robot.robot().meter());
    fix[PoseFix.HEADING_ERROR] =
        table.number("heading_error", Dimension.ANGLE, 1e-5, Math.PI, PoseFix.USUAL_RADIANS);
    return fix;
  }

  private static double length(Value value, RobotTerms robot, double least) {
    value.plausible(Dimension.LENGTH, least, FURTHEST);
    return robot.units().read(Dimension.LENGTH, value);
  }
}
