package sidestep.app.internal.loop;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.costmap.Costmap;
import sidestep.controller.internal.perception.estimate.StateEstimate;
import sidestep.controller.internal.perception.world.World;

/**
 * What a lidar tells the control thread. Times are since the first tick. Once its work has been
 * {@linkplain #detach detached}, it never blocks or allocates.
 */
public interface Perception {
  Perception NONE = new Perception() {};

  /** The newest, once. Call it first in a tick. */
  default @Nullable World world(long nowNanos) {
    return null;
  }

  /** Copies out the newest pose that a scan gave, as {@link PoseFix} has it, once. */
  default boolean pose(double[] fix, long nowNanos) {
    return false;
  }

  /**
   * Hears where the robot was when its sensors were read.
   *
   * @param originNanos the clock's reading at the first tick
   */
  default void moved(StateEstimate estimate, long sensedNanos, long originNanos) {}

  /** Hears where the robot is bound for, at each tick. */
  default void boundFor(double x, double y) {}

  /** Lends the costmap, if there is one, while no scan is being worked into it. It may block. */
  default <T> Optional<T> withCostmap(Function<Costmap, T> use) {
    return Optional.empty();
  }

  /** Hears that a person has set the pose. */
  default void relocalise() {}

  /**
   * Hands over a round of its work, for another thread to repeat. Until then {@link #world} does
   * the work, which simulated time can wait for.
   */
  default Optional<Runnable> detach() {
    return Optional.empty();
  }
}
