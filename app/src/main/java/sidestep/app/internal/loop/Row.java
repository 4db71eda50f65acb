package sidestep.app.internal.loop;

import sidestep.controller.internal.model.Model;

/**
 * The layout of a recorded row: the time, the states, the inputs, then what the law and referee
 * saw.
 */
public record Row(int states, int inputs) {
  public static final int TIME = 0;
  public static final int FIRST_STATE = 1;

  public static Row of(Model model) {
    return new Row(model.states().size(), model.inputs().size());
  }

  public int firstInput() {
    return FIRST_STATE + states;
  }

  /** The cost J over the law's horizon. */
  public int cost() {
    return firstInput() + inputs;
  }

  /** The distance from the goal. */
  public int distance() {
    return cost() + 1;
  }

  /** The angle from the goal's attitude. */
  public int angle() {
    return cost() + 2;
  }

  public int width() {
    return cost() + 3;
  }
}
