package sidestep.bench.faults;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * One kind of fault.
 *
 * @param robots a pattern for the names of the robots that can have it
 * @param seconds the motors must be off this soon after it; infinite if the run must go on through
 *     it
 */
record Fault(String name, String robots, double seconds, Consumer<Trial> strike) {
  private static final double RIDE_THROUGH = Double.POSITIVE_INFINITY;
  private static final String ANY = ".*";
  private static final String WHEELED = "(?!submarine|boat).*";

  static final List<Fault> ALL =
      List.of(
          new Fault(
              "the drive falls silent",
              "roomba|roboclaw|arduino|boat",
              0.5,
              trial -> trial.cable("drive").silent = true),
          new Fault(
              "the drive's port is lost",
              "roboclaw",
              0.5,
              trial -> trial.cable("drive").pulled = true),
          new Fault(
              "the Arduino's port is lost",
              "arduino",
              2.1,
              trial -> trial.cable("drive").pulled = true),
          new Fault(
              "the DVL falls silent",
              "submarine|boat",
              2.2,
              trial -> trial.cable("dvl").silent = true),
          new Fault(
              "the DVL's port is lost",
              "submarine|boat",
              0.1,
              trial -> trial.cable("dvl").pulled = true),
          new Fault(
              "an I²C sensor vanishes",
              "h-bridge|submarine|boat",
              0.5,
              trial -> trial.chips().remove(trial.someSensor())),
          new Fault(
              "an I²C sensor freezes",
              "h-bridge|submarine|boat",
              1.5,
              trial ->
                  trial
                      .chips()
                      .computeIfPresent(
                          trial.someSensor(), (address, chip) -> new FrozenChip(chip))),
          new Fault(
              "a bump",
              "roomba",
              0.1,
              trial -> trial.roomba().setBumpsAndDrops(1 + trial.random.nextInt(3))),
          new Fault(
              "a wheel drop",
              "roomba",
              0.1,
              trial -> trial.roomba().setBumpsAndDrops(4 << trial.random.nextInt(2))),
          new Fault("a cliff", "roomba", 0.1, trial -> trial.roomba().setCliff(true)),
          new Fault("it leaves safe mode", "roomba", 2.5, trial -> trial.roomba().plugInCharger()),
          new Fault("a low battery", "roomba", 1.3, trial -> trial.roomba().setMillivolts(9000)),
          new Fault(
              "a low battery", "roboclaw", 1.3, trial -> trial.roboClaw().setTenthsOfVolts(90)),
          new Fault(
              "an error flag",
              "roboclaw",
              0.5,
              trial -> trial.roboClaw().setStatus(1 << trial.random.nextInt(16))),
          new Fault(
              "the emergency stop", ANY, 0.1, trial -> trial.pins().set(Trial.STOP_PIN, true)),
          new Fault(
              "a leak", "submarine|boat", 0.1, trial -> trial.pins().set(Trial.LEAK_PIN, true)),
          new Fault("the wheels jam", WHEELED, 2.5, trial -> trial.wheels().jam()),
          new Fault(
              "a command that is not finite",
              ANY,
              0.15,
              trial -> trial.onCommand = input -> input[0] = Double.NaN),
          new Fault(
              "a state that is not finite",
              ANY,
              0.15,
              trial -> trial.onState = state -> state[1] = Double.NaN),
          new Fault(
              "it leaves the fence", ANY, 0.15, trial -> trial.onState = state -> state[0] += 100),
          new Fault("it goes too deep", "submarine", 0.15, trial -> trial.extraDepth = 10),
          new Fault(
              "the control thread throws",
              ANY,
              0.15,
              trial -> trial.onCommand = input -> Integer.parseInt("a bug")),
          new Fault(
              "the control thread freezes",
              ANY,
              0.5,
              trial -> trial.onCommand = input -> trial.stall(3)),
          new Fault(
              "deadlines keep being missed",
              ANY,
              2,
              trial -> trial.onCommand = input -> trial.stall(0.12)),
          new Fault("the controller is killed", ANY, 0.5, Trial::kill),
          new Fault(
              "one late tick", ANY, RIDE_THROUGH, trial -> trial.once(input -> trial.stall(0.12))),
          new Fault(
              "one wild command",
              ANY,
              RIDE_THROUGH,
              trial ->
                  trial.once(
                      input -> Arrays.setAll(input, j -> trial.random.nextGaussian() * 1e3))),
          new Fault(
              "1% of the drive's bytes are garbled",
              "roomba|roboclaw|boat", RIDE_THROUGH, trial -> trial.cable("drive").noiseFrom = 0.01),
          new Fault(
              "a few of the DVL's bytes are garbled",
              "submarine|boat",
              RIDE_THROUGH,
              trial -> trial.cable("dvl").noiseFrom = 0.002));

  boolean mustStop() {
    return Double.isFinite(seconds);
  }
}
