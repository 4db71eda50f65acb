package sidestep.controller.internal.perception.world;

import java.util.Locale;

/**
 * Something that the robot has felt and its lidar cannot see.
 *
 * @param number rises from 1 with each contact of a run; 0 for one that is recalled from a file
 * @param place a guess at the thing, whose size is unknown
 */
public record Touch(int number, Kind kind, Circle place) {
  /** How it was felt. The flight log keeps this order. */
  public enum Kind {
    BUMP("it has bumped into something"),
    CLIFF("there is a drop in the floor"),
    SLIP("something holds it while its wheels turn");

    private final String words;

    Kind(String words) {
      this.words = words;
    }
  }

  /** Why a robot that it holds up has stalled. */
  public String explain() {
    return kind.words
        + " near "
        + where(place.x(), place.y())
        + ", and it finds no way round to its goal; check the goal"
        + (kind == Kind.CLIFF ? "" : ", or take the thing away and clear its bumps");
  }

  /** A place, for a message. */
  public static String where(double x, double y) {
    return String.format(
        Locale.ROOT,
        "x = %.2f, y = %.2f",
        Math.round(100 * x) / 100.0,
        Math.round(100 * y) / 100.0);
  }
}
