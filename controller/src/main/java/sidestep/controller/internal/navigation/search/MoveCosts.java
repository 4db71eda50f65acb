package sidestep.controller.internal.navigation.search;

import sidestep.controller.internal.navigation.vehicle.Handling;

/** What a manoeuvre costs, in metres of driving ahead on an open floor. One thread. */
public final class MoveCosts {
  /** Moves that are shorter than this are rounding. */
  public static final double NOTHING = 1e-7;

  // What these cost, in turning radii.
  private static final double HALT = 1.5;
  private static final double CHANGE_OF_LOCK = 0.05;

  /** A metre in the wrong gear, or sideways, costs this many. */
  private static final double WRONG_GEAR = 2.5;

  /** What a metre at the very edge of an obstacle costs on top of its length. */
  private static final double CROWDING = 4;

  private final Terrain terrain;
  private final Handling handling;
  private final int gear;
  private final double least;

  /** {@code least} is the room that every pose must have. */
  public MoveCosts(Terrain terrain, boolean reverse, double least) {
    this.terrain = terrain;
    this.least = least;
    handling = terrain.handling();
    gear = reverse ? -1 : 1;
  }

  /** Of a move on an open floor; infinite if the vehicle cannot make it. */
  double of(Move move) {
    if (move.forward() < -NOTHING && handling.reverseSpeed() == 0) {
      return Double.POSITIVE_INFINITY;
    }
    return move.length() * (move.forward() * gear > 0 ? 1 : WRONG_GEAR)
        + 2 * handling.lever() * Math.abs(move.turn());
  }

  /** Of going from one move to the next, in either order. */
  double between(Move a, Move b) {
    if (isNothing(a) || isNothing(b)) {
      return 0;
    }
    boolean halts =
        Math.signum(a.forward()) != Math.signum(b.forward())
            || Math.signum(a.left()) != Math.signum(b.left())
            || (a.length() == 0 && a.turn() * b.turn() < 0);
    double lock = Math.abs(Math.signum(a.turn()) - Math.signum(b.turn()));
    return handling.arcRadius()
        * (halts ? HALT / (handling.isSteered() ? 1 : 3) : CHANGE_OF_LOCK * lock);
  }

  /** Of some moves on an open floor, between two others. */
  double of(Move before, Move[] moves, Move after) {
    double cost = 0;
    Move last = before;
    for (Move move : moves) {
      if (!isNothing(move)) {
        cost += of(move) + between(last, move);
        last = move;
      }
    }
    return cost + between(last, after);
  }

  /** What a length adds by being in so little room; infinite if it is too little. */
  double crowding(double room, double length) {
    double share = Math.max(0, 1 - room / (2 * terrain.wanted()));
    return room < least ? Double.POSITIVE_INFINITY : CROWDING * share * share * share * length;
  }

  /** What some moves add by their lack of room. It gives up once that is over a limit. */
  double crowding(Pose start, Move[] moves, double limit) {
    Clearance clearance = terrain.clearance();
    double cost = 0;
    Pose from = start;
    for (Move move : moves) {
      double sweep = clearance.sweep(move);
      for (double done = 0; done < sweep && cost < limit; ) {
        double room = clearance.of(move.times(done / sweep).from(from));
        double step =
            Math.max(clearance.grain() / 2, Math.min(room - least, handling.length() / 2));
        cost += crowding(room, Math.min(step, sweep - done));
        done += step;
      }
      from = move.from(from);
    }
    return cost;
  }

  static boolean isNothing(Move move) {
    return move.length() + Math.abs(move.turn()) < NOTHING;
  }
}
