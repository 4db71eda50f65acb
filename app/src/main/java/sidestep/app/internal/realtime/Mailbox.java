package sidestep.app.internal.realtime;

import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Controls;
import sidestep.app.internal.loop.Operator;
import sidestep.bridge.internal.device.TripleBuffer;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.estimate.FrameChange;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.estimate.PoseVerdict;

/**
 * Passes orders, controls and poses to the control thread, and its plan back. Only other threads
 * lock.
 */
public final class Mailbox implements Operator {
  private static final int PLAN_POINTS = 24;

  /** The loop takes one pose a tick, which is what a row can hold, and this many may wait. */
  private static final int MOST_WAITING = 8;

  private final Queue<Order> orders = new ConcurrentLinkedQueue<>();
  private final AtomicReference<@Nullable Boolean> pausing = new AtomicReference<>();
  private final AtomicReference<@Nullable PostedPose> placement = new AtomicReference<>();
  private final double[] placedFix = new double[PoseFix.SIZE];
  private final Joystick joystick;
  private final Queue<PostedPose> poses = new ConcurrentLinkedQueue<>();
  private final TripleBuffer plans = new TripleBuffer(2 * PLAN_POINTS);
  private final double[] plan = new double[2 * PLAN_POINTS];
  private final int[] position;
  private @Nullable PostedPose taken;
  private @Nullable PostedPose placed;
  private volatile long usedNanos = TripleBuffer.NEVER;

  public Mailbox(Robot robot) {
    this(robot, System::nanoTime);
  }

  /** Hand commands lapse by this clock. */
  public Mailbox(Robot robot, LongSupplier clockNanos) {
    joystick = new Joystick(clockNanos);
    position = robot.indices(robot.pose().position());
  }

  /**
   * It replaces a goal that has not been taken yet. The loop takes one order a tick, in turn, so
   * that a replay plans each goal under the zones that the run did.
   */
  public void post(Order order) {
    if (!(order instanceof Order.Rezone)) {
      joystick.release();
      pausing.set(null);
      orders.removeIf(waiting -> !(waiting instanceof Order.Rezone));
    }
    orders.add(order);
  }

  public Joystick joystick() {
    return joystick;
  }

  public void pause() {
    joystick.release();
    pausing.set(true);
  }

  public void resume() {
    joystick.release();
    pausing.set(false);
  }

  /** Takes a person's word for the pose. One that the loop has not taken yet is dropped. */
  public void place(PostedPose pose) {
    PostedPose earlier = placement.getAndSet(pose);
    if (earlier != null) {
      earlier.drop();
    }
  }

  /**
   * Queues a pose. If too many wait, the one goes that is most nearly repeated by another, so that
   * a fast source is thinned and a slow one is not.
   */
  public synchronized void post(PostedPose pose) {
    poses.add(pose);
    List<PostedPose> waiting = List.copyOf(poses);
    if (waiting.size() > MOST_WAITING) {
      waiting.stream()
          .min(Comparator.comparingLong(each -> nanosToItsLike(each, waiting)))
          .ifPresent(this::withdraw);
    }
  }

  private static long nanosToItsLike(PostedPose pose, List<PostedPose> all) {
    return all.stream()
        .filter(other -> !other.equals(pose) && other.statesSameErrorsAs(pose))
        .mapToLong(other -> Math.abs(other.trueNanos() - pose.trueNanos()))
        .min()
        .orElse(Long.MAX_VALUE);
  }

  /** Drops a pose, unless the loop has taken it already. */
  public void withdraw(PostedPose pose) {
    if (poses.remove(pose) || placement.compareAndSet(pose, null)) {
      pose.drop();
    }
  }

  /** The seconds since the newest pose that was used was true; NaN if none has been. */
  public double poseAge() {
    long used = usedNanos;
    return used == TripleBuffer.NEVER ? Double.NaN : (System.nanoTime() - used) / 1e9;
  }

  /** The x and y of points along the plan, in turn. */
  public synchronized double[] plan() {
    double[] points = new double[plan.length];
    return plans.get(points) == TripleBuffer.NEVER ? new double[0] : points;
  }

  @Override
  public @Nullable Order order() {
    return orders.poll();
  }

  @Override
  public void controls(Controls controls) {
    joystick.offer(controls);
    // A pause waits its turn, or a goal that came before it would undo it.
    Boolean pause = orders.isEmpty() ? pausing.getAndSet(null) : null;
    if (pause != null && pause) {
      controls.pause();
    } else if (pause != null) {
      controls.resume();
    }
    PostedPose pose = placement.getAndSet(null);
    placed = pose;
    if (pose != null) {
      pose.copyTo(placedFix, 0);
      controls.place(placedFix[PoseFix.X], placedFix[PoseFix.Y], placedFix[PoseFix.HEADING]);
    }
  }

  @Override
  public void placed(FrameChange correction, long row) {
    PostedPose pose = placed;
    if (pose != null) {
      pose.settle(PoseVerdict.SET_FRAME, correction, row);
    }
  }

  @Override
  public boolean pose(double[] fix) {
    PostedPose pose = poses.poll();
    taken = pose;
    if (pose != null) {
      pose.copyTo(fix, System.nanoTime());
    }
    return pose != null;
  }

  @Override
  public void judged(PoseVerdict verdict, FrameChange correction, long row) {
    PostedPose pose = taken;
    if (pose != null) {
      long newest = usedNanos;
      usedNanos = verdict.isUsed() ? Math.max(newest, pose.trueNanos()) : newest;
      pose.settle(verdict, correction, row);
    }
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
