package sidestep.controller.internal.navigation.navigator;

import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.path.Path;
import sidestep.controller.internal.navigation.path.Progress;
import sidestep.controller.internal.navigation.path.SpeedProfile;
import sidestep.controller.internal.navigation.planner.Motion;
import sidestep.controller.internal.navigation.vehicle.Handling;

/**
 * Moves a reference along a path, and writes what lies ahead of it for the law to track. The
 * reference keeps to its speed profile while the robot keeps up, and never leads it by more than a
 * leash, so a robot that is held up cuts no corner to catch up. Allocates nothing.
 */
final class Governor {
  /** A reference that is held back slows at this many times the vehicle's acceleration. */
  private static final double SLOWING = 2;

  /** A boat heads into a current as if it had at least this share of its speed. */
  private static final double STEERAGE = 0.2;

  /** The share of its rate of turn at which a boat turns into a current. */
  private static final double CRABBING = 0.4;

  /** Within this share of its tolerance to the side of a stop, a robot needs no manoeuvre. */
  private static final double ON_THE_LINE = 0.35;

  /** Under this share of its profile's speed, a robot that lags is hindered. */
  private static final double HINDERED = 0.7;

  private final Handling handling;
  private final Timing timing;
  private final double[] parameters;
  private final double leash;
  private final double onLine;
  private final double resting;
  private final Progress progress = new Progress();
  private final Progress other = new Progress();
  private double lastSeconds;
  private double gainedSigma;
  private double gainedSeconds;
  private double freeSeconds;
  private double barredSigma;
  private double barredSeconds;
  private double offPath;
  private double across;
  private double crossCurrent;

  /** The angle from the path's heading to the reference's, which is turned into the current. */
  private double crab;

  Governor(
      Handling handling, Timing timing, double tolerance, boolean afloat, double[] parameters) {
    this.handling = handling;
    this.timing = timing;
    this.parameters = parameters;
    double longest = handling.length() / 4;
    leash = afloat ? longest : Math.min(Math.max(tolerance, handling.length() / 40), longest);
    resting = ArrivalCheck.SHARE_PER_SECOND * tolerance;
    onLine = afloat ? 0 : ON_THE_LINE * tolerance;
  }

  /** The reference sets out with as much of the robot's motion as goes along the path. */
  void begin(SpeedProfile profile, double[] robot) {
    double turning = Math.signum(profile.path().slope(Path.HEADING, 0)) * robot[Motion.TURN_RATE];
    progress.begin(
        profile, Math.abs(robot[Motion.SPEED]) + handling.lever() * Math.max(0, turning));
    lastSeconds = Double.NaN;
    gainedSigma = Double.NEGATIVE_INFINITY;
    barredSigma = 0;
    crab = 0;
  }

  Progress progress() {
    return progress;
  }

  /** The robot's distance from the reference, beyond what a tick covers. */
  double offPath() {
    return offPath;
  }

  /** For how long the reference has got nowhere. */
  double heldSeconds() {
    return lastSeconds - gainedSeconds;
  }

  /**
   * Whether a robot at the end of its path is still to be brought in by tracking: for a while, if
   * it only has to roll on or to turn.
   */
  boolean isSettling() {
    return across < onLine && heldSeconds() < timing.horizon();
  }

  /** For how long the reference has waited where its {@link Progress} was told to stop. */
  double barredSeconds() {
    return barredSeconds;
  }

  /** For how long the robot has kept the reference well under its speed. */
  double hinderedSeconds() {
    return lastSeconds - freeSeconds;
  }

  /**
   * Whether a hull at the path's last heading would drift sideways too fast to count as at rest.
   */
  boolean drifts() {
    return handling.drifts() && Math.abs(crossCurrent) > resting;
  }

  /** Takes a tick, with the outputs of {@link Motion}. */
  void update(double[] robot, double seconds) {
    double elapsed = Double.isNaN(lastSeconds) ? 0 : seconds - lastSeconds;
    lastSeconds = seconds;
    other.copy(progress);
    progress.advance(elapsed);
    double moved = progress.sigma() - other.sigma();
    // A command is held for a period, which puts the robot half a period ahead of its model.
    double lead = lead(robot) + progress.speed() * timing.period() / 2;
    if (lead > leash && moved > 0) {
      double share = Math.max(0, 1 - (lead - leash) / moved);
      double slowest = other.speed() - SLOWING * handling.acceleration() * elapsed;
      progress.copy(other);
      progress.advance(share * elapsed);
      progress.slowTo(Math.max(share * moved / elapsed, slowest));
    } else if (lead < -leash) {
      progress.skip(-lead - leash);
    }
    boolean hindered =
        lead > leash && elapsed > 0 && progress.speed() < HINDERED * progress.limit();
    freeSeconds = hindered ? freeSeconds : seconds;
    timeWaits(moved, elapsed, seconds);
    double squared = 0;
    for (int axis = 0; axis < Path.HEADING; axis++) {
      squared += (progress.get(axis) - robot[axis]) * (progress.get(axis) - robot[axis]);
    }
    offPath = Math.sqrt(squared) - Math.max(moved, progress.speed() * timing.period());
    double heading = progress.get(Path.HEADING);
    across =
        Math.abs(
            (robot[1] - progress.get(1)) * Elementary.cos(heading)
                - (robot[0] - progress.get(0)) * Elementary.sin(heading));
    crossCurrent =
        robot[Motion.CURRENT] * Elementary.sin(heading)
            - robot[Motion.CURRENT + 1] * Elementary.cos(heading);
    crab = crab(progress, robot, crab, elapsed);
    writeAhead(robot, seconds);
  }

