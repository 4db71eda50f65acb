package sidestep.app.internal.world;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.emulation.Collider;
import sidestep.bridge.internal.emulation.Scenery;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.kernel.Kernel;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.world.Transform;

/**
 * A true world around one robot for one run: what its lidar sees, and how near its body comes. Rays
 * are in metres, and all else is in the robot's units. Any thread; allocates nothing.
 */
public final class Surroundings implements Scenery, Collider {
  /** A body that has touched something is clear of it again at this gap, in metres. */
  private static final double RELEASE = 0.002;

  /** In metres, the step by which the direction of a contact is found. */
  private static final double PROBE = 1e-5;

  /** The wheels stand at this share of the body's half width from its middle. */
  private static final double WHEELS = 0.7;

  private final Layout layout;
  private final Formula centres;
  private final PlacedBody body;

  private final double meter;
  private final double halfWidth;
  private final double slack;
  private final double[] start;
  private final int[] position;
  private final int[] attitude;

  // The body's pose, and when it took it.
  private double x;
  private double y;
  private double z;
  private double heading;
  private long nanos;

  private boolean begun;
  private long firstTickNanos;

  /** How far a robot that was put against something may overlap it. It lapses as it moves clear. */
  private double excused;

  private double least = Double.POSITIVE_INFINITY;
  private boolean fallen;
  private double @Nullable [] arranged;
  private final boolean hasOwnCharger;
  private Optional<ChargerContacts> charger;
  private boolean touching;
  private int contacts;
  private double firstContactSeconds = Double.NaN;

  Surroundings(
      Layout layout,
      Robot robot,
      double[] start,
      double mostOverlap,
      Optional<ChargerContacts> charger) {
    this.charger = charger;
    hasOwnCharger = charger.isPresent();
    this.layout = layout;

    this.start = start.clone();
    centres = layout.centres().get();
    body = new PlacedBody(robot.footprint());
    meter = robot.meter();
    halfWidth = robot.footprint().radius();
    slack = PoseFix.USUAL_METERS * meter;
    position = robot.indices(robot.pose().position());
    attitude = robot.indices(robot.pose().attitude());
    take(start);
    double gap = gap(x, y, z, heading, 0, slack);
    excused = gap < -mostOverlap ? 0 : slack - gap;
  }

  /** The state that the robot truly starts in. */
  public double[] start() {
    return start.clone();
  }

  /** Starts the obstacles' t. Until then they wait where they are at t = 0. */
  public synchronized void begin(long nowNanos) {
    begun = true;
    firstTickNanos = nowNanos;
  }

  public synchronized long firstTickNanos() {
    return firstTickNanos;
  }

  /** From now on the things that move are at these x, y and z, whatever their files say. */
  public synchronized void arrange(double[] moverCentres) {
    arranged = moverCentres.clone();
  }

  private double[] centresAt(double seconds) {
    return arranged != null ? arranged : centres.at(seconds, Kernel.UNUSED);
  }

  @Override
  public synchronized double seconds(long nowNanos) {
    return begun ? Math.max(0, nowNanos - firstTickNanos) / 1e9 : 0;
  }

  @Override
  public synchronized double range(double fromX, double fromY, double direction, long nowNanos) {
    double cos = StrictMath.cos(direction);
    double sin = StrictMath.sin(direction);
    double nearest = layout.seen().range(fromX * meter, fromY * meter, cos, sin);
    boolean dark = false;
    double[] at = centresAt(seconds(nowNanos));
    for (int i = 0; i < layout.movers().size(); i++) {
      Layout.Thing thing = layout.movers().get(i);
      if (thing.stopsBeams()) {
        double range =
            Capsule.rangeToDisc(
                at[3 * i] - fromX * meter,
                at[3 * i + 1] - fromY * meter,
                thing.obstacle().radius(),
                cos,
                sin);
        dark = range < nearest ? thing.kind() == Layout.Kind.DARK : dark;
        nearest = range < nearest ? range : nearest;
      }
    }
    return dark ? Double.POSITIVE_INFINITY : nearest / meter;
  }

  /**
   * From the robot's outline at a pose and a time to the nearest thing; below zero if inside.
   * Nothing further away than the limit is looked for.
   */
  private double gap(
      double atX, double atY, double atZ, double atHeading, double seconds, double limit) {
    body.place(atX, atY, atZ, atHeading);
    double gap = layout.low().gap(body, layout.seen().gap(body, limit));
    double[] at = centresAt(seconds);
    for (int i = 0; i < layout.movers().size(); i++) {
      Layout.Thing thing = layout.movers().get(i);
      if (thing.kind() == Layout.Kind.CLIFF) {
        continue;
      }
      double toCentre =
          thing.isBall()
              ? body.gapTo(at[3 * i], at[3 * i + 1], at[3 * i + 2])
              : body.gapTo(at[3 * i], at[3 * i + 1]);
      double toSurface = toCentre - thing.obstacle().radius();
      gap = toSurface < gap ? toSurface : gap;
    }
    return gap;
  }

