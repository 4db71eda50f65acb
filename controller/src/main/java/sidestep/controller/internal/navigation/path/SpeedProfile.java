package sidestep.controller.internal.navigation.path;

import java.util.List;
import sidestep.controller.internal.navigation.search.Clearance;
import sidestep.controller.internal.navigation.search.Move;
import sidestep.controller.internal.navigation.search.MoveCosts;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.search.Terrain;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.navigation.vehicle.Steering;

/**
 * How fast σ may grow along a path. It holds each step's own limit, and the speed at each knot from
 * which the rest can still be braked for. The pass forward is made as the robot goes, by {@link
 * Progress}, so that it starts from the speed that the robot has. Immutable.
 */
public final class SpeedProfile {
  // The shares of the vehicle's limits that a plan uses. The rest is for correcting errors.
  private static final double SPEEDING_UP = 0.97;
  private static final double BRAKING = 0.9;
  private static final double BENDING = 0.75;

  /** A change of the motion by this much, for each unit of σ, cannot be made at speed. */
  private static final double HALT = 1.2;

  /** How long the braking check takes a command to stay in force, in a simulation. */
  private static final double REACTION_SECONDS = 0.1;

  /** The same on devices, where it allows for the watchdog and for the motors' lag. */
  private static final double DEVICE_REACTION_SECONDS = 0.7;

  /** The share of its way by which that check lets a robot stray. */
  private static final double STRAY = 0.1;

  /** The share of a slow zone's speed that is planned for. The rest is for errors of tracking. */
  private static final double OF_SLOW_ZONE = 0.8;

  private final Path path;
  private final Handling handling;
  private final double reaction;

  /** Of the step after each knot: the limit, and how its inner wheel's speed changes with σ. */
  private final double[] tops;

  private final double[] bends;

  /** The inner wheel's speed for each unit of σ̇; 0 while it runs against the outer one. */
  private final double[] inners;

  private final double[] speeds;
  private final double[] brakes;
  private final double[] pauses;
  private final boolean[] halts;
  private final double[] rooms;
  private final double[] tubes;
  private final double[] cruises;

  SpeedProfile(List<Knot> knots, Terrain terrain) {
    this(knots, terrain, REACTION_SECONDS);
  }

  /** One that is slower beside obstacles, so that the braking check need not spoil the steering. */
  static SpeedProfile onDevices(List<Knot> knots, Terrain terrain) {
    return new SpeedProfile(knots, terrain, DEVICE_REACTION_SECONDS);
  }

  private SpeedProfile(List<Knot> knots, Terrain terrain, double reaction) {
    this.reaction = reaction;
    handling = terrain.handling();
    path = new Path(knots, handling.lever(), handling.speed() / handling.climbSpeed());
    int last = path.last();
    tops = new double[last];
    bends = new double[last];
    inners = new double[last];
    brakes = new double[last];
    speeds = new double[last + 1];
    pauses = new double[last + 1];
    halts = new boolean[last + 1];
    rooms = knots.stream().map(Knot::pose).mapToDouble(terrain.clearance()::of).toArray();
    tubes = knots.stream().mapToDouble(Knot::tube).toArray();
    cruises = knots.stream().mapToDouble(knot -> knot.pace().speed()).toArray();
    Move[] moves = new Move[last];
    for (int i = 0; i < last; i++) {
      moves[i] = Move.between(path.pose(i), path.pose(i + 1)).times(1 / length(i));
      halts[i] =
          i == 0 || knots.get(i).halt() || change(moves[i - 1], moves[i]) + climbChange(i) > HALT;
      inners[i] = Math.max(0, 1 - 2 * handling.lever() * Math.abs(moves[i].turn()));
      tops[i] = top(moves[i], path.slope(2, i), cruises[i + 1]);
    }
    halts[last] = true;
    keepSlowZones(moves, terrain.clearance());
    for (int i = 0; i < last; i++) {
      if (handling.isSteered()) {
        limitSteering(i, moves, terrain);
      } else if (!halts[i]) {
        limitBend(i, change(moves[i - 1], moves[i]) + climbChange(i));
      }
    }
    for (int i = 0; i < last && terrain.clearance().hasObstacles(); i++) {
      tops[i] = Math.min(tops[i], stoppable(path.pose(i), moves[i], tops[i], terrain));
    }
    passBackward();
  }

  /** No point of the body moves faster than its middle does, plus its reach times its turn. */
  private void keepSlowZones(Move[] moves, Clearance clearance) {
    double reach = clearance.body().reach();
    for (int i = 0; i < moves.length; i++) {
      double limit = OF_SLOW_ZONE * clearance.speedLimit(path.pose(i + 1), this::stoppingWithin);
      tops[i] = Math.min(tops[i], limit / (moves[i].length() + reach * Math.abs(moves[i].turn())));
      cruises[i + 1] = limit < handling.speed() ? Math.min(cruises[i + 1], limit) : cruises[i + 1];
    }
  }

  private double length(int step) {
    return path.measure(step + 1) - path.measure(step);
  }

  /** The most that any wheel's speed changes, for each unit of σ̇. */
  private double change(Move a, Move b) {
    return Math.abs(b.forward() - a.forward())
        + Math.abs(b.left() - a.left())
        + handling.lever() * Math.abs(b.turn() - a.turn());
  }

  private double climbChange(int i) {
    return Math.abs(path.slope(2, i) - path.slope(2, i - 1))
        * handling.speed()
        / handling.climbSpeed();
  }

