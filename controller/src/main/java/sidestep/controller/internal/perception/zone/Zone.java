package sidestep.controller.internal.perception.zone;

import java.util.Locale;

/**
 * A rule for a region of the floor. It holds for every part of the robot's body.
 *
 * @param name empty if it has none
 * @param speed the most at which any part may move there; infinite unless it is {@link Kind#SLOW}
 */
public record Zone(String name, Kind kind, Region region, double speed) {
  /** What it asks. With several to keep in, the robot may be in any of them. */
  public enum Kind {
    KEEP_OUT,
    KEEP_IN,
    SLOW;

    public String word() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Such as: the keep-out zone "stairs". */
  public String called() {
    return name.isEmpty()
        ? "a " + kind.word() + " zone"
        : "the " + kind.word() + " zone \"" + name + "\"";
  }
}
