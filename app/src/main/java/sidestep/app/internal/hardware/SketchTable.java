package sidestep.app.internal.hardware;

import java.util.List;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.bridge.internal.drive.sketch.Sketch;
import sidestep.bridge.internal.drive.wheels.MotorPins;

/** Reads how the board of a {@code [drive]} with Sidestep's sketch is connected. */
final class SketchTable {
  static final List<String> KEYS =
      List.of(
          "port", "left", "right", "standby", "bumper", "battery", "free_speed", "counts_per_turn");

  private static final Pattern MARKED = Pattern.compile("(?i)(A|D|GP|GPIO)?\\s*(\\d{1,2})");
  private static final int HIGHEST_PIN = 99;

  private SketchTable() {}

  static Sketch read(Table table, Addresses addresses, double wheelRadius) {
    ToIntFunction<Value> pin = value -> pin(value, table, addresses);
    Table battery = table.table("battery").allowing("pin", "ratio");
    boolean watched = table.find("battery").isPresent();
    return new Sketch(
        Stream.of("left", "right")
            .map(
                side ->
                    HBridgeTable.pins(
                        table.table(side),
                        List.of("in1", "in2"),
                        (key, value) -> pin.applyAsInt(value)))
            .toList(),
        table.find("standby").map(pin::applyAsInt).orElse(MotorPins.NONE),
        table.find("bumper").map(pin::applyAsInt).orElse(MotorPins.NONE),
        watched ? pin.applyAsInt(battery.require("pin", "\"A0\"")) : MotorPins.NONE,
        watched ? battery.require("ratio", "3").plausible(Dimension.NUMBER, 1, 100) : 1,
        HBridgeTable.freeSpeed(table, wheelRadius));
  }

  /** A number, or what the board has printed beside the pin. */
  private static int pin(Value value, Table drive, Addresses addresses) {
    Matcher marked =
        MARKED.matcher(
            value.isText() ? value.text().strip() : String.valueOf(value.whole(0, HIGHEST_PIN)));
    if (!marked.matches()) {
      throw value.error("is not a pin; give its number, or a name such as \"A0\"");
    }
    boolean analog = "A".equalsIgnoreCase(marked.group(1));
    int number = Integer.parseInt(marked.group(2));
    addresses.claim("pin " + (analog ? "A" : "") + number + " of [" + drive.name() + "]", value);
    return analog ? Sketch.analog(number) : number;
  }
}
