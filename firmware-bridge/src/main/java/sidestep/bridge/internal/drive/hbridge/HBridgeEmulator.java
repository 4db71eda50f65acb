package sidestep.bridge.internal.drive.hbridge;

import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import sidestep.bridge.internal.drive.wheels.MotorPins;
import sidestep.bridge.internal.emulation.EmulatedPins;
import sidestep.bridge.internal.emulation.EncodedMotors;

/**
 * The truth table of a TB6612, a Cytron or a DRV8833 between the pins and a body's motors, and its
 * encoders' edges.
 */
public final class HBridgeEmulator implements LongConsumer {
  /** The duty that is lost where a motor coasts between pulses, and its current dies away. */
  private static final double COASTING_LOSS = 0.15;

  private final EmulatedPins pins;
  private final HBridge bridge;
  private final EncodedMotors body;
  private final double metersPerCount;
  private final long[] counts = new long[2];

  public HBridgeEmulator(
      EmulatedPins pins, HBridge bridge, EncodedMotors body, double metersPerCount) {
    this.pins = pins;
    this.bridge = bridge;
    this.body = body;
    this.metersPerCount = metersPerCount;
    body.setFreeSpeed(bridge.freeSpeed());
    IntStream.range(0, 2).forEach(this::showCount);
  }

  @Override
  public void accept(long nowNanos) {
    body.advanceTo(nowNanos);
    body.setDuties(duty(0), duty(1));
    for (int side = 0; side < 2; side++) {
      long reached = (long) Math.floor(body.travelMeters(side) / metersPerCount);
      while (counts[side] != reached) {
        counts[side] += Long.signum(reached - counts[side]);
        showCount(side);
      }
    }
  }

  private double duty(int index) {
    MotorPins side = bridge.sides().get(index);
    double pulses = pins.duty(side.pwm());
    if (!bridge.standby().map(pins::isHigh).orElse(true)) {
      return 0;
    } else if (side.in1() == MotorPins.NONE) {
      return pins.isHigh(side.in2())
          ? pulses - 1
          : Math.max(0, (pulses - COASTING_LOSS) / (1 - COASTING_LOSS));
    }
    boolean forward = pins.isHigh(side.in1());
    return pulses
        * Boolean.compare(
            forward, side.in2() == MotorPins.NONE ? !forward : pins.isHigh(side.in2()));
  }

  /** AB goes 00, 10, 11, 01 as the count rises. */
  private void showCount(int index) {
    int phase = Math.floorMod(counts[index], 4);
    pins.set(bridge.sides().get(index).encoderA(), phase == 1 || phase == 2);
    pins.set(bridge.sides().get(index).encoderB(), phase >= 2);
  }
}
