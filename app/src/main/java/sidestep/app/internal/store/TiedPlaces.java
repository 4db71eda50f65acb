package sidestep.app.internal.store;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.perception.ScanResults;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.world.Transform;

/** Moves the places of one file with the map, when closing a loop bends that. */
public final class TiedPlaces {
  /** A place that moves by less than this, in metres and radians, is not written again. */
  private static final double SLIGHT = 0.001;

  /** A place as its file had it, and how it is tied; null if it is to stay where it is. */
  private record Tie(Map<String, Double> place, Mapper.@Nullable Anchor anchor) {}

  private final Places places;
  private final Map<String, Tie> ties = new HashMap<>();

  /** On a map that is {@code fresh}, the places that are there already owe nothing to it. */
  TiedPlaces(Places places, boolean fresh) {
    this.places = places;
    if (fresh) {
      places.all().forEach((name, place) -> ties.put(name, new Tie(place, null)));
    }
  }

  /** Ties the places that are new, and moves the others. Says whether any has moved. */
  boolean follow(ScanResults scans) {
    Map<String, Map<String, Double>> all = places.all();
    ties.entrySet().removeIf(tie -> !tie.getValue().place.equals(all.get(tie.getKey())));
    Map<String, Map<String, Double>> moved = scans.withMap(map -> moved(all, map)).orElse(Map.of());
    if (!moved.isEmpty()) {
      places.move(moved);
      Map<String, Map<String, Double>> written = places.all();
      ties.replaceAll((name, tie) -> new Tie(written.getOrDefault(name, tie.place), tie.anchor));
    }
    return !moved.isEmpty();
  }

  private Map<String, Map<String, Double>> moved(Map<String, Map<String, Double>> all, Mapper map) {
    Map<String, Map<String, Double>> moved = new LinkedHashMap<>();
    all.forEach(
        (name, place) -> {
          Transform was = pose(place);
          Mapper.Anchor anchor =
              ties.computeIfAbsent(name, unused -> new Tie(place, map.anchor(was))).anchor;
          Transform is = anchor == null ? was : map.locate(anchor);
          if (is.distance(was) > SLIGHT || Math.abs(was.to(is).heading()) > SLIGHT) {
            Map<String, Double> next = new LinkedHashMap<>(place);
            next.putAll(Map.of("x", is.x(), "y", is.y()));
            next.replace("heading", Elementary.wrap(is.heading()));
            moved.put(name, next);
          }
        });
    return moved;
  }

  public static Transform pose(Map<String, Double> place) {
    return new Transform(
        place.getOrDefault("x", 0.0),
        place.getOrDefault("y", 0.0),
        place.getOrDefault("heading", 0.0));
  }
}
