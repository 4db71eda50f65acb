package sidestep.bridge.internal.sensor.bno055;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.FrozenSensorDetector;
import sidestep.bridge.internal.device.Stopwatch;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.bridge.internal.io.board.I2cDevice;

/**
 * Bosch's BNO055 in its IMU mode, which leaves out the compass: motors and steel mislead it.
 * Readings are in the robot's axes, with the heading at the start as zero.
 */
public final class Bno055Driver extends Driver {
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
  private final ByteBuffer data =
      ByteBuffer.allocate(QUATERNION + 8 - GYRO).order(ByteOrder.LITTLE_ENDIAN);
  private final double[] readings = new double[READINGS.size()];
  private final Stopwatch sinceOpen = new Stopwatch();
  private final Stopwatch sinceStep = new Stopwatch();
  private final Stopwatch sinceGood = new Stopwatch();
  private final FrozenSensorDetector sameness = new FrozenSensorDetector(100);
  private final Quaternion unmount = new Quaternion();
  private final Quaternion attitude = new Quaternion();
  private final Quaternion last = new Quaternion();

  /** Takes away the heading at the start. */
  private final Quaternion unturn = new Quaternion();

  private final Quaternion fromStart = new Quaternion();
  private int setUpSteps;
  private boolean hasLast;
  private double turned;

  /** The highest rate since the last good sample, which bounds the turn since then. */
  private double peakRate;

  /** The mounting turns the chip's axes into the robot's. */
  public Bno055Driver(I2cDevice chip, Rotation mounting) {
    super(chip.name(), READINGS.size(), 0);
    this.chip = chip;
    this.mounting = mounting;
    unmount.set(mounting.inverse());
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
                      + " gives no valid attitude; a Raspberry Pi's own I²C garbles it, so use a"
                      + " software bus. In /boot/firmware/config.txt, replace dtparam=i2c_arm=on"
                      + " with dtoverlay=i2c-gpio,bus=3,i2c_gpio_sda=2,i2c_gpio_scl=3; then"
                      + " restart, and set bus = 3 for each I²C device");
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
    for (int i = 0; i < 3; i++) {
      readings[i] = data.getShort(2 * i) * RADIANS_PER_STEP;
    }
    double rate = Math.hypot(Math.hypot(readings[0], readings[1]), readings[2]);
    attitude.set(part(0), part(1), part(2), part(3));
    if (Math.abs(attitude.normalise() - 1) > LENGTH_ERROR || rate > TOP_RATE) {
      return false;
    }
    attitude.multiply(unmount);
    peakRate = Math.max(peakRate, rate);
    if (!hasLast) {
      unturn.set(Rotation.of(-attitude.heading(), 0, 0));
    } else if (last.chordTo(attitude)
        > (peakRate + 1) * (sinceGood.seconds(now) + SAMPLE_MILLIS / 1e3)) {
      // It turned further than its own rate explains. Before the start, either sample may be the
      // bad one.
      hasLast = exchange.isReady();
      return false;
    } else {
      turned += Math.IEEEremainder(attitude.heading() - last.heading(), 2 * Math.PI);
      publish(now);
    }
    last.set(attitude);
    hasLast = true;
    peakRate = rate;
    sinceGood.mark(now);
    return true;
  }

  private double part(int index) {
    return data.getShort(QUATERNION - GYRO + 2 * index) / 16384.0;
  }

  private void publish(long now) {
    mounting.applyInPlace(readings, 0);
    readings[3] = turned;
    fromStart.set(unturn);
    fromStart.multiply(attitude);
    fromStart.copyTo(readings, 4);
    exchange.publish(readings, now);
    if (!exchange.isReady()) {
      exchange.ready(fromStart.toRotation().inverse().apply(Vec.UP).tilt());
    }
  }
}
