package sidestep.app.internal.connect;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.perception.observer.Sensor;
import sidestep.controller.internal.perception.observer.Sensor.Kind;
import sidestep.controller.internal.perception.reckoning.Channels;

/** Reads {@code [connect.sensors]}: what each reading should be, given the state. */
final class SensorsTable {
  /** The noise is what the sensor has on a robot that shakes, in SI. */
  private record Reading(String channel, String device, Kind kind, double noise) {}

  private static final Map<String, Reading> READINGS = new LinkedHashMap<>();

  static {
    for (String side : List.of("left", "right")) {
      Reading travel = new Reading(side + "_travel", "drive", Kind.COUNT, 5e-4);
      READINGS.put(travel.channel, travel);
      READINGS.put(
          side + "_speed", new Reading(travel.channel, "drive", Kind.INTEGRAL, travel.noise));
    }
    add("imu", Kind.GYRO, 0.01, "roll_rate", "pitch_rate", "yaw_rate");
    add("imu", Kind.PLAIN, 1, "accel_x", "accel_y", "accel_z");
    add("imu", Kind.PLAIN, 0.01, "imu_q0", "imu_q1", "imu_q2", "imu_q3");
    add("depth", Kind.PLAIN, 0.01, "depth");
    add("dvl", Kind.PLAIN, 0.02, "dvl_vx", "dvl_vy", "dvl_vz");
  }

  private SensorsTable() {}

  private static void add(String device, Kind kind, double noise, String... names) {
    Stream.of(names).forEach(name -> READINGS.put(name, new Reading(name, device, kind, noise)));
  }

  static List<Sensor> read(
      Table table, RobotTerms robot, Channels channels, double metersPerCount) {
    table.allowing(READINGS.keySet());
    Map<String, Sensor> sensors = new LinkedHashMap<>();
    table
        .entries()
        .forEach(
            (name, value) -> {
              Reading reading = requireNonNull(READINGS.get(name));
              if (!channels.has(reading.channel)) {
                throw value.error(
                    "is read by none of the devices; remove it, or give a ["
                        + reading.device
                        + "] that has it");
              } else if (sensors.containsKey(reading.channel)) {
                throw value.error("is the second for one encoder; give its travel or its speed");
              }
              double step = reading.device.equals("drive") ? metersPerCount : 0;
              sensors.put(
                  reading.channel,
                  new Sensor(
                      reading.channel,
                      reading.device + "_time",
                      Connections.untimed(robot, value),
                      reading.kind,
                      StrictMath.hypot(reading.noise, step / 2)));
            });
    return List.copyOf(sensors.values());
  }
}
