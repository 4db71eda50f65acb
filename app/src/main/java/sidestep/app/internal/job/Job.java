package sidestep.app.internal.job;

import com.google.gson.JsonObject;
import java.util.Optional;
import sidestep.controller.internal.navigation.navigator.Outcome;

/**
 * A source of ordinary goals, above the navigator. Its methods are called on one thread, which is
 * not the control thread and may take its time.
 */
interface Job {
  /** How a job has ended. */
  record Ending(Outcome outcome, String reason) {
    static final Ending DONE = new Ending(Outcome.ARRIVED, "");

    static Ending stalled(String reason) {
      return new Ending(Outcome.STALLED, reason);
    }
  }

  /**
   * Called twice a second and whenever its goal ends, unless the robot is paused. It gives one
   * order at most. That may be overtaken, which ends the step there, so the next must find it still
   * to give.
   *
   * @return empty while it goes on
   */
  Optional<Ending> step(Situation now);

  /** Hears that its goal is being dropped, and that it is to go on later from somewhere else. */
  void suspend();

  /** Writes its {@code kind}, what it is {@code doing}, and its figures. */
  void report(JsonObject json);
}
