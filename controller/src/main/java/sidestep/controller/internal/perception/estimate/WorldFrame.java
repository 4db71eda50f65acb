package sidestep.controller.internal.perception.estimate;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;

/**
 * The change from the reckoning's frame to the world's, as the filter has it. A receiver's fixes
 * have no heading. Until motion has shown that, the frame's turn is a guess. Allocates nothing.
 */
final class WorldFrame {
  /** The variance of r at which a heading is known well enough to set out by. */
  private static final double KNOWN_HEADING = 0.06;

  final FrameChange change;

  /** What the last fix did to the estimate, about the robot's position. */
  final FrameChange correction;

  private final boolean seeksHeading;
  private final WorldStates.@Nullable Vector flow;
  private final double[] current = new double[2];
  private boolean knowsHeading;

  WorldFrame(WorldStates states, boolean seeksHeading) {
    this.seeksHeading = seeksHeading;
    knowsHeading = !seeksHeading;
    change = new FrameChange(states);
    correction = new FrameChange(states);
    flow = states.vectors().stream().filter(each -> each.share() == 1).findFirst().orElse(null);
  }

  /** Takes the model's estimate, which is for the moment of a reckoned position. */
  void follow(PoseModel model, double reckonedX, double reckonedY) {
    knowsHeading =
        !seeksHeading
            || model.turnVariance() < (knowsHeading ? PoseModel.ROUGH_ROTATION : KNOWN_HEADING);
    double turn = change.turn();
    change.set(
        reckonedX, reckonedY, model.x(), model.y(), turn + Elementary.wrap(model.turn() - turn));
    for (int axis = 0; axis < current.length; axis++) {
      current[axis] = knowsHeading ? model.current(axis) : 0;
    }
  }

  boolean knowsHeading() {
    return knowsHeading;
  }

  void apply(double[] state) {
    change.apply(state);
    if (flow != null) {
      state[flow.x()] += current[0];
      state[flow.y()] += current[1];
    }
  }
}
