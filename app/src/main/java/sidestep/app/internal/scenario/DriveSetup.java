package sidestep.app.internal.scenario;

import java.util.function.LongSupplier;
import sidestep.bridge.internal.device.Drive;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.emulation.EmulatedLink;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.bridge.internal.link.SerialLink;
import sidestep.bridge.internal.roomba.RoombaDriver;
import sidestep.bridge.internal.roomba.RoombaEmulator;
import sidestep.controller.internal.model.Differential;

/** A Roomba on a serial port. */
public record DriveSetup(Differential wheels, String port, int baud) {
  // Every emulated run crosses a wrap: one count starts near 2¹⁶ and the other near 2¹⁵.
  private static final double LEFT_COUNT = 65_500.3;
  private static final double RIGHT_COUNT = 32_740.6;

  public Drive open(StopLatch latch) {
    return new RoombaDriver(SerialLink.open(port, baud), wheels.wheelRadius(), latch);
  }

  /** The same driver, with an emulator that moves the body where the device would be. */
  public Drive emulate(WheeledBody body, LongSupplier clockNanos, StopLatch latch) {
    RoombaEmulator emulator =
        new RoombaEmulator(body, wheels.wheelRadius(), LEFT_COUNT, RIGHT_COUNT);
    return new RoombaDriver(new EmulatedLink(emulator, clockNanos), wheels.wheelRadius(), latch);
  }
}
