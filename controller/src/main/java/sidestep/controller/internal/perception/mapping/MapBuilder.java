package sidestep.controller.internal.perception.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.matching.PointCloud;
import sidestep.controller.internal.perception.matching.Ray;
import sidestep.controller.internal.perception.matching.Surfel;
import sidestep.controller.internal.perception.matching.SurfelMap;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Works scans whose poses are known into surfels. It keeps each surface as surfels at the mean of
 * the returns from it, which is far finer than a cell, and forgets those that are seen through.
 * Lengths are in metres. One thread.
 */
final class MapBuilder {

  /** A return that is this near to a surfel's line came from that surface. */
  private static final double SAME_SURFACE = 0.06;

  // Each return adds to a surfel's evidence, and each beam through it takes one away.
  private static final int EVIDENCE_OF_RETURN = 2;
  private static final int MOST_EVIDENCE = 10;

  /** A beam that passes this near to a surfel's centre goes through it. */
  private static final double CORE = 0.012;

  private final SurfelMap surfels;
  private final Ray ray = new Ray();
  private final Consumer<Surfel> seeThrough = this::seeThrough;
  private final Consumer<Surfel> consider = this::consider;
  private @Nullable Surfel nearest;

  private int turnover;

  MapBuilder(SurfelMap surfels) {
    this.surfels = surfels;
  }

  /** How many surfels have settled, and how many settled ones have gone. */
  int turnover() {
    return turnover;
  }

  /** Makes a surfel from a map's file as firm as one that has often been seen. */
  static void settle(Surfel surfel) {
    surfel.returns = Surfel.SETTLED;
    surfel.evidence = MOST_EVIDENCE;
  }

  /** Whether a surfel has been seen more than once, and not seen through since. */
  static boolean isConfirmed(Surfel surfel) {
    return surfel.evidence > EVIDENCE_OF_RETURN;
  }

  /**
   * Takes a scan, and the robot's pose at its end. {@code node} says which node a surfel that it
   * strikes is to go with.
   */
  void add(PointCloud scan, Transform pose, ToIntFunction<Surfel> node) {
    ray.place(pose.x(), pose.y(), pose.heading());
    for (int i = 0; i < scan.count; i++) {
      ray.aim(scan, i);
      surfels.forAlong(ray, ray.range, CORE, seeThrough);
    }
    for (int i = 0; i < scan.count; i++) {
      ray.aim(scan, i);
      absorb(scan.roughness[i], node);
    }
  }

  /** Takes surfels that have been kept apart. Of two for one surface, the better known stays. */
  void merge(List<Surfel> others) {
    List<Surfel> kept = new ArrayList<>();
    for (Surfel other : others) {
      ray.endX = other.x;
      ray.endY = other.y;
      ray.normalX = other.normalX;
      ray.normalY = other.normalY;
      Surfel twin = struck();
      if (twin == null || twin.returns <= other.returns) {
        Optional.ofNullable(twin).ifPresent(surfels::remove);
        kept.add(other);
      }
    }
    kept.forEach(surfels::add);
  }

  /** The surfel whose surface the ray ended on. */
  private @Nullable Surfel struck() {
    nearest = null;
    surfels.forNear(ray.endX, ray.endY, SAME_SURFACE, consider);
    return nearest;
  }

  private void seeThrough(Surfel surfel) {
    double along = ray.along(surfel);
    if (ray.beside(surfel) < CORE
        && along > 0
        && along < ray.range
        && Math.abs(surfel.height(ray.endX, ray.endY)) > SAME_SURFACE
        && --surfel.evidence <= 0) {
      turnover += surfel.returns == Surfel.SETTLED ? 1 : 0;
      surfels.remove(surfel);
    }
  }

  /** Averages the ray's end into the surfel that it struck, which may be a new one. */
  private void absorb(double roughness, ToIntFunction<Surfel> node) {
    Surfel old = struck();
    Surfel surfel = old == null ? new Surfel() : old;
    surfel.node = node.applyAsInt(surfel);
    surfel.evidence = Math.min(MOST_EVIDENCE, surfel.evidence + EVIDENCE_OF_RETURN);
    if (surfel.returns == Surfel.SETTLED) {
      return;
    }
    if (old != null) {
      surfels.remove(surfel);
    }
    double share = 1.0 / ++surfel.returns;
    turnover += surfel.returns == Surfel.SETTLED ? 1 : 0;
    surfel.x += share * (ray.endX - surfel.x);
    surfel.y += share * (ray.endY - surfel.y);
    surfel.roughness += share * (roughness - surfel.roughness);
    double normalX = surfel.normalX + share * (ray.normalX - surfel.normalX);
    double normalY = surfel.normalY + share * (ray.normalY - surfel.normalY);
    double length = Math.sqrt(normalX * normalX + normalY * normalY);
    surfel.normalX = normalX / length;
    surfel.normalY = normalY / length;
    surfels.add(surfel);
  }

  private void consider(Surfel surfel) {
    if (surfel.facing(ray.normalX, ray.normalY) > 0.2
        && Math.abs(surfel.height(ray.endX, ray.endY)) < SAME_SURFACE
        && Math.abs(surfel.offset(ray.endX, ray.endY)) < 0.7 * Surfel.SPACING
        && (nearest == null || separation(surfel) < separation(nearest))) {
      nearest = surfel;
    }
  }

  private double separation(Surfel surfel) {
    double dx = surfel.x - ray.endX;
    double dy = surfel.y - ray.endY;
    return dx * dx + dy * dy;
  }
}
