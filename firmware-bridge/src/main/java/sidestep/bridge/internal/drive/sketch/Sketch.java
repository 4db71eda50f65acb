package sidestep.bridge.internal.drive.sketch;

import java.util.List;
import java.util.stream.IntStream;
import sidestep.bridge.internal.drive.wheels.MotorPins;

/**
 * How a board with Sidestep's sketch is connected. A pin is its number, {@link #analog} of that, or
 * {@link MotorPins#NONE}.
 *
 * @param sides the left one first
 * @param batteryRatio the battery's voltage over that at its pin
 * @param freeSpeed the rim speed at full duty, in m/s
 */
public record Sketch(
    List<MotorPins> sides,
    int standby,
    int bumper,
    int battery,
    double batteryRatio,
    double freeSpeed) {
  /** The sketch's source, as a resource beside this class. */
  public static final String SOURCE = "sidestep.ino";

  public static final int BAUD = 115_200;

  private static final int ANALOG = 0x80;

  /** The key that each of the {@link #pins} has in {@code [drive]}. */
  private static final List<String> KEYS =
      List.of(
          ("left.pwm left.in1 left.in2 left.encoder_a left.encoder_b right.pwm right.in1 right.in2"
                  + " right.encoder_a right.encoder_b standby bumper battery.pin")
              .split(" "));

  public Sketch {
    sides = List.copyOf(sides);
  }

  /** The pin that is marked A0, A1 and so on. */
  public static int analog(int number) {
    return ANALOG + number;
  }

  /** In the order that the sketch takes them. */
  int[] pins() {
    return IntStream.concat(
            sides.stream()
                .flatMapToInt(
                    side ->
                        IntStream.of(
                            side.pwm(), side.in1(), side.in2(), side.encoderA(), side.encoderB())),
            IntStream.of(standby, bumper, battery))
        .toArray();
  }

  /** One of the {@link #pins} as the file has it, such as "left.pwm = 4". */
  String describe(int slot) {
    int pin = pins()[slot];
    boolean direction = KEYS.get(slot).endsWith("in1") && pins()[slot + 1] == MotorPins.NONE;
    return (direction ? KEYS.get(slot).replace("in1", "dir") : KEYS.get(slot))
        + " = "
        + (pin >= ANALOG ? "A" + (pin - ANALOG) : pin);
  }
}
