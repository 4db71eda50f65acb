package sidestep.app.internal.loop;

import sidestep.controller.internal.law.model.Model;

/**
 * The layout of a recorded row. It holds all that came into a tick from outside and all that went
 * out, which is what makes a replay exact. The readings come last.
 */
public record Row(int states, int inputs) {
  public static final int TIME = 0;
  public static final int FIRST_STATE = 1;

  /** What stands between the inputs and the readings. The flight log keeps this order. */
  public enum Column {
    /** J over the law's horizon. */
    COST,
    /** From the waypoint or goal that the robot is bound for, and then that itself. */
    DISTANCE,
    ANGLE,
    TARGET_X,
    TARGET_Y,
    TARGET_Z,
    /** NaN if it is free. */
    TARGET_HEADING,
    /** The number of the last order taken, or 0. */
    ORDER,
    /** The code of the last goal's outcome, or 0 while under way. */
    GOAL_OUTCOME,
    /** An outside pose that came in at this tick; its age is NaN if none did. */
    POSE_AGE,
    POSE_X,
    POSE_Y,
    POSE_HEADING,
    POSE_POSITION_ERROR,
    POSE_HEADING_ERROR,
    /** The rest of its {@link PoseFix}. Formats 1 and 2 lack these. */
    POSE_KIND,
    POSE_AXIS,
    POSE_AXIS_ERROR,
    POSE_HEADING_PER_X,
    POSE_HEADING_PER_Y,
    /** The number of the row. */
    FRAME,
    /** Nanoseconds since the first tick. */
    DUE_NS,
    WOKE_NS,
    SENSED_NS,
    READ_NS,
    SENT_NS,
    /** The law's time. */
    COMPUTE_NS,
    /** How often the law was told that it had time left, if it was then cut short; or else -1. */
    CUT_AFTER,
    MISSED_TICKS,
    /** 1 if the guard sent a stop. */
    GUARD_STOPPED,
    /** The code of the run's outcome in the last row, and 0 before. */
    RUN_OUTCOME,
    /** 1 if the robot took up a new path that it had asked for. Logs of format 1 lack it. */
    REROUTED,
    /** The number of the lidar's last scan that the loop has taken, or 0. Not in format 1. */
    SCAN,
    /** The number of the {@link Mode}. Format 1 lacks it, and all that follow. */
    MODE,
    /** What a person asked of the tick: see {@link Controls}. */
    CONTROLS,
    HAND_FORWARD,
    HAND_SIDEWAYS,
    HAND_VERTICAL,
    HAND_TURN,
    PLACED_X,
    PLACED_Y,
    PLACED_HEADING,
    /** How far the position may be out; infinite while it is unknown. Not in formats 1 and 2. */
    DOUBT,
    /** The number of the last change of the zones, or 0. Not in formats 1 and 2. */
    ZONES
  }

  private static final int COLUMNS = Column.values().length;

  public static Row of(Model model) {
    return new Row(model.states().size(), model.inputs().size());
  }

  public int firstInput() {
    return FIRST_STATE + states;
  }

  @SuppressWarnings("EnumOrdinal") // The order is the row's layout.
  public int at(Column column) {
    return firstInput() + inputs + column.ordinal();
  }

  public int cost() {
    return at(Column.COST);
  }

  public int distance() {
    return at(Column.DISTANCE);
  }

  public int angle() {
    return at(Column.ANGLE);
  }

  /** Without the readings. */
  public int width() {
    return cost() + COLUMNS;
  }
}
