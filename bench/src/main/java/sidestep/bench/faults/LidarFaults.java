package sidestep.bench.faults;

import static sidestep.bench.faults.Fault.having;
import static sidestep.bench.faults.Fault.passing;
import static sidestep.bench.faults.Fault.stopping;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import sidestep.bench.faults.site.Clutter;
import sidestep.bench.faults.site.Outline;
import sidestep.controller.internal.perception.world.Transform;

/** The faults of a robot that has a lidar, and the surprises that it must ride through. */
final class LidarFaults {
  private static final Predicate<RandomRobot> EMULATED =
      having(Trait.LIDAR).and(having(Trait.DEVICES));

  /** A cloth on the lidar. An RPLIDAR A1 gives no return from so near. */
  private static final double CLOTH_METERS = 0.03;

  private static final double NO_RETURN = Double.POSITIVE_INFINITY;

  /** From a thing's coming into view until the robot brakes: two turns and a tick. */
  private static final double REACTION_SECONDS = 0.4;

  /** A robot that is carried less far than this may find itself again. */
  private static final double CARRIED_METERS = 2;

  private static final int MOST_TRIES = 100;

  /**
   * The reason that a robot gives when what it sees does not fit where it should be. One that was
   * carried off before it had found itself may be outside its fence.
   */
  static final String LOST = "is lost|has been carried|left its fence";

  static final Fault PERSON =
      passing(
          "a person drives, pauses, stops, re-arms and sets the pose",
          having(Trait.LIDAR),
          trial -> trial.person.useEveryControl());

  /** What becomes of the two faults that should leave it lost, if it has no way to tell. */
  static final Fault LOOK_ALIKE =
      passing("either of those, where half its view fits the map", robot -> false, trial -> {})
          .blinding();

  static final Fault CARRIED =
      stopping("the robot is carried off", EMULATED, 2, LidarFaults::carryOff)
          .fromStart(0)
          .blinding()
          .saying(LOST);

  static final List<Fault> ALL =
      List.of(
          stopping("the lidar falls silent", EMULATED, 0.6, t -> t.devices().lidar().silence())
              .saying("lidar .*(silent|sends nothing|does not answer)"),
          stopping("the lidar's port is lost", EMULATED, 0.1, LidarFaults::unplug)
              .saying("lost the port"),
          stopping("the lidar freezes", EMULATED, 0.8, t -> t.devices().lidar().freeze())
              .fromStart(0)
              .saying("lidar .*frozen"),
          stopping("the lidar jams", EMULATED, 0.6, t -> t.devices().lidar().jam())
              .saying("lidar .*(jammed|does not scan)"),
          covered("the lidar is covered", 1, CLOTH_METERS),
          covered("the lidar gets no returns", 1, NO_RETURN),
          covered("a third of its view is covered", 1 / 3.0, CLOTH_METERS).fromStart(0),
          covered("a third of its view gets no returns", 1 / 3.0, NO_RETURN).fromStart(0),
          CARRIED,
          stopping(
                  "the map is of another room",
                  EMULATED.and(having(Trait.MAP_OF_THE_ROOM)),
                  0.1,
                  trial -> trial.site.replace(trial.anotherRoom()))
              .fromStart(1)
              .noticedWithin(2)
              .saying(LOST),
          LOOK_ALIKE,
          passing("something is put in its way", EMULATED, trial -> visit(trial, 0)),
          passing(
              "someone walks across its way",
              EMULATED.and(having(Trait.ALL_ROUND_VIEW)),
              trial -> visit(trial, trial.random.nextDouble(0.5, 1.5))),
          PERSON);

  private LidarFaults() {}

  private static void unplug(Trial trial) {
    trial.devices().cable("lidar").pulled = true;
  }

  /** The share is of the field of view, and lies anywhere within it. */
  private static Fault covered(String name, double share, double meters) {
    Consumer<Trial> strike =
        trial -> {
          double half = trial.mount().fieldOfView() / 2;
          double middle = (1 - share) * half * trial.random.nextDouble(-1, 1);
          trial.site.cover(middle, share * half, meters);
        };
    return stopping(name, EMULATED, 0.8, strike).saying("lidar is covered");
  }

  /** To a free place in the same room, and well turned. */
  private static void carryOff(Trial trial) {
    Transform from = trial.pose();
    Outline room = Outline.round(trial.robot().outline().reach() + 0.1);
    for (int i = 0; ; i++) {
      Transform to =
          from.then(0, 0, trial.random.nextDouble(2 * Math.PI))
              .then(CARRIED_METERS * trial.random.nextDouble(1, 2), 0, trial.random.nextDouble(7));
      if (trial.site.clutter().gap(room, to) > 0) {
        trial.site.carry(from, to);
        return;
      }
      if (i == MOST_TRIES) {
        trial.site.replace(trial.anotherRoom());
        return;
      }
    }
  }

  /**
   * Brings a thing into plain view ahead, just so far off that the robot can stop. One that walks
   * comes from the side. It never steps nearer to the robot than that, nor out of its sight.
   */
  private static void visit(Trial trial, double speed) {
    double radius = trial.random.nextDouble(0.05, 0.25);
    double side = trial.random.nextBoolean() ? 1 : -1;
    Outline body = trial.robot().outline();
    double gap = trial.stoppingMeters(REACTION_SECONDS) + 0.05;
    Transform first =
        trial
            .pose()
            .then(body.reach() + gap + radius + speed / 2, side * speed, -side * Math.PI / 2);
    Transform[] at = {first};
    trial.everyMillisecond(
        now -> {
          Transform next = at[0].then(speed / 1000, 0, 0);
          Clutter.Disc disc = new Clutter.Disc(next.x(), next.y(), radius);
          if ((speed > 0 || !trial.site.hasChanged())
              && Clutter.of(disc).gap(body, trial.pose()) >= gap
              && isInView(trial, next)) {
            at[0] = next;
            trial.site.setVisitor(disc);
          }
        });
  }

  private static boolean isInView(Trial trial, Transform point) {
    Transform lidar = trial.pose().then(trial.mount().x(), trial.mount().y(), 0);
    Transform seen = lidar.to(point);
    double bearing = Math.atan2(seen.y(), seen.x());
    return Math.abs(bearing) < trial.mount().fieldOfView() / 2
        && trial.site.clutter().range(lidar.then(0, 0, bearing)) > lidar.distance(point);
  }
}
