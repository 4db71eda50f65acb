package sidestep.controller.internal.estimate;

/** Turns what the sensors say into a state. Control thread only; allocates nothing. */
public interface Estimator {
  /** For a simulated robot, whose sensors tell the whole truth. */
  Estimator DIRECT = (readings, state) -> System.arraycopy(readings, 0, state, 0, state.length);

  void update(double[] readings, double[] state);
}
