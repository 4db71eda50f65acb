package sidestep.bench.faults.stage;

import java.util.Random;
import java.util.function.IntConsumer;
import sidestep.bridge.internal.device.DeviceException;
import sidestep.bridge.internal.emulation.SerialEmulator;

/** A serial cable that can be made to fail. */
public final class Cable implements SerialEmulator {
  public final SerialEmulator device;
  public boolean silent;
  public boolean pulled;

  /** The chance that a byte is changed on its way from the device, and to it. */
  public double noiseFrom;

  public double noiseTo;

  private final Random random;

  Cable(SerialEmulator device, Random random) {
    this.device = device;
    this.random = random;
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    device.advanceTo(
        nowNanos, silent || pulled ? value -> {} : value -> wire.accept(garbled(value, noiseFrom)));
    if (pulled) {
      throw new DeviceException("lost the port");
    }
  }

  @Override
  public void receive(int value) {
    device.receive(garbled(value, noiseTo));
  }

  @Override
  public void setDtr(boolean asserted) {
    device.setDtr(asserted);
  }

  @Override
  public void setBaud(int baud) {
    device.setBaud(baud);
  }

  private int garbled(int value, double chance) {
    return chance > 0 && random.nextDouble() < chance ? value ^ (1 + random.nextInt(255)) : value;
  }
}
