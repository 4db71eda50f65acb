package sidestep.controller.internal.navigation.navigator;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How a run ended. */
public enum Outcome {
  ARRIVED(0, 1),
  TIMEOUT(1, 2),
  STALLED(1, 3),
  COLLIDED(1, 4),
  INTERRUPTED(1, 5),
  FAULT(3, 6),
  VIOLATED(1, 7);

  private final int exitStatus;
  private final int code;

  Outcome(int exitStatus, int code) {
    this.exitStatus = exitStatus;
    this.code = code;
  }

  /** An outcome's number in a flight log, where 0 is none. */
  public static int code(@Nullable Outcome outcome) {
    return outcome == null ? 0 : outcome.code;
  }

  public static Optional<Outcome> ofCode(double code) {
    return Stream.of(values()).filter(each -> each.code == code).findFirst();
  }

  public int exitStatus() {
    return exitStatus;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
