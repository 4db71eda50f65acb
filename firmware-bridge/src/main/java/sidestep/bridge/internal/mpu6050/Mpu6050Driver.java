package sidestep.bridge.internal.mpu6050;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import sidestep.bridge.internal.board.I2cDevice;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Sameness;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;

/**
 * InvenSense's MPU-6050, in the robot's axes. The robot must be still for a second while the gyro's
 * bias is measured.
 */
public final class Mpu6050Driver implements Driver {
  public static final int ADDRESS = 0x68;
  public static final List<String> READINGS =
      List.of("roll_rate", "pitch_rate", "yaw_rate", "turned", "accel_x", "accel_y", "accel_z");

  private static final int FILTER = 0x1A;
  private static final int GYRO_RANGE = 0x1B;
  private static final int ACCEL_RANGE = 0x1C;
  private static final int DATA = 0x3B;
  private static final int POWER = 0x6B;
  private static final int WHO_AM_I = 0x75;
  private static final int IDENTITY = 0x68;

  // Awake on the gyro's clock, filtered at 44 Hz, for ±500°/s and ±2 g.
  private static final int GYRO_CLOCK = 0x01;
  private static final int FILTER_44_HZ = 0x03;
  private static final int RANGE_500 = 0x08;
  private static final double RADIANS_PER_STEP = Math.toRadians(1 / 65.5);
  private static final double ACCELERATION_PER_STEP = 9.80665 / 16384;

  private static final long SAMPLE_MILLIS = 5;
  private static final long WAKE_MILLIS = 100;
  private static final int BIAS_SAMPLES = 200;
  private static final double STILL_RATE = Math.toRadians(3);
  private static final double GIVE_UP_SECONDS = 8;

  private final I2cDevice chip;
  private final Rotation mounting;
  private final Exchange exchange = new Exchange(READINGS.size(), 0);
  private final ByteBuffer data = ByteBuffer.allocate(14);
  private final Sameness sameness = new Sameness(0);
  private final double[] readings = new double[READINGS.size()];
  private final Stopwatch sinceOpen = new Stopwatch();
  private final Stopwatch sinceStep = new Stopwatch();
  private final Stopwatch sinceSample = new Stopwatch();
  private boolean awake;
  private int biasSamples;
  private Vec bias = Vec.ZERO;

  /** The mounting turns the chip's axes into the robot's. */
  public Mpu6050Driver(I2cDevice chip, Rotation mounting) {
    this.chip = chip;
    this.mounting = mounting;
  }

  @Override
  public String name() {
    return chip.name();
  }

  @Override
  public Exchange exchange() {
    return exchange;
  }

  @Override
  public void poll(long now) {
    if (!sinceStep.isDue(now, biasSamples > 0 ? SAMPLE_MILLIS : WAKE_MILLIS)) {
      return;
    }
    if (!awake) {
      wake(now);
    } else if (!chip.read(DATA, data)) {
      exchange.glitch();
    } else if (!sameness.isFrozen(Arrays.hashCode(data.array()))) {
      onSample(
          mounting.apply(Vec.of(i -> data.getShort(8 + 2 * i) * RADIANS_PER_STEP)),
          mounting.apply(Vec.of(i -> data.getShort(2 * i) * ACCELERATION_PER_STEP)),
          now);
    }
    if (!exchange.isReady() && sinceOpen.seconds(now) > GIVE_UP_SECONDS) {
      throw new DeviceException(
          name()
              + " gave no steady second to measure its bias in; keep the robot still as it starts");
    }
  }

  private void wake(long now) {
    int identity = chip.read(WHO_AM_I);
    awake =
        identity == IDENTITY
            && chip.write(POWER, GYRO_CLOCK)
            && chip.write(FILTER, FILTER_44_HZ)
            && chip.write(GYRO_RANGE, RANGE_500)
            && chip.write(ACCEL_RANGE, 0);
    if (!awake && sinceOpen.seconds(now) > 1) {
      throw identity < 0 || identity == IDENTITY ? chip.absent() : chip.impostor(identity);
    }
  }

  private void onSample(Vec raw, Vec acceleration, long now) {
    Vec rate = raw.plus(bias.times(-1));
    if (biasSamples < BIAS_SAMPLES) {
      biasSamples = rate.length() > STILL_RATE ? 1 : biasSamples + 1;
      bias = bias.plus(rate.times(1.0 / biasSamples));
      return;
    }
    readings[3] += sinceSample.lap(now) * (readings[2] + rate.z()) / 2;
    rate.copyTo(readings, 0);
    acceleration.copyTo(readings, 4);
    exchange.publish(readings, now);
    if (!exchange.isReady()) {
      exchange.ready(
          String.format(
              Locale.ROOT,
              "gyro bias %.1f°/s; %s",
              Math.toDegrees(bias.length()),
              acceleration.tilt()));
    }
  }
}
