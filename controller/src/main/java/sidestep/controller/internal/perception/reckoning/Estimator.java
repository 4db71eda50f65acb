package sidestep.controller.internal.perception.reckoning;

import java.util.Optional;

/** Turns what the sensors say into a state. Control thread only; allocates nothing. */
public interface Estimator {
  /** For a simulated robot, whose sensors tell the whole truth. */
  Estimator DIRECT =
      (readings, command, seconds, state) -> System.arraycopy(readings, 0, state, 0, state.length);

  /** {@code command} is what has been in force since the last call. */
  void update(double[] readings, double[] command, double seconds, double[] state);

  /** How wrong the motion that it gives may be. */
  default ReckoningErrors errors() {
    return ReckoningErrors.NONE;
  }

  /** Present if it knows better than the vehicle what the commands so far will lead to. */
  default Optional<Predictor> predictor() {
    return Optional.empty();
  }

  /** This estimator, known to have some errors. */
  default Estimator having(ReckoningErrors errors) {
    Estimator plain = this;
    return new Estimator() {
      @Override
      public void update(double[] readings, double[] command, double seconds, double[] state) {
        plain.update(readings, command, seconds, state);
      }

      @Override
      public ReckoningErrors errors() {
        return errors;
      }

      @Override
      public Optional<Predictor> predictor() {
        return plain.predictor();
      }
    };
  }
}
