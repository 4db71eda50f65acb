package sidestep.app.internal.perception;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import sidestep.bridge.internal.device.Contact;
import sidestep.controller.internal.perception.world.Circle;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.Mover;
import sidestep.controller.internal.perception.world.Touch;
import sidestep.controller.internal.perception.world.Transform;

/**
 * What one run's robot has run into, as discs in the world. Any thread but the control thread,
 * unless it says so.
 */
public final class TouchMemory {
  /** A shoe or a cable is likely to have been picked up after this long. */
  private static final double BUMP_SECONDS = 600;

  /** What moves is left to the lidar, once the robot has backed off it. */
  private static final double MOVER_SECONDS = 2;

  // The radii that are guessed. A larger one is hit less often, and closes more ways.
  private static final double BUMP_RADIUS = 0.12;
  private static final double CLIFF_RADIUS = 0.25;

  /** A robot has come this far over a drop by the time that it stands. */
  private static final double OVERRUN_METERS = 0.08;

  /**
   * A disc is kept this far off the robot, which could not tell one that it overlaps from a wall.
   */
  private static final double SKIN_METERS = 0.015;

  /** A disc that would cover the robot's goal is made smaller, but no smaller than this. */
  private static final double LEAST_RADIUS = 0.02;

  /** The room that it then leaves round the body, for the planner's margins. */
  private static final double GOAL_ROOM_METERS = 0.06;

  private static final double STEP_METERS = 0.005;

  /**
   * The touch's disc lies beyond the {@code contact}, along its heading. It grows to its {@code
   * radius} as the robot leaves the room for that.
   */
  private record Entry(Touch touch, Transform contact, double radius, double expires) {}

  /** {@code from} is the robot's pose, if the loop's estimate will not do. */
  private record Felt(Touch.Kind kind, double bearing, Optional<Transform> from) {}

  private final Queue<Felt> fresh = new ConcurrentLinkedQueue<>();
  private final List<Entry> entries = new ArrayList<>();
  private List<Transform> recalled = List.of();
  private int count;

  /** The number of the last contact that was placed by a pose beyond doubt. */
  private int placedSurely;

  private volatile double goalX = Double.NaN;
  private volatile double goalY = Double.NaN;

  /** Control thread. */
  void boundFor(double x, double y) {
    goalX = x;
    goalY = y;
  }

  /** Hears of a bumper or a cliff sensor. It does not block. */
  public void report(Contact contact) {
    fresh.add(
        new Felt(
            contact.cliff() ? Touch.Kind.CLIFF : Touch.Kind.BUMP,
            contact.bearing(),
            Optional.empty()));
  }

  /**
   * Hears that the wheels push toward a bearing, and the robot stays at a pose. Its estimate has
   * run on.
   */
  void reportSlip(double bearing, Transform matched) {
    fresh.add(new Felt(Touch.Kind.SLIP, bearing, Optional.of(matched)));
  }

  /** The cliffs that it has felt since the contact of some number. */
  public synchronized List<Touch> cliffsAfter(int number) {
    return entries.stream()
        .map(Entry::touch)
        .filter(each -> each.kind() == Touch.Kind.CLIFF && each.number() > number)
        .filter(each -> each.number() <= placedSurely)
        .toList();
  }

  /** Takes the middles of cliffs that have been saved, in the place of those up to a number. */
  public synchronized void recall(List<Transform> middles, int number) {
    if (!middles.equals(recalled)) {
      recalled = middles;
      entries.removeIf(
          each -> each.touch.kind() == Touch.Kind.CLIFF && each.touch.number() <= number);
      for (Transform middle : middles) {
        Touch touch = new Touch(0, Touch.Kind.CLIFF, new Circle(middle.x(), middle.y(), 0));
        entries.add(
            0,
            new Entry(
                touch, middle.then(-CLIFF_RADIUS, 0, 0), CLIFF_RADIUS, Double.POSITIVE_INFINITY));
      }
    }
  }

  /** Forgets what it placed by a pose that has proved wrong. */
  synchronized void forgetGuessed() {
    entries.removeIf(each -> each.touch.number() > placedSurely);
  }

