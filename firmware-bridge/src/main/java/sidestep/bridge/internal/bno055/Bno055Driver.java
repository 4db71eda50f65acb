package sidestep.bridge.internal.bno055;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sidestep.bridge.internal.board.I2cDevice;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.Exchange;
import sidestep.bridge.internal.device.Sameness;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;

/**
 * Bosch's BNO055 in its IMU mode, which leaves out the compass: motors and steel mislead it.
 * Readings are in the robot's axes, with the heading at the start as zero.
 */
public final class Bno055Driver implements Driver {
  public static final int ADDRESS = 0x28;
  public static final List<String> READINGS =
      List.of(
          "roll_rate", "pitch_rate", "yaw_rate", "turned", "imu_q0", "imu_q1", "imu_q2", "imu_q3");

  private static final int CHIP_ID = 0x00;
  private static final int PAGE = 0x07;
  private static final int GYRO = 0x14;
  private static final int QUATERNION = 0x20;
  private static final int UNITS = 0x3B;
  private static final int MODE = 0x3D;
  private static final int IDENTITY = 0xA0;
  private static final int CONFIG_MODE = 0x00;
  private static final int IMU_MODE = 0x08;
  private static final double RADIANS_PER_STEP = Math.toRadians(1 / 16.0);

  private static final long SAMPLE_MILLIS = 10;
  private static final long MODE_CHANGE_MILLIS = 30;
  private static final double GIVE_UP_SECONDS = 3;

  // A Pi's I²C mishandles this chip's clock stretching and flips top bits, which exceeds these.
  private static final double LENGTH_ERROR = 0.01;
  private static final double TOP_RATE = 15;

  private final I2cDevice chip;
  private final Rotation mounting;
  private final Exchange exchange = new Exchange(READINGS.size(), 0);
  private final ByteBuffer data =
      ByteBuffer.allocate(QUATERNION + 8 - GYRO).order(ByteOrder.LITTLE_ENDIAN);
  private final double[] readings = new double[READINGS.size()];
  private final Stopwatch sinceOpen = new Stopwatch();
  private final Stopwatch sinceStep = new Stopwatch();
  private final Stopwatch sinceGood = new Stopwatch();
  private final Sameness sameness = new Sameness(100);
  private int setUpSteps;
  private @Nullable Rotation last;
  private Rotation unturn = Rotation.NONE;
  private double turned;

  /** The mounting turns the chip's axes into the robot's. */
  public Bno055Driver(I2cDevice chip, Rotation mounting) {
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
    if (!sinceStep.isDue(now, exchange.isReady() ? SAMPLE_MILLIS : MODE_CHANGE_MILLIS)) {
      return;
    }
    if (setUpSteps < 2) {
      setUpSteps += setUp() ? 1 : 0;
    } else if (!sample(now) && exchange.isReady()) {
      exchange.glitch();
    }
    if (!exchange.isReady() && sinceOpen.seconds(now) > GIVE_UP_SECONDS) {
      int identity = chip.read(CHIP_ID);
      throw identity < 0
          ? chip.absent()
          : identity != IDENTITY
              ? chip.impostor(identity)
              : new DeviceException(
                  name()
                      + " gives no valid attitude; slow the bus with"
                      + " dtparam=i2c_arm_baudrate=10000");
    }
  }

  /** Units can be changed only in the configuration mode, which takes a moment to enter. */
  private boolean setUp() {
    return setUpSteps == 0
        ? chip.write(PAGE, 0) && chip.read(CHIP_ID) == IDENTITY && chip.write(MODE, CONFIG_MODE)
        : chip.write(UNITS, 0) && chip.write(MODE, IMU_MODE);
  }

  private boolean sample(long now) {
    if (!chip.read(GYRO, data) || sameness.isFrozen(Arrays.hashCode(data.array()))) {
      return false;
    }
    int q = QUATERNION - GYRO;
    Vec rate = mounting.apply(Vec.of(i -> data.getShort(2 * i) * RADIANS_PER_STEP));
    Rotation raw =
        new Rotation(
            data.getShort(q) / 16384.0, Vec.of(i -> data.getShort(q + 2 + 2 * i) / 16384.0));
    if (Math.abs(raw.length() - 1) > LENGTH_ERROR || rate.length() > TOP_RATE) {
      return false;
    }
    Rotation attitude = raw.normalised().then(mounting.inverse());
    Rotation before = last;
    if (before == null) {
      unturn = Rotation.of(-attitude.heading(), 0, 0);
    } else if (2 * before.inverse().then(attitude).v().length()
        > (rate.length() + 1) * (sinceGood.seconds(now) + SAMPLE_MILLIS / 1e3)) {
      // It turned further than its own rate explains. Before the start, either sample may be the
      // bad one.
      last = exchange.isReady() ? before : null;
      return false;
    } else {
      turned += Math.IEEEremainder(attitude.heading() - before.heading(), 2 * Math.PI);
      publish(rate, unturn.then(attitude), now);
    }
    last = attitude;
    sinceGood.mark(now);
    return true;
  }

  private void publish(Vec rate, Rotation attitude, long now) {
    rate.copyTo(readings, 0);
    readings[3] = turned;
    readings[4] = attitude.w();
    attitude.v().copyTo(readings, 5);
    exchange.publish(readings, now);
    if (!exchange.isReady()) {
      exchange.ready(attitude.inverse().apply(Vec.UP).tilt());
    }
  }
}
