package sidestep.controller.internal.navigation.navigator;

import java.util.Arrays;
import java.util.List;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.navigation.vehicle.Robot;

/**
 * The twist that takes the place of the law while a person drives. A hull that is let go is then
 * held at a twist of zero until it has stopped, or it would glide past its station and turn back.
 * Control thread only; allocates nothing.
 */
public final class HandDriving {
  /** It has stopped at this share of its top speed, or after this long. */
  private static final double STOPPED = 0.01;

  private static final double LONGEST_SECONDS = 10;

  private final double[] twist = new double[HandControl.AXES.size()];
  private final Formula rates;
  private final int[] position;
  private final boolean[] propels;
  private final boolean glides;
  private final double stoppedSpeed;
  private boolean driven;
  private double brakesUntil = Double.NEGATIVE_INFINITY;

  HandDriving(Robot robot, Formula rates, List<Expr> brake) {
    this.rates = rates;
    position = robot.indices(robot.pose().position());
    glides = !robot.vehicle().current().isEmpty();
    stoppedSpeed = glides ? STOPPED * robot.vehicle().topSpeed() : 0;
    propels = new boolean[robot.model().inputs().size()];
    for (int input = 0; input < brake.size(); input++) {
      propels[input] = brake.get(input).is(0);
    }
  }

  /** A live view. */
  public double[] twist() {
    return twist;
  }

  /** Whether the twist is in charge. */
  public boolean isActive() {
    return driven || brakesUntil > Double.NEGATIVE_INFINITY;
  }

  /** Whether the robot is stopped by setting this input to zero, as a wheel's speed is. */
  public boolean propels(int input) {
    return propels[input];
  }

  /** Takes the twist that stands in an array from an index on. */
  public void drive(double[] values, int first) {
    System.arraycopy(values, first, twist, 0, twist.length);
    driven = true;
  }

  /** Lets go, and brings a hull to rest. */
  public void release(double seconds) {
    end();
    brakesUntil = glides ? seconds + LONGEST_SECONDS : brakesUntil;
  }

  /** Hands back to the law at once. */
  void end() {
    Arrays.fill(twist, 0);
    driven = false;
    brakesUntil = Double.NEGATIVE_INFINITY;
  }

  void update(double[] state, double[] inForce, double seconds) {
    if (driven || !isActive()) {
      return;
    }
    double[] rate = rates.at(seconds, state, inForce);
    double squared = 0;
    for (int axis : position) {
      squared += rate[axis] * rate[axis];
    }
    if (seconds >= brakesUntil || squared < stoppedSpeed * stoppedSpeed) {
      end();
    }
  }
}
