package sidestep.app.internal.settings;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** A kind of physical quantity, with its units and their sizes in SI. The first unit is SI's. */
public enum Dimension {
  LENGTH(
      "a length",
      "36 mm",
      "m=1 cm=0.01 mm=0.001 km=1000 in=0.0254 inch=0.0254 inches=0.0254 ft=0.3048 meter=1 meters=1"
          + " metre=1 metres=1 centimeters=0.01 centimetres=0.01 millimeters=0.001"
          + " millimetres=0.001 feet=0.3048"),
  ANGLE("an angle", "90 deg", "rad=1 radians=1 deg=d °=d º=d degree=d degrees=d"),
  TIME(
      "a time",
      "50 ms",
      "s=1 sec=1 second=1 seconds=1 ms=0.001 us=1e-6 µs=1e-6 μs=1e-6 ns=1e-9 min=60 h=3600 secs=1"
          + " msec=0.001 milliseconds=0.001 usec=1e-6 microseconds=1e-6 nsec=1e-9 nanoseconds=1e-9"
          + " minutes=60"),
  SPEED(
      "a speed",
      "0.3 m/s",
      "m/s=1 cm/s=0.01 mm/s=0.001 in/s=0.0254 ft/s=0.3048 km/h=0.2777777777777778 mph=0.44704"
          + " kn=0.5144444444444445"),
  ACCELERATION(
      "an acceleration",
      "0.8 m/s^2",
      "m/s^2=1 cm/s^2=0.01 mm/s^2=0.001 in/s^2=0.0254 ft/s^2=0.3048"),
  TURN_RATE("a rate of turn", "90 deg/s", "rad/s=1 deg/s=d °/s=d rpm=0.10471975511965977"),
  MASS("a mass", "11 kg", "kg=1 g=0.001 lb=0.45359237"),
  INERTIA("a moment of inertia", "0.2 kg m^2", "kgm^2=1 gcm^2=1e-7"),
  FORCE("a force", "20 N", "N=1 mN=0.001 kgf=9.80665 lbf=4.4482216152605"),
  TORQUE("a torque", "2 N m", "Nm=1 mNm=0.001 uNm=1e-6 µNm=1e-6 μNm=1e-6"),
  VOLTAGE("a voltage", "12 V", "V=1 mV=0.001"),
  FREQUENCY("a frequency", "50 Hz", "Hz=1 kHz=1000 MHz=1e6"),
  SIZE("a size", "500 MB", "B=1 kB=1e3 MB=1e6 GB=1e9 KiB=1024 MiB=1048576 GiB=1073741824"),
  SHARE("a share", "20%", "=1 %=0.01 percent=0.01"),
  NUMBER("a plain number", "1.5", "");

  private static final Pattern SPACING = Pattern.compile("[\\s\\h·*]");
  private static final Pattern SQUARE = Pattern.compile("\\^?[2²]$");

  private final String noun;
  private final String example;
  private final String siUnit;

  @SuppressWarnings("ImmutableEnumChecker") // Only the constructor writes to it.
  private final Map<String, BigDecimal> sizes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  Dimension(String noun, String example, String units) {
    this.noun = noun;
    this.example = example;
    siUnit = units.split("=", 2)[0];
    for (String entry : units.split(" ", -1)) {
      String[] parts = entry.split("=", 2);
      if (parts.length == 2) {
        // A "d" stands for a degree.
        sizes.putIfAbsent(
            parts[0], new BigDecimal(parts[1].replace("d", "0.01745329251994329576923690768489")));
      }
    }
  }

  /** What kind a unit is, if it is known. */
  static Optional<Dimension> ofUnit(String unit) {
    return unit.isEmpty()
        ? Optional.empty()
        : Arrays.stream(values()).filter(each -> each.size(unit).isPresent()).findFirst();
  }

  public String noun() {
    return noun;
  }

  /** Such as: give a length, such as "36 mm". */
  public String advice() {
    return "give " + noun + ", such as " + (this == NUMBER ? example : '"' + example + '"');
  }

  public String siUnit() {
    return siUnit;
  }

  /** The size of a unit in SI. Case, spaces and the way a square is written do not matter. */
  public Optional<BigDecimal> size(String unit) {
    if (unit.isEmpty() || sizes.containsKey(unit)) {
      return Optional.ofNullable(sizes.get(unit));
    }
    String joined = SPACING.matcher(unit).replaceAll("");
    return Optional.ofNullable(
        sizes.get(SQUARE.matcher(joined).replaceAll("^2").replace("/s/s", "/s^2")));
  }
}
