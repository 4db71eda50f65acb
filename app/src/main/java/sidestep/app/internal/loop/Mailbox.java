package sidestep.app.internal.loop;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.scenario.Robot;
import sidestep.bridge.internal.device.Slot;
import sidestep.controller.internal.costate.Trajectory;
import sidestep.controller.internal.estimate.PoseFusion;

/** Passes orders and poses to the control thread, and its plan back. Only other threads lock. */
public final class Mailbox implements Operator {
  private static final int PLAN_POINTS = 24;

  private final AtomicReference<@Nullable Order> orders = new AtomicReference<>();
  private final Slot poses = new Slot(PoseFusion.FIX_SIZE);
  private final Slot plans = new Slot(2 * PLAN_POINTS);
  private final double[] plan = new double[2 * PLAN_POINTS];
  private final int[] position;
  private long takenNanos = Slot.NEVER;

  public Mailbox(Robot robot) {
    position = robot.indices(robot.pose().position());
  }

  /** It replaces one that has not been taken yet. */
  public void post(Order order) {
    orders.set(order);
  }

  /** The pose was true at that reading of {@link System#nanoTime}. */
  public synchronized void post(double[] fix, long trueNanos) {
    poses.put(fix, trueNanos);
  }

  /** The x and y of points along the plan, in turn. */
  public synchronized double[] plan() {
    double[] points = new double[plan.length];
    return plans.get(points) == Slot.NEVER ? new double[0] : points;
  }

  @Override
  public @Nullable Order order() {
    return orders.getAndSet(null);
  }

  @Override
  public boolean pose(double[] fix) {
    long before = takenNanos;
    takenNanos = poses.get(fix);
    fix[PoseFusion.AGE] = (System.nanoTime() - takenNanos) / 1e9;
    return takenNanos != before;
  }

  @Override
  public void show(Trajectory expected) {
    if (position.length >= 2) {
      for (int i = 0; i < plan.length; i++) {
        plan[i] = expected.state[i / 2 * expected.steps / (PLAN_POINTS - 1)][position[i % 2]];
      }
      plans.put(plan, 0);
    }
  }
}
