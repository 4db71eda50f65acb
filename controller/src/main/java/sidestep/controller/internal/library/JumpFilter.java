package sidestep.controller.internal.library;

import sidestep.controller.internal.perception.reckoning.Predictor;
import sidestep.controller.internal.perception.reckoning.WheelKinematics;

/**
 * Keeps the jumps of a caller's pose from a predictor, which learns the wheels' lag from their
 * motion. One correction by a camera would otherwise outweigh all that it had learnt. Allocates
 * nothing.
 */
final class JumpFilter implements Predictor {
  /** A step is a jump if a wheel would have had to roll at this many times its top speed. */
  private static final double IMPOSSIBLE = 2;

  private final Predictor predictor;
  private final WheelKinematics wheels;
  private final double topSpeed;
  private final double[] last = new double[3];
  private final double[] smooth = new double[3];
  private final double[] ahead = new double[3];

  JumpFilter(Predictor predictor, WheelKinematics wheels, double topSpeed) {
    this.predictor = predictor;
    this.wheels = wheels;
    this.topSpeed = topSpeed;
  }

  /** Takes the caller's pose, a time after the last, with the command that was in force. */
  void observe(double[] pose, double[] command, double elapsed) {
    double rolled = Frames.distance(pose, last) + wheels.lever() * Frames.angle(pose, last);
    if (rolled > IMPOSSIBLE * topSpeed * elapsed) {
      wheels.roll(smooth, command, elapsed);
    } else {
      Frames.carry(pose, last, smooth, smooth);
    }
    Frames.copy(pose, last);
  }

  /** The state is the last pose that was observed, in any frame. */
  @Override
  public void acrossDelay(
      double[] state, double age, double[] command, double seconds, double[] predicted) {
    predictor.acrossDelay(smooth, age, command, seconds, ahead);
    Frames.carry(ahead, smooth, state, predicted);
  }

  @Override
  public double lagSeconds() {
    return predictor.lagSeconds();
  }
}