  /** Whether the robot starts further inside something than one that stands against it would. */
  synchronized boolean startsInside() {
    return gap(x, y, z, heading, 0, 0) + excused < 0;
  }

  @Override
  public synchronized boolean moveTo(
      double toX, double toY, double toZ, double toHeading, long nowNanos) {
    nanos = nowNanos;
    if (falls()) {
      return false;
    }
    double gap = gap(toX, toY, toZ, toHeading, seconds(nanos), searched());
    if (gap + excused < 0) {
      double staying = gap(x, y, z, heading, seconds(nanos), searched());
      if (gap < staying) {
        note(Math.min(staying, -excused), true);
        return false;
      }
    }
    x = toX;
    y = toY;
    z = toZ;
    heading = toHeading;
    note(gap, gap + excused < 0);
    return true;
  }

  /**
   * Follows a simulated robot, which nothing holds back, to its next state. Returns its gap, which
   * is below zero only for a contact, and no more than it takes to know the least.
   */
  public synchronized double observe(double[] state, long nowNanos) {
    double fromX = x;
    double fromY = y;
    take(state);
    nanos = nowNanos;
    // A body that is smaller than its step must not jump over a wall.
    double step = Math.sqrt((x - fromX) * (x - fromX) + (y - fromY) * (y - fromY));
    double gap =
        gap(x, y, z, heading, seconds(nanos), searched() + step)
            - Math.max(0, step / 2 - halfWidth);
    note(gap, gap + excused < 0);
    return falls() ? -halfWidth : gap + excused;
  }

  private boolean falls() {
    double wheel = WHEELS * halfWidth / meter;
    if (!fallen && (isOverDrop(0, wheel) || isOverDrop(0, 0) || isOverDrop(0, -wheel))) {
      fallen = true;
      note(0, true);
    }
    return fallen;
  }

  @Override
  public synchronized boolean hasFallen() {
    return fallen;
  }

  @Override
  public synchronized boolean isOverDrop(double ahead, double left) {
    for (int i = 0; i < layout.movers().size(); i++) {
      Layout.Thing thing = layout.movers().get(i);
      if (thing.kind() == Layout.Kind.CLIFF) {
        double[] at = centresAt(seconds(nanos));
        double cos = meter * StrictMath.cos(heading);
        double sin = meter * StrictMath.sin(heading);
        double dx = x + cos * ahead - sin * left - at[3 * i];
        double dy = y + sin * ahead + cos * left - at[3 * i + 1];
        if (Math.sqrt(dx * dx + dy * dy) < thing.obstacle().radius()) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public synchronized boolean isOnCharger() {
    return charger.isPresent() && charger.get().touch(x, y, heading);
  }

  /** Unless {@code [sim]} has a charger, puts contacts where the robot takes its own to be. */
  public synchronized void supposeCharger(UnaryOperator<Transform> fromTruePose) {
    if (!hasOwnCharger) {
      charger = Optional.of(new ChargerContacts(fromTruePose.apply(new Transform(x, y, heading))));
    }
  }

  private void take(double[] state) {
    x = position.length > 0 ? state[position[0]] : 0;
    y = position.length > 1 ? state[position[1]] : 0;
    z = position.length > 2 ? state[position[2]] : 0;
    heading = attitude.length == 1 ? state[attitude[0]] : 0;
  }

  /** A gap beyond this changes nothing. */
  private double searched() {
    return Math.max(least, 2 * slack);
  }

  private void note(double gap, boolean contact) {
    least = Math.min(least, gap);
    if (contact && !touching && contacts++ == 0) {
      firstContactSeconds = seconds(nanos);
    }
    touching = contact || (touching && gap + excused < RELEASE * meter);
    excused = Math.max(0, Math.min(excused, slack - gap));
  }

  @Override
  public synchronized double contactBearing() {
    if (!touching || fallen) {
      return Double.NaN;
    }
    // What is touched lies where the gap closes fastest.
    double cos = PROBE * meter * StrictMath.cos(heading);
    double sin = PROBE * meter * StrictMath.sin(heading);
    return StrictMath.atan2(closing(-sin, cos), closing(cos, sin));
  }

  private double closing(double dx, double dy) {
    return gap(x - dx, y - dy, z, heading, seconds(nanos), 2 * slack)
        - gap(x + dx, y + dy, z, heading, seconds(nanos), 2 * slack);
  }

  /** The least gap so far; infinite if there is nothing. It is below zero for an overlap. */
  public synchronized double leastGap() {
    return least;
  }

  /** How many times the body has touched something. Starting against it does not count. */
  public synchronized int contacts() {
    return contacts;
  }

  /** NaN if there was no contact. */
  public synchronized double firstContactSeconds() {
    return firstContactSeconds;
  }
}
