package sidestep.app.internal.check;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import sidestep.app.internal.hardware.Axle;
import sidestep.bridge.internal.drive.wheels.Wiring;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.WheeledBody;

/**
 * Finds swapped and reversed motors and encoders, and sluggish wheels. Encoders can show only that
 * the two disagree: to tell which is at fault, someone has to watch a wheel.
 */
public final class WheelCheck {
  private static final List<String> SIDES = List.of("left", "right");
  private static final double SPEED = 0.1;

  /**
   * Of a fast wheel's top speed. With less, its speed loop would take too long to overcome
   * friction.
   */
  private static final double LEAST_SHARE = 0.04;

  private static final double SECONDS = 1;
  private static final double MOVED_METERS = 0.004;

  /** A slow wheel is driven for up to this long, so that its lag can be told from its weakness. */
  private static final double LONGEST_SECONDS = 2;

  /** A wheel that shows nothing for this long may be at full duty with a dead encoder. */
  private static final double BLIND_SECONDS = 0.5;

  private static final double REST_SECONDS = 0.4;
  private static final int MOST_RESTS = 15;

  private static final String REWIRE =
      " The board's own speed loop runs away on that, and no setting can mend it: rewire it, by"
          + " swapping ";

  /** A finding after which the motors must not keep their power. */
  private static final class Runaway extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final String problem;

