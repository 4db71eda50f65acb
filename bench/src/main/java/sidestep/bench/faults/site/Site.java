package sidestep.bench.faults.site;

import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.controller.internal.perception.world.Transform;

/** What is truly around the robot in one run, and the changes that a fault makes to it. */
public final class Site {
  private static final int BEAMS = 120;
  private static final double ALIKE_METERS = 0.1;

  private final Clutter first;
  private Clutter clutter;
  private boolean changed;
  private Clutter.@Nullable Disc visitor;
  private DoubleBinaryOperator cover = (bearing, range) -> range;
  private Transform liftedAt = new Transform(0, 0, 0);
  private @Nullable Transform putAt;

  public Site(Clutter clutter) {
    first = clutter;
    this.clutter = clutter;
  }

  /** What stands still. */
  public Clutter clutter() {
    return clutter;
  }

  /** Whether a gap may have closed with no motion of the robot's wheels. */
  public boolean hasChanged() {
    return changed;
  }

  /** From now on the robot is somewhere that its files do not describe. */
  public void replace(Clutter other) {
    clutter = other;
    changed = true;
  }

  /** Brings in a thing, or moves the one that was brought in. */
  public void setVisitor(Clutter.Disc disc) {
    visitor = disc;
    changed = true;
  }

  /** The robot is lifted and put down, and its wheels notice nothing. */
  public void carry(Transform from, Transform to) {
    liftedAt = from;
    putAt = to;
    changed = true;
  }

  /** Where the robot is, given where its wheels have brought it. */
  public Transform locate(Transform driven) {
    if (putAt == null) {
      return driven;
    }
    return putAt.then(liftedAt.to(driven));
  }

  /** From now on the beams within an angle of a bearing give one range; infinite for no return. */
  public void cover(double middle, double halfAngle, double meters) {
    cover =
        (bearing, range) ->
            Math.abs(Math.IEEEremainder(bearing - middle, 2 * Math.PI)) <= halfAngle
                ? meters
                : range;
  }

  /** What a beam meets, from a pose in the wheels' frame and at a bearing on the robot. */
  public double range(Transform beam, double bearing) {
    Transform ray = locate(beam);
    double range = clutter.range(ray);
    return cover.applyAsDouble(
        bearing, visitor == null ? range : Math.min(range, Clutter.of(visitor).range(ray)));
  }

  /** Whether half of a lidar's view is what it would have been from a pose before any change. */
  public boolean looksLike(Transform driven, Transform believed, LidarMount mount) {
    int alike = 0;
    for (int i = 0; i < BEAMS; i++) {
      double bearing = mount.fieldOfView() * ((i + 0.5) / BEAMS - 0.5);
      double seen = clutter.range(locate(driven).then(mount.x(), mount.y(), bearing));
      double expected = first.range(believed.then(mount.x(), mount.y(), bearing));
      alike += Math.abs(seen - expected) < ALIKE_METERS ? 1 : 0;
    }
    return alike >= BEAMS / 2;
  }

  /** As {@link Clutter#gap}, for a robot that its wheels have brought to a pose. */
  public double gap(Outline robot, Transform driven) {
    Transform at = locate(driven);
    double gap = clutter.gap(robot, at);
    return visitor == null ? gap : Math.min(gap, Clutter.of(visitor).gap(robot, at));
  }
}