  /** Forgets all but the cliffs, of what it has felt since the contact of some number. */
  public synchronized void forgetBumpsAfter(long number) {
    entries.removeIf(each -> each.touch.kind() != Touch.Kind.CLIFF && each.touch.number() > number);
  }

  /** Forgets all but the cliffs, and says how many that was. */
  public synchronized int clearBumps() {
    int before = entries.size();
    entries.removeIf(each -> each.touch.kind() != Touch.Kind.CLIFF);
    return before - entries.size();
  }

  /**
   * Places what has been reported by the robot's pose, which has not changed since, and gives all.
   */
  synchronized List<Touch> update(
      Footprint body, Transform pose, boolean sure, double seconds, List<Mover> movers) {
    entries.removeIf(each -> each.expires < seconds);
    for (Felt felt = fresh.poll(); felt != null; felt = fresh.poll()) {
      entries.add(place(felt, body, felt.from.orElse(pose), seconds, movers));
    }
    placedSurely = sure ? count : placedSurely;
    entries.replaceAll(each -> grown(each, body, pose));
    return entries.stream().map(Entry::touch).toList();
  }

  private Entry place(
      Felt felt, Footprint body, Transform pose, double seconds, List<Mover> movers) {
    boolean cliff = felt.kind == Touch.Kind.CLIFF;
    // With no bumper to say where, the thing may be anywhere across the robot.
    double radius =
        cliff
            ? CLIFF_RADIUS
            : felt.kind == Touch.Kind.BUMP ? BUMP_RADIUS : Math.max(BUMP_RADIUS, body.radius());
    double cos = Math.cos(felt.bearing);
    double sin = Math.sin(felt.bearing);
    double out = body.reach();
    while (out > 0 && gap(body, out * cos, out * sin) > 0) {
      out -= STEP_METERS;
    }
    out -= cliff ? OVERRUN_METERS : 0;
    Transform contact = pose.then(new Transform(out * cos, out * sin, felt.bearing));
    Circle disc = beyond(contact, radius);
    boolean moves =
        movers.stream().anyMatch(each -> each.gap(disc.x(), disc.y(), seconds) < radius);
    return new Entry(
        new Touch(++count, felt.kind, new Circle(disc.x(), disc.y(), 0)),
        contact,
        radius,
        cliff ? Double.POSITIVE_INFINITY : seconds + (moves ? MOVER_SECONDS : BUMP_SECONDS));
  }

  private static Circle beyond(Transform contact, double radius) {
    Transform centre = contact.then(new Transform(radius, 0, 0));
    return new Circle(centre.x(), centre.y(), radius);
  }

  /** A guess at a thing's size is no reason to give a goal up. One at a cliff's is. */
  private Circle guess(Entry entry, Footprint body) {
    Circle disc = beyond(entry.contact, entry.radius);
    while (entry.touch.kind() != Touch.Kind.CLIFF
        && disc.radius() > LEAST_RADIUS
        && disc.distance(goalX, goalY) < body.reach() + GOAL_ROOM_METERS) {
      disc = beyond(entry.contact, disc.radius() - STEP_METERS);
    }
    return disc;
  }

  private Entry grown(Entry entry, Footprint body, Transform pose) {
    Touch touch = entry.touch;
    Circle disc = guess(entry, body);
    Transform centre = pose.to(new Transform(disc.x(), disc.y(), 0));
    double had =
        touch.place().radius()
            - Math.hypot(disc.x() - touch.place().x(), disc.y() - touch.place().y());
    double room = Math.max(0, gap(body, centre.x(), centre.y()) - SKIN_METERS);
    Circle place = new Circle(disc.x(), disc.y(), Math.min(disc.radius(), Math.max(had, room)));
    return new Entry(
        new Touch(touch.number(), touch.kind(), place), entry.contact, entry.radius, entry.expires);
  }

  /** From the body to a point in its own axes. */
  private static double gap(Footprint body, double x, double y) {
    return body.parts().stream().mapToDouble(part -> part.distance(x, y)).min().orElseThrow();
  }
}
