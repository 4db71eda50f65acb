package sidestep.app.internal.loop;

import sidestep.app.internal.loop.Row.Column;

/** Who is in charge of the motors. A row holds the number of its mode, so the order is fixed. */
@SuppressWarnings("EnumOrdinal")
public enum Mode {
  /** The law, whether or not it has a goal. */
  AUTOMATIC,
  /** The law holds the robot still, and keeps its goal. */
  PAUSED,
  /** A person. */
  MANUAL,
  /** Nobody: the motors are off. */
  DISARMED;

  private static final Mode[] ALL = values();

  /** A log of format 1 knows only the first. */
  public static Mode of(double[] row, Row layout) {
    int code = (int) row[layout.at(Column.MODE)];
    return code > 0 && code < ALL.length ? ALL[code] : AUTOMATIC;
  }

  int code() {
    return ordinal();
  }
}
