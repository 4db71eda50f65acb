package sidestep.app.internal.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sidestep.controller.internal.navigation.vehicle.Actuator;
import sidestep.controller.internal.navigation.vehicle.marine.ThrusterVehicle;

/**
 * Finds swapped and reversed thrusters, by matching the motion that each gives to those in the
 * file.
 */
public final class ThrusterCheck {
  private static final List<String> MOTION =
      List.of("dvl_vx", "dvl_vy", "dvl_vz", "roll_rate", "pitch_rate", "yaw_rate");
  private static final double SHARE = 0.25;
  private static final double SECONDS = 0.8;
  private static final double SETTLE_SECONDS = 3;

  /** The least cosine between a motion and a thruster's that counts as a match. */
  private static final double MATCH = 0.6;

  /** Under this share of the expected speed, nothing ran. */
  private static final double FEEBLE = 0.1;

  private final Jogger jogger;
  private final List<Actuator> thrusters;
  private final List<Double> inertia;

  public ThrusterCheck(Jogger jogger, ThrusterVehicle vehicle) {
    this.jogger = jogger;
    thrusters = vehicle.actuators();
    inertia = vehicle.hull().inertia();
  }

  public CheckResult run() {
    List<String> notes = new ArrayList<>();
    List<String> problems = new ArrayList<>();
    List<String> changes = new ArrayList<>();
    List<Double> lags = new ArrayList<>();
    for (int j = 0; j < thrusters.size(); j++) {
      Actuator thruster = thrusters.get(j);
      double push =
          SHARE
              * (thruster.limits().upper() > 0
                  ? thruster.limits().upper()
                  : thruster.limits().lower());
      List<double[]> response = nudge(j, push);
      double[] motion = response.get(response.size() - 1);
      double[] expected = signature(thruster, push);
      // It gets the benefit of the doubt against a thruster that the sensors cannot tell it from.
      Actuator best =
          Collections.max(
              thrusters,
              Comparator.comparingDouble(
                  each ->
                      Math.abs(cosine(motion, signature(each, push)))
                          + (each.equals(thruster) ? 0.02 : 0)));
      double match = cosine(motion, signature(best, push));
      if (length(expected) == 0) {
        notes.add(
            "No sensor can see what "
                + thruster.name()
                + " does; watch that it pushes as the file says.");
      } else if (length(motion) < FEEBLE * length(expected) || Math.abs(match) < MATCH) {
        problems.add(
            "Nothing moved as a thruster would when "
                + thruster.name()
                + " was driven; is the robot free in the water, and the ESC powered?");
      } else {
        judge(thruster, best, match, problems, changes);
        lags.add(
            SECONDS
                * IntStream.range(0, response.size())
                    .filter(i -> length(response.get(i)) > FEEBLE * length(motion))
                    .findFirst()
                    .orElse(0)
                / response.size());
      }
    }
    if (problems.isEmpty()) {
      notes.add("Each thruster that a sensor can see pushes as the file says.");
    }
    return new CheckResult(
        notes, problems, changes, lags.stream().mapToDouble(Double::doubleValue).min());
  }

  private static void judge(
      Actuator driven, Actuator ran, double match, List<String> problems, List<String> changes) {
    if (!ran.equals(driven)) {
      problems.add("The channel of " + driven.name() + " is swapped: it runs " + ran.name() + ".");
      changes.add("channels." + ran.name() + " = the number that " + driven.name() + " has now");
    }
    if (match < 0) {
      problems.add("The thruster " + ran.name() + " is reversed.");
      changes.add(
          "inverted = [\"" + ran.name() + "\"], or take it out of that list if it is there");
    }
  }

  /** The change in motion at each moment of a push. */
  private List<double[]> nudge(int thruster, double push) {
    jogger.rest(SETTLE_SECONDS);
    double[] before = motion();
    List<double[]> response = new ArrayList<>();
    jogger.hold(
        thruster,
        push,
        SECONDS,
        () ->
            !response.add(
                IntStream.range(0, 6).mapToDouble(i -> motion()[i] - before[i]).toArray()));
    jogger.rest(0.1);
    return response;
  }

  // Each speed is scaled by the root of its inertia, so that moving and turning compare as
  // energies.
  private double[] motion() {
    return IntStream.range(0, 6)
        .mapToDouble(i -> jogger.reading(MOTION.get(i)) * Math.sqrt(inertia.get(i)))
        .toArray();
  }

  private double[] signature(Actuator thruster, double push) {
    return IntStream.range(0, 6)
        .mapToDouble(
            i ->
                jogger.has(MOTION.get(i))
                    ? thruster.effect().get(i) * push * SECONDS / Math.sqrt(inertia.get(i))
                    : 0)
        .toArray();
  }

  private static double length(double[] vector) {
    return Arrays.stream(vector).reduce(0, Math::hypot);
  }

  private static double cosine(double[] a, double[] b) {
    double dot = IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    return dot == 0 ? 0 : dot / (length(a) * length(b));
  }
}
