package sidestep.bridge.internal.emulation;

import com.pi4j.exception.Pi4JException;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CBase;
import com.pi4j.io.i2c.I2CBus;
import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.i2c.I2CProviderBase;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/** A Pi4J I²C provider whose chips are emulators. As on Linux, a missing acknowledgement throws. */
final class EmulatedI2c extends I2CProviderBase {
  private final Map<Integer, I2cEmulator> chips;
  private final LongSupplier clock;

  EmulatedI2c(Map<Integer, I2cEmulator> chipsByAddress, LongSupplier clockNanos) {
    super("emulated-i2c");
    this.chips = chipsByAddress;
    this.clock = clockNanos;
  }

  @Override
  public I2C create(I2CConfig config) {
    return new Chip(config);
  }

  /** There is no bus to lock. */
  private static final class Bus implements I2CBus {
    @Override
    public <R> R execute(I2C i2c, Callable<R> action) {
      try {
        return action.call();
      } catch (Exception e) {
        throw new Pi4JException(e);
      }
    }
  }

  private final class Chip extends I2CBase<Bus> {
    Chip(I2CConfig config) {
      super(EmulatedI2c.this, config, new Bus());
    }

    private void transfer(Predicate<I2cEmulator> action) {
      I2cEmulator chip = chips.get(device());
      if (chip == null || !action.test(chip)) {
        throw new Pi4JException("Remote I/O error");
      }
    }

    @Override
    public int write(byte[] data, int offset, int length) {
      transfer(
          chip -> chip.write(Arrays.copyOfRange(data, offset, offset + length), clock.getAsLong()));
      return length;
    }

    @Override
    public int write(byte value) {
      return write(new byte[] {value}, 0, 1);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
      byte[] bytes = new byte[length];
      transfer(chip -> chip.read(bytes, clock.getAsLong()));
      System.arraycopy(bytes, 0, buffer, offset, length);
      return length;
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      read(one, 0, 1);
      return one[0] & 0xFF;
    }

    @Override
    public int readRegister(int register) {
      write((byte) register);
      return read();
    }

    @Override
    public int readRegister(byte[] register, byte[] buffer, int offset, int length) {
      write(register, 0, register.length);
      return read(buffer, offset, length);
    }

    @Override
    public int readRegister(int register, byte[] buffer, int offset, int length) {
      return readRegister(new byte[] {(byte) register}, buffer, offset, length);
    }

    @Override
    public int writeRegister(int register, byte value) {
      return writeRegister(register, new byte[] {value}, 0, 1);
    }

    @Override
    public int writeRegister(int register, byte[] data, int offset, int length) {
      return writeRegister(new byte[] {(byte) register}, data, offset, length);
    }

    @Override
    public int writeRegister(byte[] register, byte[] data, int offset, int length) {
      byte[] all =
          ByteBuffer.allocate(register.length + length)
              .put(register)
              .put(data, offset, length)
              .array();
      return write(all, 0, all.length) - register.length;
    }
  }
}
