package sidestep.app.internal.job;

import com.google.gson.JsonObject;
import java.util.Optional;
import sidestep.app.internal.settings.BadInput;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.perception.world.Transform;

/** Leaves another job when the battery is low, charges, and takes that job up again. */
final class Recharging implements Job {
  /** The level is averaged over this long, since a voltage dips whenever the motors pull. */
  private static final double SMOOTH_SECONDS = 5;

  /**
   * How often the way back is planned, and how long it takes to learn how fast the battery drains.
   */
  private static final double LOOK_SECONDS = 30;

  private static final double DOCKING_SECONDS = 30;

  /** It keeps enough for the way back to take this many times as long as planned. */
  private static final double RESERVE = 2;

  /** A battery is flat at this share of a full charge, or this share of the voltage that is low. */
  private static final double FLAT_CHARGE = 0.05;

  private static final double FLAT_VOLTS = 0.95;

  /** A battery that has gained nothing for this long is as full as it gets. */
  private static final double LEVEL_SECONDS = 1800;

  private static final double RETRY_SECONDS = 30;
  private static final int MOST_FAILURES = 10;

  private enum Phase {
    WORKING,
    DOCKING,
    CHARGING
  }

  private final Site site;
  private final Charger charger;
  private final Job job;
  private Phase phase = Phase.WORKING;
  private Docking docking;
  private double level = Double.NaN;
  private double lastSeconds;
  private double dueSeconds;
  private double markLevel = Double.NaN;
  private double markSeconds;
  private double drainPerSecond;
  private double waySeconds;
  private int failures;
  private int charges;

  Recharging(Site site, Charger charger, Job job) {
    this.site = site;
    this.charger = charger;
    this.job = job;
    docking = new Docking(site, charger);
  }

  @Override
  public Optional<Ending> step(Situation now) {
    double share = Math.min(1, (now.seconds() - lastSeconds) / SMOOTH_SECONDS);
    level = Double.isNaN(level) ? charger.level() : level + share * (charger.level() - level);
    lastSeconds = now.seconds();
    if (phase == Phase.WORKING && isLow(now)) {
      job.suspend();
      site.news().accept("its battery is low, so it goes to charge");
      dock(now.seconds());
    }
    return switch (phase) {
      case WORKING -> job.step(now);
      case DOCKING ->
          now.seconds() < dueSeconds
              ? Optional.empty()
              : attempt(now).flatMap(ending -> docked(ending, now));
      case CHARGING -> charge(now);
    };
  }

  private boolean isLow(Situation now) {
    Optional<Transform> dock = charger.pose();
    if (dock.isEmpty() || Double.isNaN(level)) {
      return false;
    }
    if (now.seconds() >= dueSeconds) {
      learn(now, dock.get());
    }
    double flat = charger.settings.inVolts() ? FLAT_VOLTS * charger.settings.low() : FLAT_CHARGE;
    double needed = RESERVE * drainPerSecond * (waySeconds + DOCKING_SECONDS + LOOK_SECONDS);
    return level <= charger.settings.low() || (level <= flat + needed && !Double.isNaN(markLevel));
  }

  private void learn(Situation now, Transform dock) {
    if (!Double.isNaN(markLevel)) {
      drainPerSecond = Math.max(0, markLevel - level) / (now.seconds() - markSeconds);
    } else if (dueSeconds > 0) {
      markLevel = level;
      markSeconds = now.seconds();
    }
    dueSeconds = now.seconds() + LOOK_SECONDS;
    waySeconds =
        now.secondsTo(Docking.staging(now, site.scenario(), charger, dock), site.world())
            .orElse(waySeconds);
  }

  private void dock(double seconds) {
    phase = Phase.DOCKING;
    docking = new Docking(site, charger);
    dueSeconds = seconds;
  }

  private Optional<Ending> attempt(Situation now) {
    try {
      return docking.step(now);
    } catch (BadInput e) {
      return Optional.of(Ending.stalled(String.valueOf(e.getMessage())));
    }
  }

  /** Whatever is in the way may well have gone a little later. */
  private Optional<Ending> docked(Ending ending, Situation now) {
    if (ending.outcome() == Outcome.ARRIVED) {
      phase = Phase.CHARGING;
      markLevel = Double.NEGATIVE_INFINITY;
      markSeconds = now.seconds();
      failures = 0;
      return Optional.empty();
    }
    site.news().accept(ending.reason());
    dock(now.seconds() + RETRY_SECONDS);
    if (++failures >= MOST_FAILURES) {
      return Optional.of(ending);
    } else if (now.isUnderWay()) {
      now.halt();
    }
    return Optional.empty();
  }

  private Optional<Ending> charge(Situation now) {
    if (level > markLevel + (charger.settings.full() - charger.settings.low()) / 100) {
      markLevel = level;
      markSeconds = now.seconds();
    }
    boolean levelled = now.seconds() - markSeconds > LEVEL_SECONDS;
    if (!charger.hasContact()) {
      dock(now.seconds());
    } else if (levelled && level <= charger.settings.low()) {
      return Optional.of(
          Ending.stalled("it is on its charger, and its battery does not charge; check both"));
    } else if (levelled || level >= charger.settings.full()) {
      phase = Phase.WORKING;
      markLevel = Double.NaN;
      dueSeconds = now.seconds() + LOOK_SECONDS;
      charges++;
      site.news().accept("it has charged, and goes back to work");
    }
    return Optional.empty();
  }

  @Override
  public void suspend() {
    job.suspend();
    docking.suspend();
  }

  @Override
  public void report(JsonObject json) {
    job.report(json);
    if (phase != Phase.WORKING) {
      json.addProperty("doing", phase == Phase.CHARGING ? "charging" : "going to its charger");
    }
    json.addProperty("charges", charges);
  }
}
