package sidestep.controller.internal.navigation.navigator;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.World;

/**
 * Leads a robot that has run into something back over the floor that it has just driven, which is
 * the only floor that it knows to be free of low things and drops. Control thread only; allocates
 * nothing.
 */
final class BackingOff {
  /** Enough to clear a cliff that was overrun, and to turn away. */
  private static final double BACK_METERS = 0.2;

  private static final double CRUMB_METERS = 0.025;
  private static final int CRUMBS = 64;
  private static final int POSE = 3;

  /** It gives up after so many contacts within a distance of the first. */
  private static final int MOST_TRIES = 6;

  private static final double SAME_PLACE_METERS = 1.5;
  private static final double LONGEST_SECONDS = 3;

  /** The x, y and heading with which it has passed, as a ring. */
  private final double[] trail = new double[POSE * CRUMBS];

  private final double[] first = new double[2];
  private final double[] aim;
  private int newest;
  private int crumbs;
  private int tries;
  private double beganSeconds;
  private @Nullable Touch last;

  /** The robot's states begin with its pose, as those of any with a lidar do. */
  BackingOff(int states) {
    aim = new double[states];
  }

  /** Takes a world, and says whether it has a contact that the one before had not. */
  boolean feels(World world, double[] state, boolean backing) {
    if (!backing) {
      follow(state);
    }
    List<Touch> all = world.touches();
    if (all.isEmpty() || all.get(all.size() - 1).number() <= (last == null ? 0 : last.number())) {
      return false;
    }
    last = all.get(all.size() - 1);
    return true;
  }

  private void follow(double[] state) {
    if (crumbs == 0 || distance(state, trail, POSE * newest) > CRUMB_METERS) {
      newest = (newest + 1) % CRUMBS;
      crumbs = Math.min(CRUMBS, crumbs + 1);
      System.arraycopy(state, 0, trail, POSE * newest, POSE);
    }
  }

  /** For a robot that has been put somewhere else. */
  void forgetTrail() {
    crumbs = 0;
  }

  void restart() {
    tries = 0;
  }

  /** Begins, and gives a state to aim at. */
  double[] begin(double[] state, double seconds) {
    if (tries == 0 || distance(state, first, 0) > SAME_PLACE_METERS) {
      tries = 0;
      System.arraycopy(state, 0, first, 0, 2);
    }
    tries++;
    beganSeconds = seconds;
    follow(state);
    while (crumbs > 1 && distance(state, trail, POSE * newest) < BACK_METERS) {
      newest = (newest + CRUMBS - 1) % CRUMBS;
      crumbs--;
    }
    System.arraycopy(trail, POSE * newest, aim, 0, POSE);
    return aim;
  }

  /** What is to follow; null until it has backed off. */
  Recoveries.@Nullable Recovery due(double[] state, double seconds) {
    if (distance(state, aim, 0) > CRUMB_METERS && seconds - beganSeconds < LONGEST_SECONDS) {
      return null;
    }
    return hasGivenUp() ? Recoveries.Recovery.GIVE_UP : Recoveries.Recovery.REPLAN;
  }

  /** What it last ran into on the way to its present goal, if anything. It allocates. */
  Optional<String> explain() {
    return Optional.ofNullable(tries > 0 ? last : null).map(Touch::explain);
  }

  boolean hasGivenUp() {
    return tries >= MOST_TRIES;
  }

  private static double distance(double[] state, double[] points, int x) {
    double dx = state[0] - points[x];
    double dy = state[1] - points[x + 1];
    return Math.sqrt(dx * dx + dy * dy);
  }
}
