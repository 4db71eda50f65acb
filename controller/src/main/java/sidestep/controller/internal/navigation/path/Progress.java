package sidestep.controller.internal.navigation.path;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A point that moves along a path as fast as its profile allows. Allocates nothing. */
public final class Progress {
  private static final double ROUNDING = 1e-9;

  private @Nullable SpeedProfile profile;
  private int knot;
  private double sigma;
  private double speed;
  private double pause;
  private double barrier;
  private double fastest;

  /** Starts a path at a speed, or at the most that the profile allows there. */
  public void begin(SpeedProfile next, double startSpeed) {
    profile = next;
    knot = 0;
    sigma = 0;
    barrier = Double.POSITIVE_INFINITY;
    fastest = Double.POSITIVE_INFINITY;
    speed = Math.min(startSpeed, next.speed(0));
    pause = speed > 0 ? 0 : next.pause(0);
  }

  public void copy(Progress other) {
    profile = other.profile;
    knot = other.knot;
    sigma = other.sigma;
    speed = other.speed;
    pause = other.pause;
    barrier = other.barrier;
    fastest = other.fastest;
  }

  /** From now on it slows so as to stop at a σ, and stops at once if it is beyond that. */
  public void stopAt(double limit) {
    barrier = limit;
  }

  /** From now on it goes no faster than this, whatever the profile allows. */
  public void keepUnder(double limit) {
    fastest = limit;
  }

  /** How much σ is left before the place to stop. */
  public double beforeBarrier() {
    return barrier - sigma;
  }

  public Path path() {
    return requireNonNull(profile).path();
  }

  /** The last knot that it has passed. */
  public int knot() {
    return knot;
  }

  public double sigma() {
    return sigma;
  }

  /** σ̇. */
  public double speed() {
    return speed;
  }

  public void slowTo(double slower) {
    speed = Math.min(speed, slower);
  }

  public boolean isAtEnd() {
    return knot == path().last();
  }

  public double get(int channel) {
    return path().get(channel, knot) + slope(channel) * (sigma - path().measure(knot));
  }

  /** The change of a channel for each unit of σ. */
  public double slope(int channel) {
    return path().slope(channel, knot);
  }

  /** Moves on by a length of σ at once, but not past a halt. */
  public void skip(double length) {
    SpeedProfile limits = requireNonNull(profile);
    double wanted = sigma + length;
    while (!isAtEnd() && path().measure(knot + 1) <= wanted && !limits.halts(knot + 1)) {
      knot++;
    }
    if (!isAtEnd()) {
      sigma = Math.min(wanted, path().measure(knot + 1));
      double exit = limits.speed(knot + 1);
      slowTo(Math.sqrt(exit * exit + 2 * limits.brake(knot) * (path().measure(knot + 1) - sigma)));
    }
  }

  /** Moves on for a time, or to the end, and returns the seconds that it took. */
  public double advance(double seconds) {
    if (barrier == Double.POSITIVE_INFINITY || isAtEnd()) {
      return advanceFreely(seconds);
    }
    SpeedProfile limits = requireNonNull(profile);
    double allowed = limits.stoppingWithin(Math.max(0, beforeBarrier()));
    slowTo(allowed);
    // Speeding up would carry it further than the allowed speed does, so it gets less time.
    double reached = speed + limits.acceleration(knot, speed) * seconds / 2;
    advanceFreely(seconds * Math.min(1, allowed / reached));
    slowTo(limits.stoppingWithin(Math.max(0, beforeBarrier())));
    return seconds;
  }

  private double advanceFreely(double seconds) {
    double used = 0;
    while (seconds - used > ROUNDING && !isAtEnd()) {
      if (pause > 0) {
        double waited = Math.min(pause, seconds - used);
        pause -= waited;
        used += waited;
      } else {
        used += move(requireNonNull(profile), seconds - used);
      }
    }
    return used;
  }

  /** One stretch of steady acceleration: up to the limit, along it, or down to the next knot's. */
  private double move(SpeedProfile limits, double seconds) {
    double end = path().measure(knot + 1);
    double left = end - sigma;
    double exit = Math.min(fastest, limits.speed(knot + 1));
    double top = Math.min(fastest, limits.top(knot));
    double brake = limits.brake(knot);
    slowTo(top);
    double spare = exit * exit + 2 * brake * left - speed * speed;
    double length = left;
    double reached = exit;
    if (spare > ROUNDING * top * top) {
      double push = speed < top * (1 - ROUNDING) ? limits.acceleration(knot, speed) : 0;
      length = Math.min(left, spare / (2 * (push + brake)));
      length = push > 0 ? Math.min(length, (top * top - speed * speed) / (2 * push)) : length;
      reached = Math.sqrt(speed * speed + 2 * push * length);
    }
    // At a crawl, what is left before it must brake may be too short to change σ.
    if (reached == speed && sigma + length == sigma) {
      length = left;
      reached = exit;
    }
    double takes = speed + reached > 0 ? 2 * length / (speed + reached) : 0;
    if (takes > seconds) {
      double then = speed + (reached - speed) * seconds / takes;
      sigma = Math.min(end, sigma + (speed + then) / 2 * seconds);
      speed = then;
      return seconds;
    }
    speed = reached;
    // A step too short to change σ must still be left behind, and so must one that is no number.
    if (length == left || !(sigma + length < end)) {
      sigma = end;
      knot++;
      slowTo(exit);
      pause = limits.pause(knot);
    } else {
      sigma += length;
    }
    return takes;
  }

  /** The speed over the ground that the user allows here. */
  public double cruise() {
    return requireNonNull(profile).cruise(knot);
  }

  /** The least room that the path has from here to just past a later knot. */
  public double leastRoom(int until) {
    return requireNonNull(profile).leastRoom(knot, until + 1);
  }

  /** The least that the robot may stray from the path, from here to just past a later knot. */
  public double leastTube(int until) {
    return requireNonNull(profile).leastTube(knot, until + 1);
  }
}
