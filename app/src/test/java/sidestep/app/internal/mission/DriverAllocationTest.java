package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.Driver;
import sidestep.bridge.internal.device.DriverRunner;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.I2cEmulator;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.sensor.lidar.Lidar;
import sidestep.bridge.internal.sensor.lidar.Sweep;

/** What a port's thread allocates while the robot moves, less what the emulators do. */
class DriverAllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int MOST_STRETCHES = 4;

  /** Longer than a DVL's periodic cycle. */
  private static final int STRETCH_MILLIS = 11_000;

  private long nanos;
  private long emulatorBytes;
  private final EmulatedBoard board = new EmulatedBoard(() -> nanos);
  private final StopLatch latch = new StopLatch();
  private final Sweep sweep = new Sweep();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          roomba    | drive |
          roboclaw  | drive |
          arduino   | drive |
          arduino-sketch | drive | drive.battery={pin='A0',ratio=3}
          h-bridge  | drive |
          submarine | drive |
          car       | drive |
          submarine | drive | drive={type='maestro',port='/dev/ttyACM0'}
          submarine | imu   | imu.type=bno055
          submarine | imu   | imu.type=mpu6050
          submarine | depth |
          submarine | dvl   | dvl.mounting.heading=1
          roomba    | lidar | lidar={type='ld06',port='/dev/ttyUSB1'}
          roomba    | lidar | lidar={type='rplidar',port='/dev/ttyUSB1'}
          roomba    | lidar | lidar={type='rplidar',port='/dev/ttyUSB1',baud=460800}
          """)
  void noDriverAllocatesOnceItRuns(String example, String table, String setting) {
    Scenario scenario =
        setting == null ? Emulated.scenario(example) : Emulated.scenario(example, setting);
    Body body = scenario.hardware().emulate(board, scenario.starts().nominal());
    board.serials().replaceAll((port, device) -> new MeteredSerial(device));
    board.chips(1).replaceAll((address, chip) -> new MeteredChip(chip));
    Driver driver =
        scenario.hardware().specs().stream()
            .filter(spec -> spec.table().equals(table))
            .findFirst()
            .orElseThrow()
            .open()
            .apply(board);
    DriverRunner port = new DriverRunner(driver, latch);
    while (!driver.exchange().isReady() && !latch.isStopped()) {
      pollOnce(port, driver, body);
    }
    // The JVM creates a class's strings once, when it pleases. A driver's garbage would show in
    // every stretch.
    double[] command = new double[scenario.model().inputs().size()];
    long bytes = -1;
    for (int stretch = 0; stretch < MOST_STRETCHES && bytes != 0; stretch++) {
      bytes = 0;
      for (int i = 0; i < STRETCH_MILLIS; i++) {
        Arrays.fill(command, 0.15 * Math.sin(nanos / 1e9));
        driver.exchange().command(command, nanos);
        bytes += pollOnce(port, driver, body);
      }
    }
    assertThat(latch.fault()).isNull();
    assertThat(bytes).as(driver.name()).isZero();
  }

  /** Lets a millisecond pass, and returns the bytes that the port and its driver allocated. */
  private long pollOnce(DriverRunner port, Driver driver, Body body) {
    nanos += 1_000_000;
    board.poll(nanos);
    body.advanceTo(nanos);
    long before = allocated() - emulatorBytes;
    port.poll(nanos);
    if (driver instanceof Lidar lidar) {
      lidar.take(sweep);
    }
    return allocated() - emulatorBytes - before;
  }

  private static long allocated() {
    return THREADS.getCurrentThreadAllocatedBytes();
  }

  private final class MeteredSerial implements SerialEmulator {
    private final SerialEmulator device;

    MeteredSerial(SerialEmulator device) {
      this.device = device;
    }

    @Override
    public void advanceTo(long nowNanos, IntConsumer wire) {
      emulatorBytes -= allocated();
      device.advanceTo(nowNanos, wire);
      emulatorBytes += allocated();
    }

    @Override
    public void receive(int value) {
      emulatorBytes -= allocated();
      device.receive(value);
      emulatorBytes += allocated();
    }
  }

  private final class MeteredChip implements I2cEmulator {
    private final I2cEmulator chip;

    MeteredChip(I2cEmulator chip) {
      this.chip = chip;
    }

    @Override
    public boolean write(byte[] bytes, long nowNanos) {
      emulatorBytes -= allocated();
      boolean acknowledged = chip.write(bytes, nowNanos);
      emulatorBytes += allocated();
      return acknowledged;
    }

    @Override
    public boolean read(byte[] into, long nowNanos) {
      emulatorBytes -= allocated();
      boolean acknowledged = chip.read(into, nowNanos);
      emulatorBytes += allocated();
      return acknowledged;
    }
  }
}
