package sidestep.app.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import sidestep.controller.internal.model.Car;

/**
 * Drives a car a little way ahead and to the left. It has no encoders, so only an IMU can judge.
 */
final class CarCheck {
  private static final double SECONDS = 1;

  private CarCheck() {}

  static Findings run(Nudger nudger, Car car) {
    double speed = Math.min(car.speed().upper() / 2, car.length() / SECONDS);
    double steering = 0.8 * car.maxSteering();
    nudger.hold(1, steering, SECONDS, () -> false);
    double before = nudger.reading("turned");
    nudger.hold(new double[] {speed, steering}, SECONDS, () -> false);
    nudger.hold(1, steering, SECONDS, () -> false);
    double share =
        (nudger.reading("turned") - before)
            / (speed * SECONDS * Math.tan(steering) / car.wheelbase());
    List<String> notes = new ArrayList<>();
    notes.add(
        "The front wheels should have turned left, and the car then rolled "
            + Math.round(100 * speed * SECONDS)
            + " cm forward. If either went the other way, add steering or speed to inverted in"
            + " [drive].");
    List<String> problems = new ArrayList<>();
    if (nudger.has("turned") && share < 0.3) {
      problems.add(
          share < -0.3
              ? "The car turned right when told to turn left, so its steering or its speed is"
                  + " inverted."
              : "The car hardly turned; check its power, the channels, and that the ESC has"
                  + " armed.");
    } else if (nudger.has("turned")) {
      notes.add("It turned " + Math.round(100 * share) + "% as far as full_scale says.");
    }
    return new Findings(notes, problems, List.of(), OptionalDouble.empty());
  }
}
