package sidestep.controller.internal.navigation.design;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.LawFilter;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.perception.reckoning.ModelErrors;

/** Shows {@link ModelErrors} what each period's inputs did, before the law plans the next. */
public final class LearningLaw extends LawFilter {
  private final ModelErrors errors;
  private final double[] inForce;
  private final double period;
  private @Nullable Schedule sent;
  private double sentSeconds;

  /** {@code inForce} is a live view of the command that the motors last got. */
  public LearningLaw(Law law, ModelErrors errors, double[] inForce, double period) {
    super(law);
    this.errors = errors;
    this.inForce = inForce;
    this.period = period;
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    // After a missed tick, the prediction's step would be too long to trust.
    if (sent != null && seconds - sentSeconds < 1.5 * period) {
      int last = sent.segments() - 1;
      // A later stage may have sent something else for the whole period.
      boolean obeyed = last > 0 && Arrays.equals(sent.input(last), inForce);
      for (int i = 0; obeyed && i < last; i++) {
        errors.advance(sent.input(i), sent.offset(i + 1) - sent.offset(i));
      }
      errors.advance(inForce, seconds - sentSeconds - (obeyed ? sent.offset(last) : 0));
      errors.observe(state);
    }
    errors.startAt(state);
    sent = law.update(state, seconds);
    sentSeconds = seconds;
    return sent;
  }
}
