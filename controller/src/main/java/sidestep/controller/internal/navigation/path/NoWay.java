package sidestep.controller.internal.navigation.path;

/** There is no path to a waypoint. The message says why, and what to do about it. */
public final class NoWay extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int place;

  public NoWay(int place, String why) {
    super(why, null, false, false);
    this.place = place;
  }

  /** The number of the waypoint in its route, from 0. The goal comes last. */
  public int place() {
    return place;
  }
}
