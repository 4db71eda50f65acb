package sidestep.bridge.internal.sensor.mpu6050;

import java.nio.ByteOrder;
import java.util.Random;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.RegisterChip;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;

/**
 * The registers of a board that is sold as an MPU-6050. Its gyro has noise, and a bias that creeps
 * as it warms.
 */
public final class Mpu6050Emulator extends RegisterChip {
  private static final double DEGREES_NOISE = 0.05;
  private static final double DEGREES_BIAS = 2;
  private static final double DEGREES_CREEP_PER_SECOND = 0.001;
  private static final double GRAVITY_NOISE = 0.004;

  /** The accelerometer's bandwidth in Hz, by the low bits of its filter's register. */
  private static final int[] BANDWIDTHS = {260, 184, 94, 44, 21, 10, 5, 460};

  /** The delay of that filter. */
  private static final double[] DELAY_SECONDS = {
    0.001, 0.002, 0.003, 0.0049, 0.0085, 0.0138, 0.019, 0.001
  };

  private final Body body;
  private final Rotation mounting;
  private final Random random;
  private final Vec bias;
  private final int accelFilter;
  private final Stopwatch sincePower = new Stopwatch();
  private final Stopwatch sinceSample = new Stopwatch();
  private Vec lastRate = Vec.ZERO;
  private Vec lastFelt = Vec.UP;

  /** A board that holds an MPU-6500, as many do. */
  public Mpu6050Emulator(Body body, Rotation mounting, Random random) {
    this(body, mounting, random, 0x70);
  }

  /** The identity is its answer to WHO_AM_I, which is 0x68 for a true MPU-6050. */
  public Mpu6050Emulator(Body body, Rotation mounting, Random random, int identity) {
    super(ByteOrder.BIG_ENDIAN);
    this.body = body;
    this.mounting = mounting;
    this.random = random;
    bias = Vec.of(i -> random.nextGaussian() * DEGREES_BIAS);
    accelFilter = identity == 0x68 ? 0x1A : 0x1D;
    // An MPU-6500 powers up awake, and the others asleep.
    registers.put(0x6B, (byte) (identity == 0x70 ? 0x01 : 0x40)).put(0x75, (byte) identity);
  }

  @Override
  protected boolean refresh(long nowNanos) {
    if ((registers.get(0x6B) & 0x40) != 0) {
      return true;
    }
    Vec rateNow = mounting.inverse().apply(body.at(nowNanos).turnRate());
    Vec feltNow = mounting.inverse().apply(body.specificForce()).times(1 / Body.GRAVITY);
    // The filter's delay puts the reading somewhere between the last sample and this one.
    double seconds = sinceSample.lap(nowNanos);
    double old = seconds > 0 ? Math.min(1, DELAY_SECONDS[registers.get(0x1A) & 7] / seconds) : 0;
    Vec rate = rateNow.times(1 - old).plus(lastRate.times(old));
    Vec felt = feltNow.times(1 - old).plus(lastFelt.times(old));
    lastRate = rateNow;
    lastFelt = feltNow;
    double creep = DEGREES_CREEP_PER_SECOND * sincePower.seconds(nowNanos);
    double noise = GRAVITY_NOISE * Math.sqrt(BANDWIDTHS[registers.get(accelFilter) & 7] / 44.0);
    for (int i = 0; i < 3; i++) {
      put(0x3B + 2 * i, (felt.get(i) + random.nextGaussian() * noise) / (2 << range(0x1C)));
      put(
          0x43 + 2 * i,
          (Math.toDegrees(rate.get(i))
                  + bias.get(i)
                  + creep
                  + random.nextGaussian() * DEGREES_NOISE)
              / (250 << range(0x1B)));
    }
    return true;
  }

  private int range(int register) {
    return (registers.get(register) >> 3) & 3;
  }

  private void put(int register, double shareOfRange) {
    registers.putShort(
        register, (short) Math.max(-32768, Math.min(32767, Math.rint(shareOfRange * 32768))));
  }
}
