package sidestep.app.internal.hardware;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.world.TrueWorld;
import sidestep.bridge.internal.emulation.EmulatedBattery;
import sidestep.controller.internal.navigation.vehicle.Robot;

/**
 * The {@code [sim]} table: how the simulated or emulated robot differs from its file. The
 * controller is not told.
 *
 * @param wheelLag in seconds, if the user set it
 * @param battery makes one, given the test of whether the robot is on its charger
 * @param current the water's true velocity, if the user set it
 */
public record Emulation(
    Table table,
    TrueWorld world,
    Optional<Double> wheelLag,
    EmulatedWheels wheels,
    double massFactor,
    double dragFactor,
    Optional<List<Double>> current,
    Function<BooleanSupplier, EmulatedBattery> battery) {
  private static final double EMULATED_LAG_SECONDS = 0.12;

  /** The keys that a robot on wheels with encoders can honour. */
  public static final List<String> WHEEL_KEYS =
      Stream.concat(Stream.of("wheel_lag", "wiring"), EmulatedWheels.KEYS.stream()).toList();

  /** The keys that a vehicle on thrusters can honour. */
  public static final List<String> WATER_KEYS =
      List.of("mass_error", "drag_error", "current", "wiring");

  public static Emulation read(Table table, TrueWorld world) {
    return new Emulation(
        table.allowing(
            Stream.of(WHEEL_KEYS, WATER_KEYS, TrueWorld.KEYS, List.of("seed", "parameters", "gnss"))
                .flatMap(List::stream)
                .distinct()
                .toList()),
        world,
        table.find("wheel_lag").map(v -> v.plausible(Dimension.TIME, 0, 2)),
        new EmulatedWheels(table),
        1 + table.number("mass_error", Dimension.NUMBER, -0.9, 9, 0.0),
        1 + table.number("drag_error", Dimension.NUMBER, -0.9, 9, 0.0),
        table.find("current").map(v -> v.vector(Dimension.SPEED)),
        battery(table));
  }

  private static Function<BooleanSupplier, EmulatedBattery> battery(Table sim) {
    Table table = sim.table("battery").allowing("charge", "run_time", "charge_time");
    double charge = table.number("charge", Dimension.SHARE, 0, 1, EmulatedBattery.USUAL_CHARGE);
    double run = table.number("run_time", Dimension.TIME, 1, 1e7, EmulatedBattery.USUAL_SECONDS);
    double fill =
        table.number("charge_time", Dimension.TIME, 1, 1e7, EmulatedBattery.USUAL_SECONDS);
    long seed = sim.whole("seed", 0, Integer.MAX_VALUE, 1);
    return onCharger -> new EmulatedBattery(onCharger, charge, run, fill, seed);
  }

  /** A key that only emulated devices can honour, if one is set. */
  public Optional<Value> keyForDevices(Robot robot) {
    List<String> simulated =
        new ArrayList<>(List.of("world", "obstacle", "seed", "parameters", "current"));
    robot.newPredictor().ifPresent(learnsLag -> simulated.add("wheel_lag"));
    return table.without(simulated).entries().values().stream()
        .filter(value -> !(value.raw() instanceof Table inner && inner.isEmpty()))
        .findFirst();
  }

  /** A start for {@code sim}, where a thruster vehicle's current is one of the states. */
  public double[] inTrueCurrent(Robot robot, double[] start) {
    double[] state = start.clone();
    int[] indices = robot.indices(robot.vehicle().currentStates());
    current.ifPresent(
        flow -> IntStream.range(0, indices.length).forEach(i -> state[indices[i]] = flow.get(i)));
    return state;
  }

  /** The time constant of emulated motors. */
  public double motorLag() {
    return wheelLag.orElse(EMULATED_LAG_SECONDS);
  }

  long seed() {
    return table.whole("seed", 0, Integer.MAX_VALUE, 1);
  }

  /** How the emulated drive is truly connected. */
  public Table wiring() {
    return table.table("wiring").without(List.of(LidarTable.TRUE_MOUNTING));
  }
}
