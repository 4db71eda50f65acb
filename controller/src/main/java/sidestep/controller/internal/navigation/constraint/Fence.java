package sidestep.controller.internal.navigation.constraint;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.model.Limits;

/** Ranges that some of an array's values must stay in. Any thread; allocates nothing. */
public final class Fence {
  /** The range of the value at an index, and what to say if it is left. */
  public record Bound(int index, Limits range, String reason) {}

  private final Bound[] bounds;

  public Fence(List<Bound> bounds) {
    this.bounds = bounds.toArray(Bound[]::new);
  }

  /** The reason of the first bound that is broken, if one is. */
  public @Nullable String breach(double[] values) {
    for (Bound bound : bounds) {
      if (values[bound.index] < bound.range.lower() || values[bound.index] > bound.range.upper()) {
        return bound.reason;
      }
    }
    return null;
  }
}
