package sidestep.controller.internal.navigation.constraint;

import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.perception.world.LiveMovers;

/**
 * Where a robot would go if it were given one period's inputs and then braked, for one guess at how
 * far its motors lag. Control thread only; allocates nothing.
 */
final class StoppingPath {
  /** A step is halved while it blurs the path by more than this share of the reach. */
  static final double RESOLUTION = 0.01;

  private static final int MOST_HALVINGS = 7;

  /** A gliding robot is followed until a horizon changes its speed by less than this share. */
  private static final double STEADY = 0.02;

  private static final int MOST_HORIZONS = 32;

  /** It is as good as at rest at this share of the speed from which it began to brake. */
  private static final double RESTING = 0.1;

  private final Braking.Code code;
  private final Plant plant;
  private final SweptStep step;
  private final Formula brake;
  private final double period;
  private final double resolution;
  private final double[] at;
  private final double[] before;
  private final LiveMovers.@Nullable Slot tracks;
  private final double[] command;
  private final double[] acting;
  private final double[] mean;

  /** What motors with this path's lag are doing now, given all the commands so far. */
  private final double[] lagging;

  private double lag;
  private double startSeconds;
  private double seconds;
  private double gap;
  private double least;
  private double contact;
  private double contactSeconds;
  private double travelled;
  private double speed;

  /** How far the robot itself has driven toward tracks that were nearer than the gap to keep. */
  private double approach;

  /**
   * The time at which moving obstacles are taken to stop too. Once a robot rests, no braking keeps
   * them off it.
   */
  private double restSeconds;

  StoppingPath(Braking.Code code, Plant plant, double[] parameters) {
    this.code = code;
    this.plant = plant;
    int inputs = plant.inForce().length;
    at = new double[plant.estimate().state().length];
    before = new double[at.length];
    tracks = code.tracks().map(each -> each.of(parameters)).orElse(null);
    step = new SweptStep(code.step().get().reading(parameters), at.length, code.reach());
    brake = code.brake().get();
    period = code.timing().period();
    resolution = RESOLUTION * code.reach();
    command = new double[inputs];
    acting = new double[inputs];
    mean = new double[inputs];
    lagging = new double[inputs];
  }

  /** Takes the guess at the lag, and the time for which the command in force has been so. */
  void follow(double lagSeconds, double elapsed) {
    lag = lagSeconds;
    settle(lagging, plant.inForce(), elapsed);
  }

  /**
   * The least gap on the way, beyond the one to be kept. A path that touches scores lower than any
   * that does not, and the sooner it touches the lower. Among tracks, the score is minus the
   * robot's own approach. NaN if a gap is not a number.
   *
   * @param sinceCommand the seconds since the last command, which limit the first change
   */
  double score(Schedule first, double now, double sinceCommand) {
    begin(now);
    for (int i = 0; i < first.segments(); i++) {
      double since = i == 0 ? sinceCommand : first.offset(i) - first.offset(i - 1);
      plant.slew(command, first.input(i), since);
      hold((i + 1 < first.segments() ? first.offset(i + 1) : period) - first.offset(i));
    }
    hold(plant.reactionSeconds());

    double since = period - first.offset(first.segments() - 1);
    if (code.restsWithoutInput()) {
      rampDown(since);
    } else {
      coast(since);
    }
    if (tracks != null && !Double.isNaN(least)) {
      return -approach;
    }
    if (Double.isNaN(least) || Double.isNaN(contactSeconds)) {
      return least - code.kept();
    }
    return contact - code.kept() - code.reach() * period / (contactSeconds - startSeconds);
  }

  /** When the last path ended. */
  double endSeconds() {
    return seconds;
  }

  /** The state in which the last path ended, or its last that was a number. */
  double[] end() {
    return at;
  }

  private void begin(double now) {
    System.arraycopy(plant.estimate().state(), 0, at, 0, at.length);
    System.arraycopy(lagging, 0, acting, 0, acting.length);
    System.arraycopy(lagging, 0, command, 0, command.length);
    startSeconds = now - plant.estimate().ageSeconds();
    seconds = startSeconds;
    step.take(seconds, at, command, 0);
    gap = step.endGap();
    least = gap;
    // A robot that touches already may still move off.
    contact = Math.min(0, gap) - resolution / 100;
    contactSeconds = Double.NaN;
    travelled = 0;
    approach = 0;
    restSeconds = Double.POSITIVE_INFINITY;

    hold(plant.estimate().ageSeconds());
    System.arraycopy(plant.inForce(), 0, command, 0, command.length);
  }

