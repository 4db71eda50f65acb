package sidestep.controller.internal.navigation.navigator;

/**
 * What a {@link Navigator} is doing.
 *
 * <pre>
 * IDLE ── a goal ──▶ DRIVING ── arrived, stalled, timed out or cancelled ──▶ IDLE
 * DRIVING ── a recovery, or the pose jumps ──▶ PLANNING ── a route ──▶ DRIVING
 * DRIVING ── it runs into something ──▶ BACKING ── clear of it ──▶ PLANNING
 * any of those three ── several places fit its scans ──▶ LOOKING ── one does ──▶ PLANNING
 * any of those four ── paused, disarmed or driven by hand ──▶ PAUSED ── resumed ──▶ PLANNING
 * </pre>
 *
 * <p>Where a new path could be no different, PLANNING is passed over.
 */
enum State {
  IDLE,
  PLANNING,
  DRIVING,
  BACKING,
  LOOKING,
  PAUSED;

  boolean isUnderWay() {
    return this != IDLE && this != PAUSED;
  }
}
