package sidestep.app.internal.world;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.perception.world.Obstacle;

/**
 * The things of a true world, ready for queries. Threads share one.
 *
 * @param seen what stays put, and a lidar can see
 * @param low what stays put under a lidar's beam
 * @param movers those that move, and the balls
 * @param centres gives x, y and z for each of the movers
 */
record Layout(CapsuleGrid seen, CapsuleGrid low, List<Thing> movers, Supplier<Formula> centres) {
  /** An obstacle that is truly there. A {@code low} one is under a lidar's beam. */
  record Thing(Obstacle obstacle, boolean low) {
    boolean isBall() {
      return obstacle.centre().size() > 2;
    }
  }

  static Layout of(List<Capsule> walls, List<Thing> things) {
    List<Capsule> seen = new ArrayList<>(walls);
    List<Capsule> low = new ArrayList<>();
    List<Thing> movers = new ArrayList<>();
    List<Expr> centres = new ArrayList<>();
    for (Thing thing : things) {
      thing
          .obstacle()
          .pillar()
          .ifPresentOrElse(
              circle -> (thing.low() ? low : seen).add(Capsule.disc(circle)),
              () -> {
                movers.add(thing);
                centres.addAll(thing.obstacle().centre());
                centres.addAll(thing.isBall() ? List.of() : List.of(Expr.ZERO));
              });
    }
    return new Layout(
        new CapsuleGrid(seen),
        new CapsuleGrid(low),
        List.copyOf(movers),
        Formula.compile(List.of(), List.of(), centres));
  }
}
