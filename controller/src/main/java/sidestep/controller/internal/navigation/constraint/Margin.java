package sidestep.controller.internal.navigation.constraint;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * How near a run came to a bound, a constraint or the fence.
 *
 * @param gap in the constraint's own units; below zero if it was passed
 * @param share the gap over the constraint's scale, by which different ones compare
 */
public record Margin(String name, double gap, double share) {
  /** The least of each name, with the tightest first. */
  public static List<Margin> worst(Stream<Margin> margins) {
    Map<String, Margin> least = new LinkedHashMap<>();
    margins
        .sorted(Comparator.comparingDouble(Margin::share))
        .forEachOrdered(each -> least.putIfAbsent(each.name, each));
    return List.copyOf(least.values());
  }
}
