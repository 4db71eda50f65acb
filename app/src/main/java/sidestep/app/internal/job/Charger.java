package sidestep.app.internal.job;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import sidestep.app.internal.scenario.JobTables;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.settings.BadInput;
import sidestep.app.internal.store.Store;
import sidestep.app.internal.store.TiedPlaces;
import sidestep.app.internal.store.disk.StoreException;
import sidestep.bridge.internal.device.Exchange;
import sidestep.controller.internal.navigation.planner.Tracking;
import sidestep.controller.internal.navigation.task.Pace;
import sidestep.controller.internal.navigation.task.Waypoint;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.perception.world.Transform;

/** Where a robot's charger is, and what its battery says. Any thread but the control thread. */
public final class Charger {
  /** A charger lifts a battery's voltage by at least this share. */
  private static final double LIFT = 0.012;

  /** A robot this near to its charger's place, in metres and radians, is taken to be on it. */
  private static final double NEAR_METERS = 0.1;

  private static final double NEAR_RADIANS = 0.5;

  final JobTables.Charger settings;
  private final Scenario scenario;
  private final Store store;
  private volatile List<Exchange> devices = List.of();
  private volatile Optional<Transform> pose = Optional.empty();
  private volatile double restingVolts = Double.NaN;
  private volatile double peakVolts;

  /** From the place to where contact was last made. */
  volatile Transform correction = Transform.IDENTITY;

  /** Hears of the charger's pose and the robot's, when the robot is beside it. */
  private volatile BiConsumer<Transform, Transform> beside = (charger, robot) -> {};

  Charger(Scenario scenario, Store store) {
    this.scenario = scenario;
    this.store = store;
    settings = scenario.jobs().charger();
  }

  public void watch(List<Exchange> open) {
    devices = open;
  }

  /** For an emulated robot, whose true charger is put where it takes its own to be. */
  public void whenBeside(BiConsumer<Transform, Transform> listener) {
    beside = listener;
  }

  void isBeside(Transform robot) {
    pose.ifPresent(charger -> beside.accept(charger, robot));
  }

  /** Reads its place again. It waits for the disk. */
  void refresh() {
    try {
      require();
    } catch (BadInput none) {
      pose = Optional.empty();
    }
  }

  /** Reads its place again, and says what is wrong if there is none. */
  public Transform require() {
    Optional<String> refusal = JobTables.refusal(scenario.terms(), scenario.course());
    if (refusal.isPresent()) {
      throw new BadInput("charging " + refusal.get());
    }
    Map<String, Double> place;
    try {
      place = store.places().get(settings.place());
    } catch (StoreException e) {
      throw new BadInput(
          "the charger's place cannot be found: "
              + e.getMessage()
              + ". Put the robot on its charger, and save that place as \""
              + settings.place()
              + '"',
          e);
    }
    if (!place.containsKey("heading")) {
      throw new BadInput(
          "the place \""
              + settings.place()
              + "\" has no heading to dock with; put the robot on its charger, and save the place"
              + " again");
    }
    Transform found = TiedPlaces.pose(place);
    correction =
        pose.filter(old -> old.distance(found) < NEAR_METERS / 10).isPresent()
            ? correction
            : Transform.IDENTITY;
    pose = Optional.of(found);
    return found;
  }

  /** As it was when it was last read. */
  Optional<Transform> pose() {
    return pose;
  }

  /** 1 if the robot drives onto it forward, and −1 if it backs on. */
  double gear() {
    return settings.reverse() ? -1 : 1;
  }

  double volts() {
    return devices.stream()
        .mapToDouble(Exchange::volts)
        .filter(Double::isFinite)
        .min()
        .orElse(Double.NaN);
  }

  /** The share of a full charge; NaN if the drive does not say. */
  public double charge() {
    return devices.stream()
        .mapToDouble(Exchange::charge)
        .filter(Double::isFinite)
        .min()
        .orElse(Double.NaN);
  }

  /** In the units of {@code low} and {@code full}. */
  double level() {
    return settings.inVolts() ? volts() : charge();
  }

  Optional<Boolean> reportedContact() {
    return devices.stream().map(Exchange::docked).filter(Objects::nonNull).findFirst();
  }

  /** Takes the voltage of a robot that has rested off its charger. */
  void noteResting() {
    restingVolts = volts();
    peakVolts = 0;
  }

  /** A drive that reports only volts shows contact by a rise, and its loss by a fall. */
  public synchronized boolean hasContact() {
    double volts = volts();
    peakVolts = Math.max(peakVolts, volts);
    double lift = LIFT * restingVolts;
    return reportedContact().orElse(volts > restingVolts + lift && volts > peakVolts - lift);
  }

  boolean holds(Transform robot) {
    return reportedContact().orElse(false)
        || pose.filter(
                at ->
                    at.distance(robot) < NEAR_METERS
                        && Math.abs(at.to(robot).heading()) < NEAR_RADIANS)
            .isPresent();
  }

  /** Where a robot in a state must drive first, if it is on its charger. */
  Optional<Waypoint> wayOff(double[] state) {
    Optional<Handling> handling =
        scenario
            .course()
            .tracking()
            .map(Tracking::handling)
            .filter(each -> each.reverseSpeed() > 0);
    if (handling.isEmpty() || scenario.robot().pose().position().size() != 2) {
      return Optional.empty();
    }
    Transform robot = Situation.poseOf(scenario.robot(), state);
    Transform off = robot.then(-gear() * handling.get().length(), 0, 0);
    return Optional.of(
            new Waypoint(
                List.of(off.x(), off.y()),
                List.of(),
                handling.get().length() / 4,
                new Pace(handling.get().speed() / 2, !settings.reverse()),
                false))
        .filter(unused -> holds(robot));
  }
}
