package sidestep.bridge.internal.sensor.mpu6050;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.FrozenSensorDetector;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.bridge.internal.io.board.I2cDevice;

/**
 * InvenSense's MPU-6050, or a later chip that is sold as one, in the robot's axes. The robot must
 * be still for a second while the gyro's bias is measured.
 */
public final class Mpu6050Driver extends Driver {
  public static final int ADDRESS = 0x68;
  public static final List<String> READINGS =
      List.of("roll_rate", "pitch_rate", "yaw_rate", "turned", "accel_x", "accel_y", "accel_z");

  private static final int RATE_DIVIDER = 0x19;
  private static final int FILTER = 0x1A;
  private static final int GYRO_RANGE = 0x1B;
  private static final int ACCEL_RANGE = 0x1C;
  private static final int ACCEL_FILTER = 0x1D;
  private static final int DATA = 0x3B;
  private static final int POWER = 0x6B;
  private static final int STANDBY = 0x6C;
  private static final int WHO_AM_I = 0x75;
  private static final int GENUINE = 0x68;

  /** By what they answer to WHO_AM_I. Their data registers and their scales are the same. */
  private static final Map<Integer, String> CHIPS =
      Map.of(GENUINE, "an MPU-6050", 0x70, "an MPU-6500", 0x72, "a clone", 0x98, "an ICM-20689");

  // Awake on the gyro's clock, filtered at 44 Hz, for ±500°/s and ±2 g.
  private static final int GYRO_CLOCK = 0x01;
  private static final int FILTER_44_HZ = 0x03;
  private static final int RANGE_500 = 0x08;
  private static final double RADIANS_PER_STEP = Math.toRadians(1 / 65.5);
  private static final double ACCELERATION_PER_STEP = 9.80665 / 16384;

  private static final long SAMPLE_MILLIS = 5;
  private static final long FILTER_DELAY_NANOS = 4_900_000;
  private static final long WAKE_MILLIS = 100;
  private static final int BIAS_SAMPLES = 200;
  private static final double STILL_RATE = Math.toRadians(3);
  private static final double GIVE_UP_SECONDS = 8;

  private final I2cDevice chip;
  private final Rotation mounting;
  private final ByteBuffer data = ByteBuffer.allocate(14);
  private final FrozenSensorDetector sameness = new FrozenSensorDetector(0);
  private final double[] readings = new double[READINGS.size()];
  private final Stopwatch sinceOpen = new Stopwatch();
  private final Stopwatch sinceStep = new Stopwatch();
  private final Stopwatch sinceSample = new Stopwatch();
  private final double[] rate = new double[3];
  private final double[] bias = new double[3];
  private int identity;
  private boolean awake;
  private int biasSamples;

  /** The mounting turns the chip's axes into the robot's. */
  public Mpu6050Driver(I2cDevice chip, Rotation mounting) {
    super(chip.name(), READINGS.size(), 0);
    this.chip = chip;
    this.mounting = mounting;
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
      onSample(now);
    }
    if (!exchange.isReady() && sinceOpen.seconds(now) > GIVE_UP_SECONDS) {
      throw new DeviceException(
          name()
              + " gave no steady second to measure its bias in; keep the robot still as it starts");
    }
  }

  // The chip keeps what another program set, so each register that matters is written. The later
  // chips filter the accelerometer by a register of its own, which on an MPU-6050 has another use.
  private void wake(long now) {
    identity = chip.read(WHO_AM_I);
    boolean known = CHIPS.containsKey(identity);
    awake =
        known
            && chip.write(POWER, GYRO_CLOCK)
            && chip.write(STANDBY, 0)
            && chip.write(RATE_DIVIDER, 0)
            && chip.write(FILTER, FILTER_44_HZ)
            && chip.write(GYRO_RANGE, RANGE_500)
            && chip.write(ACCEL_RANGE, 0)
            && (identity == GENUINE || chip.write(ACCEL_FILTER, FILTER_44_HZ));
    if (!awake && sinceOpen.seconds(now) > 1) {
      throw identity < 0 || known ? chip.absent() : chip.impostor(identity);
    }
  }

  private void onSample(long now) {
    for (int i = 0; i < 3; i++) {
      rate[i] = data.getShort(8 + 2 * i) * RADIANS_PER_STEP - bias[i];
      readings[4 + i] = data.getShort(2 * i) * ACCELERATION_PER_STEP;
    }
    if (biasSamples < BIAS_SAMPLES) {
      biasSamples = length(rate) > STILL_RATE ? 1 : biasSamples + 1;
      for (int i = 0; i < 3; i++) {
        bias[i] += rate[i] / biasSamples;
      }
      return;
    }
    mounting.applyInPlace(rate, 0);
    mounting.applyInPlace(readings, 4);
    readings[3] += sinceSample.lap(now) * (readings[2] + rate[2]) / 2;
    System.arraycopy(rate, 0, readings, 0, 3);
    exchange.publish(readings, now - FILTER_DELAY_NANOS);
    if (!exchange.isReady()) {
      exchange.ready(describe());
    }
  }

  private String describe() {
    return String.format(
        Locale.ROOT,
        "%s (0x%02X); gyro bias %.1f°/s; %s",
        CHIPS.get(identity),
        identity,
        Math.toDegrees(length(bias)),
        new Vec(readings[4], readings[5], readings[6]).tilt());
  }

  private static double length(double[] vector) {
    return Math.hypot(Math.hypot(vector[0], vector[1]), vector[2]);
  }
}
