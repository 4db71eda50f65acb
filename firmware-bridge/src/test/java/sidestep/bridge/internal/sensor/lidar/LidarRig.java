package sidestep.bridge.internal.sensor.lidar;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import sidestep.bridge.internal.device.DriverRunner;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedLink;
import sidestep.bridge.internal.emulation.Scenery;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.bridge.internal.io.link.Link;
import sidestep.bridge.internal.sensor.ld06.Ld06Driver;
import sidestep.bridge.internal.sensor.ld06.Ld06Emulator;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarEmulator;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarHead;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarModel;
import sidestep.bridge.internal.sensor.rplidar.RplidarDriver;
import sidestep.bridge.internal.sensor.rplidar.RplidarEmulator;

/**
 * A driver and its emulator in simulated time. The robot spins at the origin, which is off the
 * centre of a round room, so a range tells the direction in which it was measured.
 */
public final class LidarRig {
  public static final double TURN_RATE = 2;
  public static final Vec POSITION = new Vec(0.1, -0.05, 0);
  private static final double RADIUS = 2;
  private static final double CENTRE_X = 1.2;

  public static final Scenery ROOM =
      (x, y, direction, nanos) -> {
        double along = (CENTRE_X - x) * Math.cos(direction) - y * Math.sin(direction);
        double inside = RADIUS * RADIUS - Math.pow(CENTRE_X - x, 2) - y * y;
        return along + Math.sqrt(along * along + inside);
      };

  /** What is emulated. */
  public enum Device {
    LD06(LidarModel.LD06),
    EARLY_A1(LidarModel.RPLIDAR_A1),
    A1(LidarModel.RPLIDAR_A1),
    C1(LidarModel.RPLIDAR_C1);

    final LidarModel model;

    Device(LidarModel model) {
      this.model = model;
    }
  }

  public final StopLatch latch = new StopLatch();
  public final LidarHead head;
  public final LidarEmulator emulator;
  public final LidarDriver driver;
  public long now;

  /** Changes a byte on its way to the host, or loses it by giving −1. */
  IntUnaryOperator cable = value -> value;

  /** The adapter hands bytes over this often. */
  int burstMillis = 1;

  private final DriverRunner port;
  private Sweep spare = new Sweep();

  public LidarRig(Device device, long seed) {
    this(device, seed, new Mounting(0, false));
  }

  LidarRig(Device device, long seed, Mounting mounting) {
    Rotation sitting = Rotation.of(mounting.heading(), 0, mounting.upsideDown() ? Math.PI : 0);
    head = new LidarHead(device.model, ROOM, POSITION, sitting, seed);
    emulator =
        device == Device.LD06
            ? new Ld06Emulator(head, new Spinning())
            : new RplidarEmulator(
                RplidarEmulator.Kind.valueOf(device.name()), head, new Spinning());
    Link link = new EmulatedLink(new Adapter(), () -> now);
    driver =
        device == Device.LD06
            ? new Ld06Driver(link, 230_400, mounting)
            : new RplidarDriver(link, List.of(115_200, 460_800), mounting);
    port = new DriverRunner(driver, latch);
  }

  /** Lets time pass until the driver is ready or has failed. */
  public LidarRig ready() {
    while (!driver.exchange().isReady() && !latch.isStopped()) {
      pass(1);
    }
    return this;
  }

  /** Lets time pass, and returns the turns that came. */
  public List<Sweep> pass(int millis) {
    List<Sweep> turns = new ArrayList<>();
    for (int i = 0; i < millis; i++) {
      port.poll(now += 1_000_000);
      if (driver.take(spare)) {
        turns.add(spare);
        spare = new Sweep();
      }
    }
    return turns;
  }

  /** The range that a beam should have, if it was measured so many seconds after its stamp. */
  static double trueRange(Sweep turn, int beam, double lateSeconds) {
    double nanos = turn.firstNanos + (turn.lastNanos - turn.firstNanos) * beam / (turn.count - 1.0);
    double heading = TURN_RATE * (nanos / 1e9 + lateSeconds);
    Vec lidar = Rotation.of(heading, 0, 0).apply(POSITION);
    return ROOM.range(lidar.x(), lidar.y(), heading + turn.bearings[beam], 0);
  }

  private static final class Spinning implements Body {
    private long nanos;

    @Override
    public void advanceTo(long nowNanos) {
      nanos = nowNanos;
    }

    @Override
    public Motion motion() {
      Rotation attitude = Rotation.of(TURN_RATE * nanos / 1e9, 0, 0);
      return new Motion(Vec.ZERO, attitude, Vec.ZERO, Vec.UP.times(TURN_RATE));
    }
  }

  private final class Adapter implements SerialEmulator {
    private final List<Integer> held = new ArrayList<>();

    @Override
    public void advanceTo(long nowNanos, IntConsumer wire) {
      emulator.advanceTo(nowNanos, value -> held.add(cable.applyAsInt(value)));
      if (nowNanos / 1_000_000 % burstMillis == 0) {
        held.stream().filter(value -> value >= 0).forEach(wire::accept);
        held.clear();
      }
    }

    @Override
    public void receive(int value) {
      emulator.receive(value);
    }

    @Override
    public void setDtr(boolean asserted) {
      emulator.setDtr(asserted);
    }

    @Override
    public void setBaud(int baud) {
      emulator.setBaud(baud);
    }
  }
}
