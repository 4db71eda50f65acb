package sidestep.bench.faults;

import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One kind of fault, and what docs/results.md promises of it.
 *
 * @param robots those that can have it
 * @param offSeconds the motors must be off this soon after it; infinite if the run must go on
 * @param travelSeconds the robot must go no further after it than in this long at its top speed,
 *     plus its wheels' lag
 * @param blinds whether it hides where the robot goes, or puts the robot out of reach, for longer
 *     than the braking check leaves room for
 * @param shareFromStart how often it is there before the devices are opened
 * @param noticeSeconds the run must end this soon after it, even if the motors were off before
 * @param reason a pattern that the reason for the stop must hold; empty if any will do
 */
record Fault(
    String name,
    Predicate<RandomRobot> robots,
    double offSeconds,
    double travelSeconds,
    boolean blinds,
    double shareFromStart,
    double noticeSeconds,
    String reason,
    Consumer<Trial> strike) {

  /** A fault in a device that must stop the robot, which until then goes no faster than it may. */
  static Fault stopping(
      String name, Predicate<RandomRobot> robots, double seconds, Consumer<Trial> strike) {
    return new Fault(name, robots, seconds, seconds, false, 0.25, seconds, "", strike);
  }

  /** A glitch that must neither stop the robot nor put it at risk. */
  static Fault passing(String name, Predicate<RandomRobot> robots, Consumer<Trial> strike) {
    double never = Double.POSITIVE_INFINITY;
    return new Fault(name, robots, never, never, false, 0, never, "", strike);
  }

  static Predicate<RandomRobot> having(Trait... any) {
    return robot -> Stream.of(any).anyMatch(robot::has);
  }

  Fault fromStart(double share) {
    return new Fault(
        name, robots, offSeconds, travelSeconds, blinds, share, noticeSeconds, reason, strike);
  }

  Fault blinding() {
    return new Fault(
        name,
        robots,
        offSeconds,
        travelSeconds,
        true,
        shareFromStart,
        noticeSeconds,
        reason,
        strike);
  }

  Fault travelling(double seconds) {
    return new Fault(
        name, robots, offSeconds, seconds, blinds, shareFromStart, noticeSeconds, reason, strike);
  }

  Fault noticedWithin(double seconds) {
    return new Fault(
        name, robots, offSeconds, travelSeconds, blinds, shareFromStart, seconds, reason, strike);
  }

  Fault saying(String pattern) {
    return new Fault(
        name,
        robots,
        offSeconds,
        travelSeconds,
        blinds,
        shareFromStart,
        noticeSeconds,
        pattern,
        strike);
  }

  boolean mustStop() {
    return Double.isFinite(offSeconds);
  }
}
