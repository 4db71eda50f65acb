package sidestep.controller.internal.navigation.constraint;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.kernel.Kernel;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.LawFilter;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.perception.costmap.LiveMap;
import sidestep.controller.internal.perception.world.LiveMovers;

/**
 * Lets a law's inputs through only if the robot could brake clear of every known obstacle after a
 * period of them. Otherwise it gives the nearest to them that can. Braking now was found clear a
 * tick ago, so by induction there is always such an input.
 */
public final class Braking extends LawFilter {
  /** How finely the way from braking to what the law wants is searched. */
  private static final int BISECTIONS = 6;

  /** With less than this share of what the law wants, a robot is as good as held. */
  private static final double HELD = 0.1;

  /** The share of the reach by which two paths that are the same may differ. */
  private static final double ROUNDING = 1e-7;

  /** The shortest lag, the longest and the one between them. */
  private static final int LAGS = 3;

  /**
   * The compiled parts, which threads share.
   *
   * @param step for a {@link SweptStep}
   * @param brake the inputs that stop the robot
   * @param turning the part of some inputs that turns or steers the robot without moving it on
   * @param kept the gap to keep
   * @param reach as in {@link Surroundings}
   * @param tracks present if they are the obstacles. The robot then answers only for how far it
   *     drives toward one that is too near.
   */
  public record Code(
      Supplier<Formula> step,
      Supplier<Formula> brake,
      Optional<Supplier<Formula>> turning,
      boolean restsWithoutInput,
      Timing timing,
      double kept,
      double reach,
      Optional<LiveMovers> tracks) {

    /** The task must have an obstacle or a map. */
    public static Code compile(Task task, double kept, Supplier<Formula> brake, Timing timing) {
      return compile(task, Surroundings.of(task, kept), brake, timing);
    }

    /** For what the task's lidar sees move. No braking keeps a walker off the robot. */
    public static Code ofTracks(Task task, double kept, Supplier<Formula> brake, Timing timing) {
      Code code = compile(task, Surroundings.ofTracks(task, kept), brake, timing);
      return new Code(
          code.step,
          brake,
          code.turning,
          code.restsWithoutInput,
          timing,
          kept,
          code.reach,
          task.live().map(LiveMap::movers));
    }

    static Code compile(
        Task task, Surroundings surroundings, Supplier<Formula> brake, Timing timing) {
      Model model = task.robot().model();
      return new Code(
          SweptStep.compile(model, surroundings),
          brake,
          Optional.of(task.robot().vehicle().turningInputs())
              .filter(inputs -> !inputs.isEmpty())
              .map(inputs -> Formula.compile(List.of(), model.inputs(), inputs)),
          model.restsWithoutInput(),
          timing,
          surroundings.kept(),
          surroundings.reach(),
          Optional.empty());
    }
  }

  /** Hears of a gap that is not a number. It must stop the robot, and must not allocate. */
  public interface Alarm {
    void raise(double seconds, double[] state);
  }

  private final Plant plant;
  private final Alarm alarm;
  private final Formula brake;
  private final @Nullable Formula turning;
  private final double rounding;
  private final double period;
  private final StoppingPath[] paths = new StoppingPath[LAGS];
  private final double[] enough = new double[LAGS];
  private final double[] braked;
  private final double[] blend;
  private final Schedule fallback;
  private final BooleanSupplier applies;
  private int lagsInUse;
  private double lastSeconds;
  private double sinceCommand;

  /** The parameters are the run's, by which it finds what a lidar has seen. */
  public Braking(Law law, Code code, Plant plant, double[] parameters, Alarm alarm) {
    this(law, code, plant, parameters, alarm, () -> true);
  }

