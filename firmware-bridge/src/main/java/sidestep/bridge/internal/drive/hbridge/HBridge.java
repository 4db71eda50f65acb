package sidestep.bridge.internal.drive.hbridge;

import java.util.List;
import java.util.Optional;
import sidestep.bridge.internal.drive.wheels.MotorPins;

/**
 * How an H-bridge such as a TB6612 or an L298N is connected.
 *
 * @param sides the left one first. Each has one PWM channel. With no {@code in1}, that is on a
 *     DRV8833's first input.
 * @param standby a pin that must be high for the bridge to work
 * @param pwmChip the chip's number in Linux, if it is not to be found from the board
 * @param freeSpeed the rim speed at full duty, in m/s
 */
public record HBridge(
    List<MotorPins> sides,
    Optional<Integer> standby,
    Optional<Integer> pwmChip,
    int pwmHertz,
    double freeSpeed) {

  public HBridge {
    sides = List.copyOf(sides);
  }
}
