package sidestep.app.internal.job;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Optional;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.navigation.navigator.GoalCapture;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Drives onto the charger. The robot lines up in front of it, goes straight in, and listens to its
 * battery. With no contact it backs out and tries again, a little deeper and to each side.
 */
final class Docking implements Job {
  /** It lines up so many body lengths out. */
  private static final double STAGING_LENGTHS = 1.2;

  private static final double ENTRY_METERS_A_SECOND = 0.06;

  /** How far to the side each try is, in metres. A dirty contact is likelier than a wrong place. */
  private static final double[] ASIDE = {0, 0, 0, 0.02, -0.02, 0.04, -0.04};

  /**
   * From this try on, it also goes on in steps until it has contact or meets the charger's back.
   */
  private static final int FIRST_DEEPER = 2;

  private static final double DEEPER_METERS = 0.015;
  private static final int MOST_DEEPER = 3;

  /** A charger takes a moment to start, and a battery to recover from driving. */
  private static final double SETTLE_SECONDS = 3;

  private enum Phase {
    AWAY,
    LINING_UP,
    RESTING,
    ENTERING,
    LISTENING
  }

  private final Site site;
  private final Charger charger;
  private Phase phase = Phase.AWAY;
  private int tries;
  private int deeper;
  private long touches;
  private double sinceSeconds;

  Docking(Site site, Charger charger) {
    this.site = site;
    this.charger = charger;
  }

  @Override
  public Optional<Ending> step(Situation now) {
    Transform place =
        phase == Phase.AWAY ? charger.require() : charger.pose().orElseGet(charger::require);
    // The search is round the saved place, so that one day's luck does not add to the next's.
    Transform offset =
        tries < FIRST_DEEPER
            ? charger.correction
            : new Transform(charger.gear() * deeper * DEEPER_METERS, ASIDE[tries], 0);
    Transform dock = place.then(offset);
    switch (phase) {
      case AWAY -> {
        if (charger.reportedContact().orElse(false)) {
          return Optional.of(Ending.DONE);
        }
        lineUp(now, dock);
      }
      case LINING_UP -> {
        if (charger.reportedContact().orElse(false)) {
          now.halt();
          enter(Phase.LISTENING, now);
        } else if (!now.isUnderWay() && !now.hasArrived()) {
          return Optional.of(
              Ending.stalled(
                  "something covers the floor in front of its charger, or blocks every way there"));
        } else if (!now.isUnderWay()) {
          enter(Phase.RESTING, now);
        }
      }
      case RESTING -> {
        if (charger.reportedContact().isPresent()
            || now.seconds() - sinceSeconds >= SETTLE_SECONDS) {
          charger.noteResting();
          charger.isBeside(now.pose());
          driveIn(now, dock);
        }
      }
      case ENTERING -> {
        if (now.isUnderWay() && (charger.hasContact() || hasBumped())) {
          now.halt();
        }
        if (!now.isUnderWay() || charger.hasContact() || hasBumped()) {
          enter(Phase.LISTENING, now);
        }
      }
      case LISTENING -> {
        return listen(now, place, offset);
      }
    }
    return Optional.empty();
  }

  private void enter(Phase next, Situation now) {
    phase = next;
    sinceSeconds = now.seconds();
  }

  /** Where the robot lines up with a charger. */
  static Waypoint staging(Situation now, Scenario scenario, Charger charger, Transform dock) {
    double length = scenario.course().tracking().orElseThrow().handling().length();
    return now.stop(dock.then(-charger.gear() * STAGING_LENGTHS * length, 0, 0));
  }

  private void lineUp(Situation now, Transform dock) {
    Waypoint staging = staging(now, site.scenario(), charger, dock);
    if (charger.holds(now.pose())) {
      now.go(
          new Waypoint(
              staging.position(),
              staging.attitude(),
              new Pace(2 * ENTRY_METERS_A_SECOND, !charger.settings.reverse())),
          dock);
    } else {
      now.go(List.of(staging));
    }
    enter(Phase.LINING_UP, now);
  }

  private void driveIn(Situation now, Transform dock) {
    Waypoint stop = now.stop(dock);
    touches = touchCount();
    now.go(
        new Waypoint(
            stop.position(),
            stop.attitude(),
            new Pace(ENTRY_METERS_A_SECOND, charger.settings.reverse())),
        dock);
    enter(Phase.ENTERING, now);
  }

  private long touchCount() {
    return site.world().touches().stream().mapToLong(Touch::number).max().orElse(0);
  }

  private boolean hasBumped() {
    return touchCount() > touches;
  }

  private Optional<Ending> listen(Situation now, Transform place, Transform offset) {
    double waited = now.seconds() - sinceSeconds;
    boolean there =
        now.pose().distance(place.then(offset))
            < GoalCapture.IN_A_BAY * site.scenario().task().tolerance().position();
    // A drive that says nothing of its battery leaves only the pose to go by.
    boolean deaf = Double.isNaN(charger.volts());
    if (charger.hasContact() && now.hasArrived()) {
      // Contact may come a little short of the place, and it must not go on pressing toward that.
      now.halt();
      return Optional.empty();
    } else if (deaf ? there : charger.hasContact() && waited >= SETTLE_SECONDS / 3) {
      charger.correction = offset;
      forgetBumps();
      return Optional.of(Ending.DONE);
    } else if (waited < SETTLE_SECONDS) {
      return Optional.empty();
    } else if (tries >= FIRST_DEEPER && deeper < MOST_DEEPER && there && !hasBumped()) {
      driveIn(now, place.then(offset).then(charger.gear() * DEEPER_METERS, 0, 0));
      deeper++;
      return Optional.empty();
    }
    forgetBumps();
    if (tries + 1 == ASIDE.length) {
      return Optional.of(
          Ending.stalled(
              "it has tried its charger "
                  + ASIDE.length
                  + " times, and gets no contact; see that the charger has power, clean the"
                  + " contacts, and save its place again"));
    }
    tries++;
    deeper = 0;
    phase = Phase.AWAY;
    return Optional.empty();
  }

  /** The charger's back is no obstacle to remember. */
  private void forgetBumps() {
    site.scans().ifPresent(scans -> scans.touches().forgetBumpsAfter(touches));
  }

  @Override
  public void suspend() {
    phase = Phase.AWAY;
    deeper = 0;
  }

  @Override
  public void report(JsonObject json) {
    json.addProperty("kind", "charge");
    json.addProperty(
        "doing",
        tries == 0 && phase.compareTo(Phase.RESTING) < 0 ? "going to its charger" : "docking");
    json.addProperty("tries", tries + 1);
  }
}
