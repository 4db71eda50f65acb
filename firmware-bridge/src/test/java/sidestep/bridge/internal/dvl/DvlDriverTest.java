package sidestep.bridge.internal.dvl;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import sidestep.bridge.internal.device.Served;
import sidestep.bridge.internal.emulation.Checksums;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.link.ScriptedLink;

class DvlDriverTest {
  /** The numbers of the example in Water Linked's protocol, with the checksum that it gives. */
  private static final String EXAMPLE =
      "wrz,0.120,-0.400,2.000,y,1.30,1.855,1e-07;0;1.4;0;1.2;0;0.2;0;1e+09,7,14,123.00,1*50\r\n";

  private final ScriptedLink link = new ScriptedLink();
  private final Served dvl = new Served(new DvlDriver(link, Rotation.NONE));

  private static int[] report(int speed, char valid) { // The speed is in mm/s.
    String text =
        "wrz,"
            + speed / 1e3
            + ",0.000,0.000,"
            + valid
            + ",1.30,0.002,0;0;0;0;0;0;0;0;0,7,14,123.00,0";
    return String.format(
            "%s*%02x\r\n",
            text,
            Checksums.remainder(text.getBytes(StandardCharsets.US_ASCII), text.length(), 8, 7))
        .chars()
        .toArray();
  }

  @Test
  void rightAndDownBecomeLeftAndUp() {
    link.feed(EXAMPLE.repeat(2).chars().toArray());
    assertThat(dvl.pass(1).readings(3, 1)).containsExactly(0.12, 0.4, -2);
  }

  @Test
  void aMountingTurnsItsAxesIntoTheRobots() {
    Served sideways = new Served(new DvlDriver(link, Rotation.of(Math.PI / 2, 0, 0)));
    link.feed(report(1, 'y'));
    link.feed(report(1, 'y'));
    assertThat(sideways.pass(1).readings(3, 1000)).containsExactly(0, 1, 0);
  }

  @Test
  void aWildOrInvalidReportIsNoReadingAndManyAreAFault() {
    link.feed(report(1, 'y'));
    link.feed(report(1, 'y'));
    link.feed(report(900, 'y'));
    link.feed(report(2, 'n'));
    assertThat(dvl.pass(1000).readings(1, 1000)).containsExactly(1);
    assertThat(dvl.pass(1000).latch.fault()).contains("cannot see the bottom");
  }

  @Test
  void recoversOnTheNextGoodReportAfterAnyDamage() {
    Random random = new Random(1);
    link.feed(report(0, 'y'));
    for (int i = 1; i < 10_000; i++) {
      int[] whole = report(41, 'y');
      link.feed(ScriptedLink.damaged(Arrays.copyOf(whole, whole.length - 2), random));
      link.feed(i % 2 == 0 ? new int[] {'\n'} : new int[0]);
      assertThat(dvl.pass(1).readings(1, 1000)).containsExactly((i - 1) % 40);
      link.feedInTwo(report(i % 40, 'y'), random, () -> dvl.pass(1));
      assertThat(dvl.readings(1, 1000)).containsExactly(i % 40);
    }
  }
}