  private void timeWaits(double moved, double elapsed, double seconds) {
    double near = handling.length() / 4;
    boolean barred = progress.beforeBarrier() < near;
    // A robot that creeps after a slow thing is getting somewhere.
    if (!barred || progress.sigma() > barredSigma + near) {
      barredSigma = progress.sigma();
      barredSeconds = 0;
    } else {
      barredSeconds += elapsed;
    }
    // A crawl covers less than a leash in a horizon, and is not held up for that.
    double stride = Math.min(leash, parameters[Setpoint.CRUISE_SPEED.index()] * timing.horizon());
    if (progress.sigma() > gainedSigma + stride || (progress.isPaused() && moved == 0) || barred) {
      gainedSigma = progress.sigma();
      gainedSeconds = seconds;
    }
  }

  /** The σ by which the reference is ahead: the robot's error, projected on the path. */
  private double lead(double[] robot) {
    double lever = handling.lever();
    double turn = lever * progress.slope(Path.HEADING);
    double along =
        turn * lever * Elementary.wrap(progress.get(Path.HEADING) + crab - robot[Path.HEADING]);
    double squared = turn * turn;
    for (int axis = 0; axis < Path.HEADING; axis++) {
      along += progress.slope(axis) * (progress.get(axis) - robot[axis]);
      squared += progress.slope(axis) * progress.slope(axis);
    }
    return squared > 0 ? along / squared : 0;
  }

  /**
   * Moves a crab angle on for a time, toward the one at which the way through the water is bow
   * first. No hull holds its place across a current while it turns, so a turn has none.
   */
  private double crab(Progress at, double[] robot, double from, double seconds) {
    if (robot[Motion.CURRENT] == 0 && robot[Motion.CURRENT + 1] == 0) {
      return 0;
    }
    double heading = at.get(Path.HEADING);
    double cos = Elementary.cos(heading);
    double sin = Elementary.sin(heading);
    double forward = at.slope(0) * cos + at.slope(1) * sin;
    double gear = forward < -1e-3 ? -1 : 1;
    double along =
        forward * at.speed() - robot[Motion.CURRENT] * cos - robot[Motion.CURRENT + 1] * sin;
    double across = robot[Motion.CURRENT] * sin - robot[Motion.CURRENT + 1] * cos;
    double wanted =
        Elementary.atan2(gear * across, Math.max(gear * along, STEERAGE * handling.speed()));
    double straightness = 1 - handling.lever() * Math.abs(at.slope(Path.HEADING));
    double most = CRABBING * handling.speed() / handling.lever() * seconds;
    return from + Math.max(-most, Math.min(most, straightness * wanted - from));
  }

  private void writeAhead(double[] robot, double seconds) {
    parameters[Setpoint.REFERENCE_SECONDS.index()] = seconds;
    parameters[Setpoint.FLOW.index()] =
        Math.sqrt(
            robot[Motion.CURRENT] * robot[Motion.CURRENT]
                + robot[Motion.CURRENT + 1] * robot[Motion.CURRENT + 1]);
    other.copy(progress);
    double off = robot[Path.HEADING] - other.get(Path.HEADING) - crab;
    double turns = off - Elementary.wrap(off);
    double ahead = crab;
    for (int row = 0; row <= timing.steps(); row++) {
      for (int channel = 0; channel < Path.CHANNELS; channel++) {
        parameters[Reference.at(row, channel)] = other.get(channel);
        parameters[Reference.at(row, channel) + 1] = other.slope(channel) * other.speed();
      }
      other.advance(timing.step());
      double later = crab(other, robot, ahead, timing.step());
      parameters[Reference.at(row, Path.HEADING)] += turns + ahead;
      parameters[Reference.at(row, Path.HEADING) + 1] += (later - ahead) / timing.step();
      ahead = later;
    }
  }
}
