package sidestep.app.internal.realtime;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class JoystickTest {
  private static final double[] AHEAD = {0.2, 0, 0, 0};
  private static final double[] ZERO = new double[4];

  private long millis = -5000;
  private final Joystick joystick = new Joystick(() -> millis * 1_000_000);

  private long ticketThenWait(long wait) {
    long ticket = joystick.ticket();
    millis += wait;
    return ticket;
  }

  @Test
  void aCommandThatComesAfterTheRobotHasStoppedCannotRestartIt() {
    assertThat(joystick.post(AHEAD, ticketThenWait(10))).isTrue();
    assertThat(joystick.post(AHEAD, ticketThenWait(200))).isFalse();
    assertThat(joystick.post(AHEAD, ticketThenWait(10))).isTrue();
  }

  @Test
  void aCommandThatAReleaseOvertookIsRefused() {
    long before = ticketThenWait(10);
    assertThat(joystick.post(ZERO, 0)).isTrue();
    assertThat(joystick.post(AHEAD, before)).isFalse();
    before = ticketThenWait(10);
    joystick.release();
    assertThat(joystick.post(AHEAD, before)).isFalse();
  }

  @Test
  void anOlderCommandDoesNotReplaceANewerOne() {
    long older = ticketThenWait(50);
    assertThat(joystick.post(AHEAD, ticketThenWait(10))).isTrue();
    assertThat(joystick.post(AHEAD, older)).isFalse();
  }

  @Test
  void aTicketThatIsOldOrWasNeverGivenIsRefused() {
    assertThat(joystick.post(AHEAD, 0)).isFalse();
    assertThat(joystick.post(AHEAD, ticketThenWait(600))).isFalse();
    assertThat(joystick.post(AHEAD, Long.MAX_VALUE)).isFalse();
  }

  @Test
  void aSlowButSteadyLinkDrives() {
    long[] tickets = new long[40];
    for (int i = 0; i < tickets.length; i++) {
      tickets[i] = ticketThenWait(50);
      assertThat(i < 6 || joystick.post(AHEAD, tickets[i - 6])).isTrue();
    }
  }
}
