package sidestep.controller.internal.navigation.design;

import java.util.Arrays;
import java.util.List;
import sidestep.controller.internal.perception.world.LiveMovers;
import sidestep.controller.internal.perception.world.Mover;

/**
 * The cost of a second near the things that the lidar sees move, for one part of a robot. It is the
 * cube of the share of the margin that is used up, and so 1 at contact. The margin grows with the
 * doubt of the prediction.
 *
 * @param radius of the part
 */
record MoverPenalty(double radius, double margin) implements LiveMovers.Table {
  /**
   * A mover covers the floor that it will cross in this long too, so that passing behind is
   * cheaper.
   */
  private static final double AHEAD_SECONDS = 0.3;

  /** The chance of a meeting spreads as the prediction does. In this long it falls to a quarter. */
  private static final double FADE_SECONDS = 2;

  /** For f(r) about a point, with n the unit vector: ∇f = f′n, and ∇²f = f″nnᵀ + f′/r·(I − nnᵀ). */
  @Override
  public void sample(LiveMovers.Slot slot, double x, double y, double seconds, double[] parts) {
    List<Mover> movers = slot.get();
    Arrays.fill(parts, 0);
    for (int i = 0; i < movers.size(); i++) {
      Mover mover = movers.get(i);
      double vx = mover.velocityX();
      double vy = mover.velocityY();
      double width = margin + mover.doubtAt(seconds);
      // The disc grows over the side that is closed, and gives way on the other until its margin
      // fits there. Otherwise passing would always look cheaper later, and the robot would back
      // off.
      double grown = Math.abs(mover.closed()) / 2;
      double shift = grown + Math.max(0, width - mover.widestMargin());
      double aside = shift > 0 ? Math.copySign(shift, mover.closed()) / mover.speed() : 0;
      double dx = x - mover.xAt(seconds) + aside * vy;
      double dy = y - mover.yAt(seconds) - aside * vx;
      double lead =
          Math.max(0, Math.min(AHEAD_SECONDS, (dx * vx + dy * vy) / (vx * vx + vy * vy + 1e-9)));
      dx -= lead * vx;
      dy -= lead * vy;
      double reach = radius + mover.radius() + grown + width;
      double squared = dx * dx + dy * dy;
      if (squared < reach * reach) {
        double distance = Math.sqrt(squared);
        double depth = (reach - distance) / width;
        double inverse = distance > 0 ? 1 / distance : 0;
        double nx = dx * inverse;
        double ny = dy * inverse;
        double later = 1 + Math.max(0, seconds - mover.seconds()) / FADE_SECONDS;
        double weight = 1 / (later * later);
        double slope = -3 * weight * depth * depth / width;
        double around = lead > 0 && lead < AHEAD_SECONDS ? 0 : slope * inverse;
        double along = 6 * weight * depth / (width * width) - around;
        parts[0] += weight * depth * depth * depth;
        parts[1] += slope * nx;
        parts[2] += slope * ny;
        parts[3] += around + along * nx * nx;
        parts[4] += along * nx * ny;
        parts[5] += around + along * ny * ny;
      }
    }
  }
}
