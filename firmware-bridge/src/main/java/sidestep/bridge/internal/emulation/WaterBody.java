package sidestep.bridge.internal.emulation;

import java.util.List;
import sidestep.bridge.internal.device.TripleBuffer;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;

/**
 * A rigid body in a current, pushed by thrusters that take a moment to spin up. It shares no code
 * with the models.
 */
public final class WaterBody implements Actuated {
  private static final long STEP_NANOS = 2_000_000;
  private static final double STEP = STEP_NANOS / 1e9;
  private static final double SPIN_UP_SECONDS = 0.08;

  /**
   * The body's true nature. The lists go along x, y and z, and then about them.
   *
   * @param lift buoyancy less weight, in N
   * @param righting the torque when it lies on its side, in N·m
   * @param afloat whether it keeps level on the surface
   */
  public record Build(
      List<Double> inertia,
      List<Double> linearDrag,
      List<Double> quadraticDrag,
      double lift,
      double righting,
      boolean afloat,
      List<Thruster> thrusters) {}

  /** Where a thruster is, and the unit vector that it pushes the body along. */
  public record Thruster(Vec position, Vec direction) {}

  private final Build build;
  private final Vec current;
  private final double[] wanted;
  private final double[] thrust;
  private Collider collider = Collider.NONE;
  private Vec position;
  private Rotation attitude;
  private Vec flow;
  private Vec spin = Vec.ZERO;
  private boolean held = true;
  private long nanos = TripleBuffer.NEVER;

  /** It is held still, as by its owner, until a thruster first runs. */
  public WaterBody(Build build, Vec current, Vec position, Rotation attitude) {
    this.build = build;
    this.current = current;
    this.position = position;
    this.attitude = attitude;
    wanted = new double[build.thrusters().size()];
    thrust = new double[wanted.length];
    flow = attitude.inverse().apply(current).times(-1);
  }

  @Override
  public synchronized void drive(int thruster, double newtons) {
    wanted[thruster] = newtons;
    held &= newtons == 0;
  }

  public synchronized double wantedThrust(int thruster) {
    return wanted[thruster];
  }

  @Override
  public synchronized boolean isPowered() {
    for (double newtons : wanted) {
      if (newtons != 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public synchronized void advanceTo(long nowNanos) {
    nanos = nanos == TripleBuffer.NEVER || held ? nowNanos : nanos;
    for (; nowNanos - nanos >= STEP_NANOS; nanos += STEP_NANOS) {
      step();
    }
  }

  // Kirchhoff's equations in the body's axes, for its velocity through the water.
  private void step() {
    Vec up = attitude.inverse().apply(Vec.UP);
    Vec momentum = Vec.of(i -> build.inertia().get(i) * flow.get(i));
    Vec force = momentum.cross(spin).plus(up.times(build.lift()));
    Vec torque =
        Vec.of(i -> build.inertia().get(3 + i) * spin.get(i))
            .cross(spin)
            .plus(momentum.cross(flow))
            .plus(Vec.UP.cross(up).times(build.righting()));
    for (int i = 0; i < thrust.length; i++) {
      thrust[i] += (wanted[i] - thrust[i]) * STEP / SPIN_UP_SECONDS;
      Vec push = build.thrusters().get(i).direction().times(thrust[i]);
      force = force.plus(push);
      torque = torque.plus(build.thrusters().get(i).position().cross(push));
    }
    flow = accelerated(flow, force, 0);
    spin = accelerated(spin, torque, 3);
    if (build.afloat()) {
      flow = new Vec(flow.x(), flow.y(), 0);
      spin = Vec.UP.times(spin.z());
    }
    Vec next = position.plus(attitude.apply(flow).plus(current).times(STEP));
    if (collider.moveTo(next.x(), next.y(), next.z(), attitude.heading(), nanos)) {
      position = next;
    } else {
      flow = attitude.inverse().apply(current).times(-1);
    }
    attitude = attitude.then(Rotation.by(spin.times(STEP))).normalised();
  }

  /** Drag is taken at the end of the step, which is stable however strong it is. */
  private Vec accelerated(Vec speed, Vec push, int first) {
    return Vec.of(
        i -> {
          double inertia = build.inertia().get(first + i);
          double drag =
              build.linearDrag().get(first + i)
                  + build.quadraticDrag().get(first + i) * Math.abs(speed.get(i));
          return (inertia * speed.get(i) + STEP * push.get(i)) / (inertia + STEP * drag);
        });
  }

  @Override
  public synchronized void confine(Collider other) {
    collider = other;
  }

  @Override
  public synchronized Motion motion() {
    return new Motion(position, attitude, flow.plus(attitude.inverse().apply(current)), spin);
  }
}