    Runaway(String problem) {
      this.problem = problem;
    }
  }

  /** A wheel, where 0 is the left one, and the way that it turns, as 1 or −1. */
  public record Turn(int wheel, int sign) {}

  /** Someone who watches the wheels. */
  public interface Witness {
    /** Called before a motor is nudged. The result is called after, and may take its time. */
    Supplier<Optional<Turn>> watch();
  }

  private final Jogger jogger;
  private final Axle axle;
  private final int first;
  private final double speed;
  private final List<List<StepResponse.Sample>> steps = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<String> problems = new ArrayList<>();
  private final List<String> changes = new ArrayList<>();

  /** {@code first} is the number of the axle's left wheel among all the robot's wheels. */
  public WheelCheck(Jogger jogger, Axle axle, int first) {
    this.jogger = jogger;
    this.axle = axle;
    this.first = first;
    speed =
        Math.min(Math.max(SPEED, LEAST_SHARE * axle.wheels().maxSpeed()), axle.wheels().maxSpeed());
  }

  /** Emulated wheels say for themselves which one turned. */
  public static Witness watching(Body emulated) {
    WheeledBody body = (WheeledBody) emulated;
    return () -> {
      double[] before = {body.rolledMeters(0), body.rolledMeters(1)};
      return () -> {
        double[] rolled = {body.rolledMeters(0) - before[0], body.rolledMeters(1) - before[1]};
        int wheel = Math.abs(rolled[0]) > Math.abs(rolled[1]) ? 0 : 1;
        return Optional.of(new Turn(wheel, rolled[wheel] > 0 ? 1 : -1));
      };
    };
  }

  public CheckResult run(Witness witness) {
    try {
      checkWiring(witness);
    } catch (Runaway e) {
      jogger.stop();
      problems.add(e.problem);
      notes.add("The check was cut short to stop the motors. Run it again when that is mended.");
      return new CheckResult(notes, problems, List.of(), OptionalDouble.empty());
    }
    return new CheckResult(notes, problems, changes, judgeResponses());
  }

  private void checkWiring(Witness witness) {
    List<Turn> counted = new ArrayList<>();
    List<Turn> seen = new ArrayList<>();
    for (int motor = 0; motor < 2; motor++) {
      jogger.read();
      jogger.afterEachRead(motor == 0 && axle.hasBoardSpeedLoops() ? idleWheelTest() : () -> {});
      Supplier<Optional<Turn>> account = witness.watch();
      Optional<Turn> turn = nudge(motor);
      if (axle.hasBoardSpeedLoops()) {
        requireClosedLoop(motor, turn);
      }
      if (turn.isEmpty()) {
        problems.add(nothingMoved(motor));
      }
      turn.ifPresent(counted::add);
      awaitRest();
      jogger.restDuring(account).ifPresent(seen::add);
    }
    if (counted.size() == 2) {
      judge(
          counted,
          seen.size() == 2 && seen.get(0).wheel() != seen.get(1).wheel()
              ? Optional.of(seen)
              : Optional.empty());
    }
  }

  /**
   * Drives one motor forward, and returns what the encoders make of it. It ends at the first sign
   * of a wrong or dead encoder, on which a speed loop runs away.
   */
  private Optional<Turn> nudge(int motor) {
    double[] start = {travel(0), travel(1)};
    IntToDoubleFunction moved = wheel -> travel(wheel) - start[wheel];
    Turn expected = axle.hasBoardSpeedLoops() ? closingLoop(motor) : new Turn(motor, 1);
    double began = jogger.seconds();
    List<StepResponse.Sample> samples = new ArrayList<>();
    BooleanSupplier enough =
        () -> {
          double own = expected.sign() * moved.applyAsDouble(expected.wheel());
          double seconds = jogger.seconds() - began;
          samples.add(new StepResponse.Sample(seconds - jogger.ageSeconds(), own));
          return own < -MOVED_METERS
              || Math.abs(moved.applyAsDouble(1 - expected.wheel()))
                  > MOVED_METERS + 2 * Math.abs(own)
              || (seconds > BLIND_SECONDS && own == 0)
              || (seconds > SECONDS && own > 0.7 * speed * SECONDS);
        };
    jogger.send(jogger.only(first + motor, speed));
    jogger.hold(first + motor, speed, LONGEST_SECONDS, enough);
    int wheel = Math.abs(moved.applyAsDouble(0)) > Math.abs(moved.applyAsDouble(1)) ? 0 : 1;
    if (Math.abs(moved.applyAsDouble(wheel)) < MOVED_METERS) {
      return Optional.empty();
    }
    Turn turn = new Turn(wheel, (int) Math.signum(moved.applyAsDouble(wheel)));
    if (turn.equals(expected)) {
      steps.add(samples);
    }
    return Optional.of(turn);
  }

  private double travel(int wheel) {
    return jogger.travel(first + wheel);
  }

  /** A sluggish wheel coasts for long, and would be taken for the next motor's. */
  private void awaitRest() {
    for (int i = 0; i < MOST_RESTS; i++) {
      double left = travel(0);
      double right = travel(1);
      DoubleSummaryStatistics moved = new DoubleSummaryStatistics();
      jogger.hold(
          0,
          0,
          REST_SECONDS,
          () -> {
            moved.accept(Math.hypot(travel(0) - left, travel(1) - right));
            return false;
          });
      if (moved.getMax() < MOVED_METERS / 2) {
        return;
      }
    }
    throw new Runaway("The wheels do not come to rest" + remedy());
  }

  /** What a motor's nudge reads as, by the file's keys, if its own channel's encoder follows it. */
  private Turn closingLoop(int motor) {
    Wiring motors = axle.wiring("motor");
    Wiring encoders = axle.wiring("encoder");
    int wheel = encoders.channel(motors.channel(motor));
    return new Turn(wheel, motors.sign(motor) * encoders.sign(wheel));
  }

  private void requireClosedLoop(int motor, Optional<Turn> counted) {
    Turn turn = counted.orElseThrow(() -> new Runaway(nothingMoved(motor)));
    if (turn.wheel() != closingLoop(motor).wheel()) {
      throw new Runaway(
          "The encoders, or else the motors, are swapped." + REWIRE + "the two encoders.");
    }
    if (turn.sign() != closingLoop(motor).sign()) {
      throw new Runaway(
          "The "
              + SIDES.get(motor)
              + " encoder, or else its motor, is reversed."
              + REWIRE
              + "the encoder's A and B wires.");
    }
  }

  /** On a reversed encoder, a jolt sets off the right wheel's loop before its turn has come. */
  private Runnable idleWheelTest() {
    Turn driven = closingLoop(0);
    double drivenStart = travel(driven.wheel());
    double idleStart = travel(1 - driven.wheel());
    return () -> {
      if (driven.sign() * (travel(driven.wheel()) - drivenStart) > MOVED_METERS
          && Math.abs(travel(1 - driven.wheel()) - idleStart) > 3 * MOVED_METERS) {
        throw new Runaway(
            "The right wheel turned by itself, so its encoder is probably reversed."
                + REWIRE
                + "its A and B wires.");
      }
    };
  }

  private static String nothingMoved(int motor) {
    return "No encoder moved when the "
        + SIDES.get(motor)
        + " motor was driven; check its power and wires, and its encoder's.";
  }

  /** Returns the mean lag of the wheels whose encoders followed them. */
  private OptionalDouble judgeResponses() {
    List<StepResponse> responses =
        jogger
            .restDuring(() -> Optional.of(steps.stream().map(StepResponse::fit).toList()))
            .orElse(List.of());
    responses.stream()
        .flatMap(each -> each.flaw(speed).stream())
        .findFirst()
        .ifPresent(flaw -> problems.add("The drive is too " + flaw + remedy()));
    return responses.stream().mapToDouble(StepResponse::lagSeconds).average();
  }

  private String remedy() {
    return "; charge the battery, see that the wheels turn freely, and check "
        + (axle.hasBoardSpeedLoops()
            ? "counts_per_turn and the tuning of the board's speed loops."
            : "the figures in [drive].");
  }

  private void judge(List<Turn> counted, Optional<List<Turn>> seen) {
    if (counted.get(0).wheel() == counted.get(1).wheel()) {
      problems.add(
          "Both motors moved the "
              + SIDES.get(counted.get(0).wheel())
              + " encoder; check the wires of the other one.");
      return;
    }
    // With no witness, the motors are taken to be right.
    List<Turn> truth = seen.orElse(List.of(new Turn(0, 1), new Turn(1, 1)));
    Turn[] motors = new Turn[2];
    Turn[] encoders = new Turn[2];
    for (int command = 0; command < 2; command++) {
      Turn real = truth.get(command);
      motors[real.wheel()] = new Turn(command, real.sign());
      encoders[real.wheel()] =
          new Turn(counted.get(command).wheel(), counted.get(command).sign() * real.sign());
    }
    mend("motor", motors, seen.isPresent());
    mend("encoder", encoders, seen.isPresent());
    if (seen.isEmpty()) {
      notes.add(
          "Nobody said which wheel turned. The left one should have gone forward first, and then"
              + " the right; if not, run this on a terminal and answer its questions.");
    } else if (problems.isEmpty()) {
      notes.add("Each motor turns its own wheel forward, and each encoder counts it.");
    }
  }

  /** {@code found} says, for each true wheel, which side it goes by now and with what sign. */
  private void mend(String part, Turn[] found, boolean witnessed) {
    Wiring now = axle.wiring(part);
    if (found[0].wheel() != 0) {
      problems.add(
          "The " + (witnessed ? part + "s" : "encoders, or else the motors,") + " are swapped.");
      changes.add("swap_" + part + "s = " + !now.swapped());
    }
    for (int wheel = 0; wheel < 2; wheel++) {
      int sign = now.sign(found[wheel].wheel()) * found[wheel].sign();
      if (found[wheel].sign() < 0) {
        problems.add(
            "The "
                + SIDES.get(wheel)
                + " "
                + (witnessed ? part : "encoder, or else its motor,")
                + " is reversed.");
      }
      if (sign != now.sign(wheel)) {
        changes.add("invert_" + SIDES.get(wheel) + "_" + part + " = " + (sign < 0));
      }
    }
  }
}
