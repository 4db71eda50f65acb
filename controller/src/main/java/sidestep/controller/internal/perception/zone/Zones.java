package sidestep.controller.internal.perception.zone;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * The zones in force. Immutable, and a query allocates nothing unless it gives text.
 *
 * @param forbidden all that is inside a keep-out zone, or outside the keep-in zones
 * @param bay where obstacles are disregarded, so that a robot can drive up against its charger
 */
public record Zones(List<Zone> all, Region forbidden, Region bay) {
  public static final Zones NONE = new Zones(List.of(), Region.NOWHERE, Region.NOWHERE);

  public Zones opening(Region other) {
    return new Zones(all, forbidden, other);
  }

  /** Whether they change where a robot fits. */
  public boolean reshapeFloor() {
    return !forbidden.isEmpty() || !bay.isEmpty();
  }

  public boolean limitSpeed() {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).kind() == Zone.Kind.SLOW) {
        return true;
      }
    }
    return false;
  }

  /**
   * The most speed for a body of some reach at a point.
   *
   * @param approach gives the speed from which it can stop within a distance
   */
  public double speedAt(double x, double y, double reach, DoubleUnaryOperator approach) {
    double most = Double.POSITIVE_INFINITY;
    for (Zone zone : all) {
      if (zone.speed() < most) {
        double away = Math.max(0, zone.region().distance(x, y) - reach);
        most = Math.min(most, Math.max(zone.speed(), approach.applyAsDouble(away)));
      }
    }
    return most;
  }

  /**
   * Says which zone a body breaks, if any, as in "inside a keep-out zone".
   *
   * @param gap gives the body's gap to a region
   */
  public Optional<String> brokenBy(ToDoubleFunction<Region> gap) {
    if (gap.applyAsDouble(forbidden) >= 0) {
      return Optional.empty();
    }
    return all.stream()
        .filter(zone -> zone.kind() == Zone.Kind.KEEP_OUT && gap.applyAsDouble(zone.region()) < 0)
        .findFirst()
        .map(zone -> "inside " + zone.called())
        .or(
            () ->
                all.stream()
                    .filter(zone -> zone.kind() == Zone.Kind.KEEP_IN)
                    .min(Comparator.comparingDouble(zone -> gap.applyAsDouble(zone.region())))
                    .map(zone -> "outside " + zone.called()));
  }
}
