package sidestep.app.internal.loop;

import java.util.Locale;

/** How a run ended. */
public enum Outcome {
  ARRIVED(0),
  TIMEOUT(1),
  STALLED(1),
  COLLIDED(1),
  INTERRUPTED(1),
  FAULT(3);

  private final int exitStatus;

  Outcome(int exitStatus) {
    this.exitStatus = exitStatus;
  }

  public int exitStatus() {
    return exitStatus;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
