package sidestep.bridge.internal.drive.roomba;

import java.util.Arrays;

/**
 * Recovers one wheel's signed travel from an encoder that has no direction, by multiple-hypothesis
 * tracking. The units are counts and frames.
 *
 * <p>Each reading's counts were either forward or backward. Every hypothesis branches both ways and
 * is scored by how well a {@link WheelResponseFilter} foresaw that travel; the few best are kept.
 * Just when a wheel turned back is often clear only some frames later, and the travel is then
 * corrected. A cost is a negative log-likelihood.
 */
final class DirectionTracker {
  private static final int HYPOTHESES = 10;
  private static final double HOPELESS_COST = 30;

  /** Innovations follow Student's t, so that one late frame does not decide anything. */
  private static final double DEGREES_OF_FREEDOM = 8;

  /** The cost of turning back, to a direction in which the wheel was not driven meanwhile. */
  private static final double UNBIDDEN_COST = 7;

  /** A wheel turns back through low speeds. A greater jump in speed costs its excess, squared. */
  private static final double FREE_JUMP = 2;

  // The robot may change the sign of its counting within a frame, and counts up and down then
  // cancel in pairs.
  private static final int PAIRS_A_FRAME = 3;
  private static final int MOST_PAIRS = 4 * PAIRS_A_FRAME;
  private static final double PAIR_COST = 2;

  private static final int BRANCHES = 2 * (MOST_PAIRS + 1);

  private final WheelResponseFilter filter = new WheelResponseFilter();
  private final double[] branchCosts = new double[BRANCHES * HYPOTHESES];
  private Hypothesis[] live = new Hypothesis[HYPOTHESES];
  private Hypothesis[] next = new Hypothesis[HYPOTHESES];
  private int liveCount = 1;
  private int drivenDirection;
  private boolean countingDown;
  private boolean signChanged;
  private int framesUnread;
  private int lastChange;

  DirectionTracker() {
    Arrays.setAll(live, i -> new Hypothesis());
    Arrays.setAll(next, i -> new Hypothesis());
  }

  /** Takes each request as it is sent. Its sign sets the way of counting, even if nothing moves. */
  void requested(int request) {
    signChanged |= (request < 0) != countingDown;
    countingDown = request < 0;
  }

  /** Lets a frame pass at a set speed. */
  void advance(double setSpeed) {
    int direction = (int) Math.signum(setSpeed);
    drivenDirection = direction == 0 ? drivenDirection : direction;
    framesUnread++;
    filter.advance(setSpeed);
    for (int i = 0; i < liveCount; i++) {
      filter.predict(live[i].state);
      live[i].mayTurnBack |= drivenDirection != live[i].direction;
    }
  }

  /** Takes the change in the robot's count over the frames since the last reading. */
  void read(int change) {
    int counts = Math.abs(change);
    boolean mayCancel = signChanged || change * lastChange < 0;
    filter.measure((double) counts / framesUnread);
    lastChange = change;
    for (int branch = 0; branch < BRANCHES * liveCount; branch++) {
      Hypothesis parent = live[branch / BRANCHES];
      int pairs = pairs(branch);
      boolean possible =
          pairs == 0
              || (mayCancel
                  && direction(branch) == parent.direction
                  && pairs <= PAIRS_A_FRAME * framesUnread);
      branchCosts[branch] =
          possible
              ? parent.cost + PAIR_COST * pairs / framesUnread + cost(parent, move(branch, counts))
              : Double.POSITIVE_INFINITY;
    }
    Hypothesis likeliest = live[cheapestBranch() / BRANCHES];
    int move = move(cheapestBranch(), counts);
    double squaredInnovation = filter.squaredInnovation(likeliest.state, likeliest.travel + move);
    // A wheel at rest fits any noise, and says nothing of it.
    if (move != 0 || squaredInnovation > 1) {
      filter.adapt(squaredInnovation);
    }
    keepCheapest(counts);
    framesUnread = 0;
    signChanged = false;
  }

  // A branch's number is made of its parent's, the pairs that cancelled, and its direction.
  private static int direction(int branch) {
    return branch % 2 == 0 ? 1 : -1;
  }

  private static int pairs(int branch) {
    return branch % BRANCHES / 2;
  }

  private static int move(int branch, int counts) {
    return direction(branch) * (counts + 2 * pairs(branch));
  }

  private double cost(Hypothesis parent, int move) {
    double squaredInnovation = filter.squaredInnovation(parent.state, parent.travel + move);
    double cost = (DEGREES_OF_FREEDOM + 1) / 2 * Math.log1p(squaredInnovation / DEGREES_OF_FREEDOM);
    if (move * parent.lastMove < 0) {
      double jump = (double) Math.abs(move - parent.lastMove) / framesUnread;
      double excess = Math.max(0, jump - FREE_JUMP);
      cost += excess * excess;
    }
    int direction = Integer.signum(move);
    boolean bidden = parent.mayTurnBack && (parent.direction != 0 || direction == drivenDirection);
    return move == 0 || direction == parent.direction || bidden ? cost : cost + UNBIDDEN_COST;
  }

  private int cheapestBranch() {
    int cheapest = 0;
    for (int branch = 1; branch < BRANCHES * liveCount; branch++) {
      cheapest = branchCosts[branch] < branchCosts[cheapest] ? branch : cheapest;
    }
    return cheapest;
  }

  /** Replaces the hypotheses by their cheapest branches, one for each travel and direction. */
  private void keepCheapest(int counts) {
    double least = branchCosts[cheapestBranch()];
    int kept = 0;
    while (kept < HYPOTHESES) {
      int branch = cheapestBranch();
      double cost = branchCosts[branch] - least;
      if (cost > HOPELESS_COST) {
        break;
      }
      branchCosts[branch] = Double.POSITIVE_INFINITY;
      Hypothesis child = next[kept];
      child.follow(live[branch / BRANCHES], move(branch, counts), cost);
      if (isNew(child, kept)) {
        filter.correct(child.state, child.travel);
        kept++;
      }
    }
    Hypothesis[] spare = live;
    live = next;
    next = spare;
    liveCount = kept;
  }

  private boolean isNew(Hypothesis child, int kept) {
    for (int i = 0; i < kept; i++) {
      if (next[i].travel == child.travel && next[i].direction == child.direction) {
        return false;
      }
    }
    return true;
  }

  long travel() {
    return live[0].travel;
  }

  double speed() {
    return filter.speed(live[0].state);
  }

  /** The travel at which the wheel would come to rest if its set speed were now zero. */
  double restingTravel() {
    return filter.restingTravel(live[0].state);
  }

  /** One account of which way each count went. */
  private static final class Hypothesis {
    final double[] state = WheelResponseFilter.initialState();
    long travel;
    double cost;
    int lastMove;

    /** Of the last count; 0 before the first. */
    int direction;

    /** Whether the wheel has been driven the other way since its last count. */
    boolean mayTurnBack;

    void follow(Hypothesis parent, int move, double newCost) {
      System.arraycopy(parent.state, 0, state, 0, state.length);
      travel = parent.travel + move;
      cost = newCost;
      lastMove = move;
      direction = move == 0 ? parent.direction : Integer.signum(move);
      mayTurnBack = move == 0 && parent.mayTurnBack;
    }
  }
}
