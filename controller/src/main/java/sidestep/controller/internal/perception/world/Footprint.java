package sidestep.controller.internal.perception.world;

import static sidestep.controller.internal.law.model.PoseStates.HEADING;
import static sidestep.controller.internal.law.model.PoseStates.X;
import static sidestep.controller.internal.law.model.PoseStates.Y;

import java.util.List;
import java.util.Optional;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.perception.zone.Region;

/**
 * The room that a robot's body takes up.
 *
 * @param discs they cover the outline together, and follow the states
 * @param parts the same discs in the body's own axes
 * @param radius of a round body; for a long one, half its width
 * @param outline present if it is not round
 */
public record Footprint(
    List<Disc> discs, List<Circle> parts, double radius, Optional<Outline> outline) {
  /** A disc, or a ball in space, around a position. */
  public static Footprint round(List<Expr> position, double radius) {
    return new Footprint(
        List.of(new Disc(position, radius)),
        List.of(new Circle(0, 0, radius)),
        radius,
        Optional.empty());
  }

  /** A body on a floor, and the discs that cover it. */
  public static Footprint of(Outline outline, List<Circle> parts, double halfWidth) {
    List<Disc> discs =
        parts.stream()
            .map(
                part ->
                    new Disc(
                        List.of(
                            X.plus(HEADING.cos().times(part.x()))
                                .minus(HEADING.sin().times(part.y())),
                            Y.plus(HEADING.sin().times(part.x()))
                                .plus(HEADING.cos().times(part.y()))),
                        part.radius()))
            .toList();
    return new Footprint(discs, parts, halfWidth, Optional.of(outline));
  }

  public boolean isRound() {
    return outline.isEmpty();
  }

  /** The radius of the circle that it sweeps in a turn on the spot. */
  public double reach() {
    return parts.stream()
        .mapToDouble(part -> part.distance(0, 0) + 2 * part.radius())
        .max()
        .orElseThrow();
  }

  /** Its least gap to a region, at a pose. A heading of NaN is whichever is best. */
  public double gap(Region region, Transform pose) {
    if (Double.isNaN(pose.heading())) {
      return region.distance(pose.x(), pose.y()) - radius;
    }
    return parts.stream()
        .mapToDouble(
            part -> {
              Transform centre = pose.then(part.x(), part.y(), 0);
              return region.distance(centre.x(), centre.y()) - part.radius();
            })
        .min()
        .orElseThrow();
  }

  /** From its back to its front. */
  public double length() {
    return outline.map(Outline::length).orElse(2 * radius);
  }
}
