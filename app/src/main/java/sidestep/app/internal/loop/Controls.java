package sidestep.app.internal.loop;

import java.util.Arrays;
import sidestep.app.internal.loop.Row.Column;
import sidestep.controller.internal.navigation.navigator.Order;
import sidestep.controller.internal.navigation.vehicle.HandControl;

/** What a person asks of one tick, beside any {@link Order}. It is a stretch of the tick's row. */
public final class Controls {
  // The bits of the first value.
  private static final int PAUSE = 1;
  private static final int RESUME = 2;
  private static final int DRIVE = 4;
  private static final int PLACE = 8;

  /** Where the twist begins, and then the x, y and heading of a pose that was set. */
  static final int TWIST = 1;

  static final int POSE = TWIST + HandControl.AXES.size();

  final double[] values = new double[POSE + 3];

  public void pause() {
    set(PAUSE);
  }

  public void resume() {
    set(RESUME);
  }

  /** Drives by hand for this tick, with a twist as {@link HandControl} lays it out. */
  public void drive(double[] twist) {
    set(DRIVE);
    System.arraycopy(twist, 0, values, TWIST, POSE - TWIST);
  }

  /** Says where the robot is. A heading of NaN is left as it was. */
  public void place(double x, double y, double heading) {
    set(PLACE);
    values[POSE] = x;
    values[POSE + 1] = y;
    values[POSE + 2] = heading;
  }

  /** Takes them from a logged row. One of format 1 has NaN there, which asks for nothing. */
  public void read(double[] row, Row layout) {
    System.arraycopy(row, layout.at(Column.CONTROLS), values, 0, values.length);
  }

  void clear() {
    Arrays.fill(values, 0);
  }

  boolean pauses() {
    return has(PAUSE);
  }

  boolean resumes() {
    return has(RESUME);
  }

  boolean drives() {
    return has(DRIVE);
  }

  boolean places() {
    return has(PLACE);
  }

  private void set(int bit) {
    values[0] = (int) values[0] | bit;
  }

  private boolean has(int bit) {
    return ((int) values[0] & bit) != 0;
  }
}
