package sidestep.bridge.internal.board;

import com.pi4j.exception.Pi4JException;
import com.pi4j.io.i2c.I2C;
import java.nio.ByteBuffer;
import sidestep.bridge.internal.device.DeviceException;

/**
 * One chip on an I²C bus. A failed transfer is reported, and the driver judges whether it matters.
 */
public final class I2cDevice {
  private final String name;
  private final int bus;
  private final I2C i2c;

  I2cDevice(String name, int bus, I2C i2c) {
    this.name = name;
    this.bus = bus;
    this.i2c = i2c;
  }

  public String name() {
    return name;
  }

  /** Says whether the chip acknowledged. */
  public boolean write(int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    try {
      return i2c.write(bytes, 0, bytes.length) == bytes.length;
    } catch (Pi4JException unacknowledged) {
      return false;
    }
  }

  /** Fills the buffer from a register onward, and says whether that worked. */
  public boolean read(int register, ByteBuffer into) {
    byte[] bytes = new byte[into.capacity()];
    try {
      boolean whole = write(register) && i2c.read(bytes, 0, bytes.length) == bytes.length;
      into.put(0, bytes);
      return whole;
    } catch (Pi4JException unacknowledged) {
      return false;
    }
  }

  /** One register, or −1 if it cannot be read. */
  public int read(int register) {
    ByteBuffer one = ByteBuffer.allocate(1);
    return read(register, one) ? one.get(0) & 0xFF : -1;
  }

  public DeviceException absent() {
    return new DeviceException(
        name
            + " does not answer; check its wires and its address. `i2cdetect -y "
            + bus
            + "` lists the addresses in use");
  }

  public DeviceException impostor(int identity) {
    return new DeviceException(
        String.format(
            "%s is another kind of chip (it calls itself 0x%02X); check the type and the address",
            name, identity));
  }
}
