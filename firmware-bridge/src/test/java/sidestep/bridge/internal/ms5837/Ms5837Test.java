package sidestep.bridge.internal.ms5837;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import sidestep.bridge.internal.board.ScriptedChip;
import sidestep.bridge.internal.device.Served;
import sidestep.bridge.internal.emulation.I2cEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;

class Ms5837Test {
  /**
   * The constants of the data sheet's example, with the CRC that the maker's routine gives them.
   */
  private static final long[] WORDS = {0x9340, 34982, 36352, 20328, 22354, 26646, 26146};

  @Test
  void theDataSheetsExampleIsFourBar() {
    assertThat(new Calibration(WORDS).pascals(4_958_179, 6_815_414))
        .isCloseTo(399_980, within(10.0));
  }

  @Test
  void aFlippedBitInTheConstantsFailsTheCrc() {
    assertThat(new Calibration(WORDS).isIntact()).isTrue();
    for (int bit = 0; bit < 16 * WORDS.length; bit++) {
      long[] words = WORDS.clone();
      words[bit / 16] ^= 1 << (bit % 16);
      assertThat(new Calibration(words).isIntact()).isFalse();
    }
  }

  @Test
  void readsTheDepthOfColdWaterBetweenFailedTransfers() {
    Ms5837Emulator sensor =
        new Ms5837Emulator(new WheeledBody(1, 1, new double[3]), 997, new Random(1));
    Random random = new Random(2);
    AtomicLong now = new AtomicLong();
    I2cEmulator flaky =
        new I2cEmulator() {
          @Override
          public boolean write(byte[] bytes, long nanos) {
            return random.nextInt(20) > 0 && sensor.write(bytes, nanos);
          }

          @Override
          public boolean read(byte[] into, long nanos) {
            return random.nextInt(20) > 0 && sensor.read(into, nanos);
          }
        };
    Served depth = new Served(new Ms5837Driver(ScriptedChip.open(flaky, now::get), 997));
    for (int i = 0; i < 60_000; i++) {
      now.set(depth.pass(1).now);
      if (i > 1000) {
        assertThat(depth.readings(1, 1)[0]).isCloseTo(2, within(0.012));
      }
    }
    assertThat(depth.exchange.glitches()).isPositive();
  }
}