  private double top(Move move, double rise, double cruise) {
    double travel = Math.sqrt(move.length() * move.length() + rise * rise);
    double top =
        Math.min(
            handling.speed(), cruise / Math.max(travel, handling.lever() * Math.abs(move.turn())));
    if (move.forward() < -1e-3 && handling.reverseSpeed() > 0) {
      top = Math.min(top, handling.reverseSpeed() / -move.forward());
    }
    return Math.min(top, Math.sqrt(handling.grip() / Math.abs(move.forward() * move.turn())));
  }

  /** The inner wheel's acceleration is at most inner·σ̈ + bend·σ̇². */
  private void limitBend(int knot, double change) {
    double bend = 2 * change / (length(knot - 1) + length(knot));
    for (int step = knot - 1; step <= knot; step++) {
      bends[step] = Math.max(bends[step], bend);
      tops[step] = Math.min(tops[step], Math.sqrt(BENDING * handling.acceleration() / bend));
    }
  }

  /**
   * Spreading a change of curvature κ over a length l moves a path by κl²/24, so the steering has
   * as long as a small error allows. At a halt it is turned before the car moves off.
   */
  private void limitSteering(int knot, Move[] moves, Terrain terrain) {
    Steering steering = handling.steering().orElseThrow();
    double room = rooms[knot];
    double error = Math.max(terrain.tolerance() / 20, Math.min(terrain.tolerance() / 2, room / 3));
    double window = Math.sqrt(12 * error * handling.arcRadius());
    double after = steering.angle(curvature(knot, 1, window, moves));
    double before = knot == 0 ? 0 : steering.angle(curvature(knot, -1, window, moves));
    double seconds = Math.abs(after - before) / (BENDING * steering.rate());
    if (halts[knot]) {
      pauses[knot] = seconds;
    } else {
      tops[knot] = Math.min(tops[knot], window / seconds);
    }
  }

  /** The mean over a length after a knot or before it, as far as the next halt. */
  private double curvature(int knot, int side, double window, Move[] moves) {
    double turn = 0;
    double length = 0;
    for (int i = knot; length < window && (i == knot || !halts[i]); i += side) {
      int step = side > 0 ? i : i - 1;
      double part = Math.min(window - length, length(step));
      turn += part * moves[step].turn() * Math.signum(moves[step].forward());
      length += part;
    }
    return turn / length;
  }

  /** The speed from which braking along the present arc stays clear, as the braking check asks. */
  private double stoppable(Pose pose, Move move, double top, Terrain terrain) {
    Clearance clearance = terrain.clearance();
    double brake = BRAKING * handling.acceleration();
    double needed = top * (top / (2 * brake) + reaction);
    double sweep = clearance.sweep(move);
    double free = 0;
    while (free < needed && sweep > 1e-3) {
      double room = clearance.of(move.times(free).from(pose)) - STRAY * sweep * free;
      if (room < 0) {
        free = Math.max(free - clearance.grain() / sweep, handling.length() / 20);
        return stoppingWithin(free);
      }
      free += Math.max(room / (1 + STRAY), clearance.grain()) / sweep;
    }
    return top;
  }

  /** The speed from which the robot stops within a length of σ, though it reacts late. */
  double stoppingWithin(double length) {
    double brake = BRAKING * handling.acceleration();
    double lost = brake * reaction;
    return Math.sqrt(lost * lost + 2 * brake * length) - lost;
  }

  private void passBackward() {
    for (int i = path.last() - 1; i >= 0; i--) {
      double next = speeds[i + 1];
      brakes[i] = leftByBend(BRAKING * handling.acceleration(), i, next);
      double braked = Math.min(tops[i], Math.sqrt(next * next + 2 * brakes[i] * length(i)));
      speeds[i] = halts[i] && i > 0 ? 0 : Math.min(braked, tops[Math.max(0, i - 1)]);
    }
  }

  public Path path() {
    return path;
  }

  /** About how long the whole path takes from rest, in seconds. */
  public double seconds() {
    Progress progress = new Progress();
    progress.begin(this, 0);
    return progress.advance(Double.POSITIVE_INFINITY);
  }

  double top(int step) {
    return tops[step];
  }

  double speed(int knot) {
    return speeds[knot];
  }

  double brake(int step) {
    return brakes[step];
  }

  /** It fades toward the top speed, as the law's own model of the motors does. */
  double acceleration(int step, double speed) {
    double share = speed / handling.speed();
    double most = SPEEDING_UP * handling.acceleration();
    return Math.max(most / 10, leftByBend(most * (1 - share * share * share), step, speed));
  }

  /** The σ̈ that a bend leaves of a wheel's acceleration. */
  private double leftByBend(double most, int step, double speed) {
    double left = most - bends[step] * speed * speed;
    return left >= most * inners[step] ? most : left / Math.max(inners[step], MoveCosts.NOTHING);
  }

  /** The seconds to wait at a knot. */
  double pause(int knot) {
    return pauses[knot];
  }

  /**
   * The body's least distance from obstacles between two knots, beyond the gap that braking keeps.
   */
  double leastRoom(int first, int last) {
    return least(rooms, first, last);
  }

  double leastTube(int first, int last) {
    return least(tubes, first, last);
  }

  private static double least(double[] values, int first, int last) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = first; i <= Math.min(last, values.length - 1); i++) {
      least = Math.min(least, values[i]);
    }
    return least;
  }

  /** The speed that the user allows on the way on from a knot. */
  double cruise(int knot) {
    return cruises[Math.min(knot + 1, path.last())];
  }

  boolean halts(int knot) {
    return halts[knot];
  }
}
