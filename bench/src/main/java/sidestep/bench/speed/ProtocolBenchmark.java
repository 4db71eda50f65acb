package sidestep.bench.speed;

import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import sidestep.app.internal.hardware.Devices;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bench.example.Checkout;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.EmulatedBoard;

/**
 * Fifty milliseconds of one driver with its emulator. This is a port thread's work, not the control
 * thread's.
 */
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class ProtocolBenchmark extends Measured {
  private static final int POLLS = 50;

  /** An example, one of its tables, and the type of a device that the example lacks. */
  @Param({
    "roomba.drive",
    "roboclaw.drive",
    "arduino.drive",
    "h-bridge.drive",
    "boat.drive",
    "boat.imu",
    "submarine.drive",
    "submarine.imu",
    "submarine.depth",
    "submarine.dvl",
    "roboclaw.lidar.ld06",
    "roboclaw.lidar.rplidar"
  })
  public String device;

  private Devices devices;
  private long nanos;

  @Setup
  public void open() {
    List<String> parts = List.of(device.split("\\.", 3));
    List<String> added =
        parts.stream()
            .skip(2)
            .map(type -> parts.get(1) + "={port='added',type='" + type + "'}")
            .toList();
    Scenario scenario = Scenario.load(List.of(Checkout.example(parts.get(0) + ".toml")), added);
    EmulatedBoard board = new EmulatedBoard(() -> nanos);
    scenario.hardware().emulate(board, scenario.starts().nominal());
    devices =
        new Devices(
            board,
            scenario.hardware().specs().stream()
                .filter(each -> each.table().equals(parts.get(1)))
                .toList(),
            new StopLatch());
  }

  @Benchmark
  public void period() {
    for (int i = 0; i < POLLS; i++) {
      nanos += 1_000_000;
      devices.poll(nanos);
    }
    if (devices.latch().isStopped()) {
      throw new IllegalStateException(devices.latch().fault());
    }
  }
}
