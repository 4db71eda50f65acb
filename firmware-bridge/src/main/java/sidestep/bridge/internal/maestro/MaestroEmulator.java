package sidestep.bridge.internal.maestro;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.esc.EscEmulator;

/**
 * A Maestro's compact protocol, with ESCs on its outputs. A command byte is one with its top bit
 * set.
 */
public final class MaestroEmulator implements SerialEmulator {
  private static final int PROTOCOL_ERROR = 0x10;

  private final EscEmulator escs;
  private final List<Integer> command = new ArrayList<>();
  private final List<Integer> answers = new ArrayList<>();
  private long nanos;
  private int errors;

  public MaestroEmulator(EscEmulator escs) {
    this.escs = escs;
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    nanos = nowNanos;
    answers.forEach(wire::accept);
    answers.clear();
  }

  @Override
  public void receive(int value) {
    if (value >= 0x80) {
      errors |= command.isEmpty() ? 0 : PROTOCOL_ERROR;
      command.clear();
    } else if (command.isEmpty()) {
      errors |= PROTOCOL_ERROR;
      return;
    }
    command.add(value);
    if (value == 0xA1) {
      answers.addAll(List.of(errors & 0xFF, errors >> 8));
      errors = 0;
      command.clear();
    } else if (command.size() == 4) {
      if (command.get(0) == 0x84) {
        escs.onPulse(command.get(1), (command.get(2) + 128 * command.get(3)) / 4.0, nanos);
      }
      command.clear();
    }
  }
}
