package sidestep.controller.internal.law.plan;

import java.util.Arrays;
import sidestep.controller.internal.law.costate.Problem;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.model.InputRamp;

/**
 * Runs a law that plans for an {@link InputRamp} model on the plain robot. The ramp's states are
 * the commands: it starts from those in force, and gives those one period on.
 */
public final class RampedLaw extends LawFilter {
  private final double period;
  private final double lead;
  private final double[] inForce;
  private final Trajectory ahead;
  private final double[] extended;
  private final double[] command;
  private final Schedule schedule;

  /**
   * Wraps a law.
   *
   * @param inForce a live view of the command that the motors last got
   * @param lead the seconds by which the robot is taken to be ahead of the model. A command that
   *     steps at once to where a ramp would end gains half a period on it.
   */
  public RampedLaw(Law law, Problem ramped, double period, double[] inForce, double lead) {
    super(law);
    this.lead = lead;
    this.period = period;
    this.inForce = inForce;
    ahead = new Trajectory(ramped, 1);
    extended = new double[ramped.model().states().size()];
    command = new double[inForce.length];
    schedule = new Schedule(1, inForce.length);
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    System.arraycopy(state, 0, extended, 0, state.length);
    System.arraycopy(inForce, 0, extended, state.length, inForce.length);
    if (lead > 0) {
      ahead.time[0] = seconds;
      ahead.time[1] = seconds - lead;
      ahead.startAt(extended);
      Arrays.fill(ahead.input[0], 0);
      ahead.advance(0);
      System.arraycopy(ahead.state[1], 0, extended, 0, state.length);
    }
    Schedule rates = law.update(extended, seconds);
    for (int i = 0; i < rates.segments(); i++) {
      ahead.time[0] = seconds + rates.offset(i);
      ahead.time[1] = seconds + (i + 1 < rates.segments() ? rates.offset(i + 1) : period);
      ahead.startAt(i == 0 ? extended : ahead.state[1]);
      ahead.fillInputs(rates.input(i));
      ahead.advance(0);
    }
    System.arraycopy(ahead.state[1], state.length, command, 0, command.length);
    schedule.clear();
    schedule.add(0, command);
    return schedule;
  }
}
