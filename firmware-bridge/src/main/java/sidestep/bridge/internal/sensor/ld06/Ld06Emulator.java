package sidestep.bridge.internal.sensor.ld06;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.Checksums;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarEmulator;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarHead;

/** An LD06 that has just been given power. The host hears it from the middle of a packet. */
public final class Ld06Emulator extends LidarEmulator {
  private final ByteBuffer packet = ByteBuffer.allocate(47).order(ByteOrder.LITTLE_ENDIAN);
  private final int clockOffsetMillis;
  private int unheard;

  public Ld06Emulator(LidarHead head, Body body) {
    super(head, body, 230_400);
    clockOffsetMillis = chance(30_000);
    unheard = 1 + chance(packet.capacity() - 1);
  }

  @Override
  protected int beamsInPacket() {
    return 12;
  }

  @Override
  protected void scan() {
    packet.clear().put((byte) 0x54).put((byte) 0x2C);
    packet.putShort((short) Math.round(head.degreesPerSecond()));
    for (int i = 0; i < beamsInPacket(); i++) {
      head.step();
      if (i == 0) {
        packet.putShort(hundredths());
      }
      long millimeters = Math.round(1000 * head.measure());
      packet.putShort((short) millimeters).put((byte) (millimeters == 0 ? 0 : 220));
    }
    packet.putShort(hundredths());
    packet.putShort((short) Math.floorMod(head.nanos() / 1_000_000 + clockOffsetMillis, 30_000));
    packet.put((byte) Checksums.remainder(packet.array(), packet.position(), 8, 0x4D));
    sendPacket(packet.array(), unheard);
    unheard = 0;
  }

  private short hundredths() {
    return (short) (Math.round(100 * head.degrees()) % 36_000);
  }

  /** It has no wire to listen on. */
  @Override
  public void receive(int value) {}
}