  private boolean isOver() {
    return Double.isNaN(least) || !Double.isNaN(contactSeconds);
  }

  /** For a robot that stands still once its inputs are those of the brake. */
  private void rampDown(double firstSeconds) {
    for (double since = firstSeconds; !isOver(); since = period) {
      if (plant.slew(command, brake.at(seconds, at, command), since)) {
        break;
      }
      hold(period);
    }
    // Speeds w that die away with a lag τ cover the same path as w held for τ.
    System.arraycopy(acting, 0, command, 0, command.length);
    double began = seconds;
    hold(lag);
    // In truth they take −τ·ln(1 − s) to cover a share s of it, and paths are ranked by that time.
    if (contactSeconds > began) {
      contactSeconds = began - lag * Elementary.log(1 - (contactSeconds - began) / lag);
    }
  }

  /** For a robot that glides on. In a current it never stops, and is followed until it drifts. */
  private void coast(double firstSeconds) {
    int periods = (int) Math.ceil(code.timing().horizon() / period);
    double since = firstSeconds;
    double resting = Math.max(RESTING * speed, resolution / code.timing().horizon());

    for (int horizon = 0; horizon < MOST_HORIZONS && !isOver(); horizon++) {
      double before = speed;
      boolean braking = false;
      for (int k = 0; k < periods && !isOver(); k++) {
        braking = plant.slew(command, brake.at(seconds, at, command), since);
        since = period;
        hold(period);
        restSeconds = speed < resting ? Math.min(restSeconds, seconds) : restSeconds;
      }
      boolean steady = Math.abs(speed - before) < STEADY * before;
      if (braking && (steady || speed * periods * period < resolution / MOST_HORIZONS)) {
        break;
      }
    }
  }

  /** Lets the present command act for a time. */
  private void hold(double duration) {
    int steps = (int) Math.ceil(duration / Math.min(period, code.timing().step()) - 1e-9);
    for (int k = 0; k < steps && !isOver(); k++) {
      advance(duration / steps, 0);
    }
  }

  private void advance(double width, int halvings) {
    // Over a step h, a gap between a motor and its command has the mean τ/h·(1 − e^(−h/τ)).
    double share = lag > 0 ? lag / width * (1 - Elementary.exp(-width / lag)) : 0;
    for (int j = 0; j < mean.length; j++) {
      mean[j] = command[j] + share * (acting[j] - command[j]);
    }
    step.take(Math.min(seconds, restSeconds), at, mean, width);

    double strayed = plant.strayShare() * travelled;
    double from = gap - strayed;
    double to = step.endGap() - strayed - plant.strayShare() * step.travel();
    double sag = step.sag(gap);
    double lowest = SweptStep.least(from, to, sag);
    boolean blurred = step.bow() > resolution || (sag > resolution && lowest < code.kept());
    if (blurred && halvings < MOST_HALVINGS) {
      advance(width / 2, halvings + 1);
      if (!isOver()) {
        advance(width / 2, halvings + 1);
      }
      return;
    }

    if (lowest < contact && tracks == null) {
      contactSeconds = seconds + width * (from - contact) / (from - lowest);
    }
    least = Math.min(least, lowest);
    seconds += width;
    System.arraycopy(at, 0, before, 0, at.length);
    if (!Double.isNaN(least)) {
      step.copyEnd(at);
    }
    gap = step.endGap();
    travelled += step.travel();
    speed = step.travel() / width;
    settle(acting, command, width);
    if (tracks != null && gap < code.kept()) {
      addApproach(tracks);
    }
  }

  /** Each track is judged apart, or fleeing one would excuse driving into another. */
  private void addApproach(LiveMovers.Slot slot) {
    for (int i = 0; i < slot.get().size(); i++) {
      slot.measureTo(i);
      // A kernel keeps its last sample, so each track is asked for at an instant of its own.
      double time = Math.min(seconds, restSeconds) + (i + 1) * 1e-6;
      double left = gapAt(at, time);
      if (left < code.kept()) {
        approach += Math.max(0, Math.min(gapAt(before, time), code.kept()) - left);
      }
    }
    slot.measureTo(LiveMovers.Slot.ALL);
  }

  private double gapAt(double[] state, double time) {
    step.take(time, state, mean, 0);
    return step.endGap();
  }

  private void settle(double[] motors, double[] toward, double duration) {
    double left = lag > 0 ? Elementary.exp(-duration / lag) : 0;
    for (int j = 0; j < motors.length; j++) {
      motors[j] = toward[j] + left * (motors[j] - toward[j]);
    }
  }
}