  /** One that lets everything through, and costs nothing, unless it {@code applies}. */
  public Braking(
      Law law, Code code, Plant plant, double[] parameters, Alarm alarm, BooleanSupplier applies) {
    super(law);
    this.applies = applies;
    this.plant = plant;
    this.alarm = alarm;
    brake = code.brake().get();
    turning = code.turning().map(Supplier::get).orElse(null);
    rounding = ROUNDING * code.reach();
    period = code.timing().period();

    for (int i = 0; i < LAGS; i++) {
      paths[i] = new StoppingPath(code, plant, parameters);
    }
    braked = new double[plant.inForce().length];
    blend = new double[braked.length];
    fallback = new Schedule(1, braked.length);
    sinceCommand = period;
  }

  @Override
  public Schedule update(double[] state, double seconds) {
    double shortest = plant.shortestLagSeconds();
    double spread = plant.longestLagSeconds() - shortest;
    lagsInUse = spread > 0 ? LAGS : 1;
    for (int i = 0; i < LAGS; i++) {
      paths[i].follow(shortest + spread * (LAGS - 1 - i) / (LAGS - 1), seconds - lastSeconds);
    }
    lastSeconds = seconds;

    Schedule wanted = law.update(state, seconds);
    Schedule safe = applies.getAsBoolean() ? nearestSafe(wanted, seconds) : wanted;
    sinceCommand = period - safe.offset(safe.segments() - 1);
    return safe;
  }

  private Schedule nearestSafe(Schedule wanted, double seconds) {
    Arrays.fill(enough, 0);
    if (isSafe(wanted, seconds)) {
      return wanted;
    }
    System.arraycopy(plant.inForce(), 0, braked, 0, braked.length);
    plant.slew(braked, brake.at(seconds, plant.estimate().state(), plant.inForce()), sinceCommand);
    // A robot that is too near already, or that something moves toward, may do what is no worse
    // than braking.
    // Each lag is judged apart, or a wrong one that is bound to touch would excuse the true one.
    for (int i = 0; i < lagsInUse; i++) {
      enough[i] = Math.min(0, score(i, blended(wanted, 0), seconds));
    }
    if (isSafe(wanted, seconds)) {
      return wanted;
    }

    double safe = 0;
    for (int i = 1; i <= BISECTIONS; i++) {
      double share = safe + 1.0 / (1 << i);
      safe = isSafe(blended(wanted, share), seconds) ? share : safe;
    }
    return safe < HELD && mayTurn(wanted, seconds) ? fallback : blended(wanted, safe);
  }

  /** A robot that is held against an obstacle may still turn away from it, if that is no worse. */
  private boolean mayTurn(Schedule wanted, double seconds) {
    if (turning == null) {
      return false;
    }
    System.arraycopy(plant.inForce(), 0, blend, 0, blend.length);
    plant.slew(blend, turning.at(seconds, Kernel.UNUSED, wanted.input(0)), sinceCommand);
    fallback.clear();
    fallback.add(0, blend);
    for (int i = 0; i < lagsInUse; i++) {
      enough[i] -= rounding;
    }
    return isSafe(fallback, seconds);
  }

  /** A share of the way from braking to as much of the wanted input as the guard would pass. */
  private Schedule blended(Schedule wanted, double share) {
    System.arraycopy(plant.inForce(), 0, blend, 0, blend.length);
    plant.slew(blend, wanted.input(0), sinceCommand);
    for (int j = 0; j < blend.length; j++) {
      blend[j] = braked[j] + share * (blend[j] - braked[j]);
    }
    fallback.clear();
    fallback.add(0, blend);
    return fallback;
  }

  private boolean isSafe(Schedule first, double seconds) {
    for (int i = 0; i < lagsInUse; i++) {
      if (!(score(i, first, seconds) >= enough[i])) {
        return false;
      }
    }
    return true;
  }

  private double score(int lag, Schedule first, double seconds) {
    double score = paths[lag].score(first, seconds, sinceCommand);
    if (Double.isNaN(score)) {
      alarm.raise(paths[lag].endSeconds(), paths[lag].end());
    }
    return score;
  }
}
