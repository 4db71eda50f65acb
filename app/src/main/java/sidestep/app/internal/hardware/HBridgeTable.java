package sidestep.app.internal.hardware;

import java.util.List;
import java.util.Set;
import java.util.function.ToIntBiFunction;
import java.util.function.ToIntFunction;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.bridge.internal.drive.hbridge.HBridge;
import sidestep.bridge.internal.drive.wheels.MotorPins;

/** Reads how the H-bridge of a {@code [drive]} is connected. */
final class HBridgeTable {
  static final List<String> KEYS =
      List.of(
          "left", "right", "standby", "pwm_chip", "pwm_frequency", "free_speed", "counts_per_turn");

  private HBridgeTable() {}

  static HBridge read(Table table, Addresses addresses, double wheelRadius) {
    return new HBridge(
        List.of(side(table.table("left"), addresses), side(table.table("right"), addresses)),
        table.find("standby").map(addresses::pin),
        table.find("pwm_chip").map(v -> v.whole(0, 99)),
        table
            .find("pwm_frequency")
            .map(v -> (int) v.plausible(Dimension.FREQUENCY, 500, 100_000))
            .orElse(10_000),
        freeSpeed(table, wheelRadius));
  }

  /** The rim speed at full duty. */
  static double freeSpeed(Table table, double wheelRadius) {
    return table.require("free_speed", "\"200 rpm\"").plausible(Dimension.TURN_RATE, 0.1, 1000)
        * wheelRadius;
  }

  /**
   * A Pi has too few PWM channels to give a DRV8833 two, so that has one on IN1 and a plain pin on
   * IN2.
   */
  private static MotorPins side(Table side, Addresses addresses) {
    return pins(
        side,
        List.of("pwm", "in2"),
        (key, value) ->
            key.equals("pwm") ? addresses.numbered("PWM channel", value, 3) : addresses.pin(value));
  }

  /** A motor has three pins as on a TB6612, two as on a Cytron, or the given two of a DRV8833. */
  static MotorPins pins(Table side, List<String> drv8833, ToIntBiFunction<String, Value> number) {
    side.allowing("pwm", "in1", "in2", "dir", "encoder_a", "encoder_b");
    Set<String> given = side.without(List.of("encoder_a", "encoder_b")).entries().keySet();
    if (!Set.of(Set.of("pwm", "in1", "in2"), Set.of("pwm", "dir"), Set.copyOf(drv8833))
        .contains(given)) {
      throw side.error(
          "does not have a motor's pins; give pwm, in1 and in2 for a TB6612 or an L298N, pwm and"
              + " dir for a Cytron, or "
              + String.join(" and ", drv8833)
              + " for a DRV8833");
    }
    ToIntFunction<String> pin =
        key -> side.find(key).map(value -> number.applyAsInt(key, value)).orElse(MotorPins.NONE);
    ToIntFunction<String> line = key -> number.applyAsInt(key, side.require(key, "2"));
    return new MotorPins(
        pin.applyAsInt("pwm"),
        pin.applyAsInt(given.contains("dir") ? "dir" : "in1"),
        pin.applyAsInt("in2"),
        line.applyAsInt("encoder_a"),
        line.applyAsInt("encoder_b"));
  }
}
