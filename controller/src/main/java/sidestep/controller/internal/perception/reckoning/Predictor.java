package sidestep.controller.internal.perception.reckoning;

/** Moves an estimate forward to when a new command will act. Control thread; allocates nothing. */
public interface Predictor {
  /** For a robot that obeys at once. */
  Predictor NONE =
      (state, age, command, seconds, predicted) ->
          System.arraycopy(state, 0, predicted, 0, state.length);

  /**
   * Called at each tick and at each change of command.
   *
   * @param age how many seconds ago the robot was in that state
   * @param command what has been in force since the last call
   */
  void acrossDelay(
      double[] state, double age, double[] command, double seconds, double[] predicted);

  /** How far ahead of the clock the prediction is. */
  default double lagSeconds() {
    return 0;
  }
}
