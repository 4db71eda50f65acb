package sidestep.app.internal.mission;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import sidestep.bridge.internal.emulation.SerialEmulator;

/**
 * A Roomba drawn at random from those that its documents leave possible. It shares nothing with
 * {@code RoombaEmulator}, and knows only the commands that the driver sends. Lengths are in mm.
 */
final class OtherRoomba implements SerialEmulator {
  private static final double STEP_SECONDS = 0.001;
  private static final double COUNT = Math.PI * 72 / 508.8;
  private static final double TRACK = 235;

  /** How a wheel follows its set speed. */
  enum Response {
    FIRST_ORDER,
    SECOND_ORDER,
    LIMITED_ACCELERATION,
    PI_WITH_FRICTION
  }

  /** What moves the count: slots that pass, distance rolled, or the true signed travel. */
  enum Counting {
    EDGES,
    DISTANCE,
    SIGNED
  }

  /** The speed that a request of 11 mm/s or more gives. */
  enum Steps {
    FROM_TEN(request -> 10.5 + 28.5 * Math.ceil((request - 10.5) / 28.5)),
    FROM_ZERO(request -> 28.5 * Math.ceil(request / 28.5)),
    NONE(request -> request);

    private final IntToDoubleFunction speed;

    Steps(IntToDoubleFunction speed) {
      this.speed = speed;
    }
  }

  /** Which speed gives the counts their sign. */
  enum Sign {
    REQUESTED,
    ROUNDED,
    DELAYED
  }

  /**
   * One robot's habits.
   *
   * @param actsAtOnce whether a command takes effect on arrival, and not at the next frame
   * @param latencyMillis how often the serial adapter hands over what it has
   * @param jitterMillis the most by which a frame is late, which also delays those after it
   */
  record Build(
      Response response,
      Counting counting,
      Steps steps,
      double lagSeconds,
      int deadMillis,
      Sign sign,
      boolean actsAtOnce,
      double frameMillis,
      int latencyMillis,
      double jitterMillis) {
    static Build draw(Response response, Counting counting, Random random) {
      return new Build(
          response,
          counting,
          Steps.values()[random.nextInt(Steps.values().length)],
          random.nextDouble(0.05, 0.2),
          random.nextBoolean() ? 0 : random.nextInt(10, 61),
          Sign.values()[random.nextInt(Sign.values().length)],
          random.nextBoolean(),
          random.nextBoolean() ? 15 : 15.625,
          random.nextInt(4) > 0 ? 1 : 16,
          random.nextInt(4) > 0 ? 0 : 10);
    }
  }

  private final Build build;
  final double[] pose;

  private final Random random;
  private final Wheel left;
  private final Wheel right;
  private final List<Integer> command = new ArrayList<>();
  private final List<Integer> waiting = new ArrayList<>();
  private List<Integer> streamed = List.of();
  private long millis;
  private double frameDueMillis;

  /** The pose is x and y in metres, and the heading. */
  OtherRoomba(Build build, double[] pose, Random random) {
    this.build = build;
    this.pose = pose.clone();
    this.random = random;
    double shape = random.nextDouble();
    left = new Wheel(shape, random.nextDouble(-100, 100));
    right = new Wheel(shape, random.nextDouble(32_700, 32_800));
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    while (millis < nowNanos / 1_000_000) {
      millis++;
      double leftRoll = left.roll();
      double rightRoll = right.roll();
      double turn = (rightRoll - leftRoll) / TRACK;
      pose[0] += (leftRoll + rightRoll) / 2000 * Math.cos(pose[2] + turn / 2);
      pose[1] += (leftRoll + rightRoll) / 2000 * Math.sin(pose[2] + turn / 2);
      pose[2] += turn;
      if (millis >= frameDueMillis) {
        frameDueMillis +=
            build.frameMillis() + build.jitterMillis() * Math.pow(random.nextDouble(), 8);
        act();
        queueFrame();
      }
      if (millis % build.latencyMillis() == 0) {
        waiting.forEach(wire::accept);
        waiting.clear();
      }
    }
  }

  private void act() {
    left.inForce = left.requested;
    right.inForce = right.requested;
  }

  private void queueFrame() {
    if (streamed.isEmpty()) {
      return;
    }
    List<Integer> frame = new ArrayList<>(List.of(19, 0));
    for (int id : streamed) {
      int value =
          switch (id) {
            case 22 -> 15_000;
            case 25, 26 -> 2500;
            case 35 -> 2;
            case 43 -> (int) Math.floor(left.count);
            case 44 -> (int) Math.floor(right.count);
            default -> 0;
          };
      frame.addAll(
          id == 22 || id == 25 || id == 26 || id > 40
              ? List.of(id, value >> 8, value)
              : List.of(id, value));
    }
    frame.set(1, frame.size() - 2);
    frame.add(-frame.stream().mapToInt(Integer::intValue).sum());
    frame.forEach(value -> waiting.add(value & 255));
  }

  @Override
  public void receive(int value) {
    command.add(value);
    int opcode = command.get(0);
    int size = command.size();
    if ((opcode == 145 && size < 5) || (opcode == 148 && (size < 2 || size < 2 + command.get(1)))) {
      return;
    }
    if (opcode == 145) {
      right.requested = (short) (command.get(1) << 8 | command.get(2));
      left.requested = (short) (command.get(3) << 8 | command.get(4));
      if (build.actsAtOnce()) {
        act();
      }
    } else if (opcode == 148) {
      streamed = List.copyOf(command.subList(2, size));
    }
    command.clear();
  }

  private final class Wheel {
    private final double lag = build.lagSeconds() * random.nextDouble(0.8, 1.2);
    private final double gain = random.nextDouble(0.95, 1.03);
    private final double shape;
    private final Deque<Double> delayed = new ArrayDeque<>();
    private int requested;
    private int inForce;
    private double speed;
    private double inner;
    private double slots;
    private double count;

    /** {@code shape}, from 0 to 1, picks the damping, the acceleration or the friction. */
    Wheel(double shape, double count) {
      this.shape = shape;
      this.count = count;
      slots = count;
    }

    double roll() {
      int size = Math.abs(inForce);
      double set = size < 11 ? 0 : Math.copySign(build.steps().speed.applyAsDouble(size), inForce);
      delayed.add(set);
      double felt = delayed.size() > build.deadMillis() ? delayed.remove() : 0;
      follow(gain * felt);
      double moved = speed * STEP_SECONDS / COUNT;
      double signing =
          switch (build.sign()) {
            case REQUESTED -> inForce;
            case ROUNDED -> set;
            case DELAYED -> felt;
          };
      int sign = signing < 0 ? -1 : 1;
      count +=
          switch (build.counting()) {
            case EDGES -> sign * Math.abs(Math.floor(slots + moved) - Math.floor(slots));
            case DISTANCE -> sign * Math.abs(moved);
            case SIGNED -> moved;
          };
      slots += moved;
      return speed * STEP_SECONDS;
    }

    private void follow(double set) {
      double error = set - speed;
      switch (build.response()) {
        case FIRST_ORDER -> speed += error / lag * STEP_SECONDS;
        case SECOND_ORDER -> {
          // A damping ratio from 0.6, which overshoots by a tenth, to 1. The mean delay is the lag.
          double damping = 0.6 + 0.4 * shape;
          double frequency = 2 * damping / lag;
          inner += frequency * (frequency * error - 2 * damping * inner) * STEP_SECONDS;
          speed += inner * STEP_SECONDS;
        }
        case LIMITED_ACCELERATION -> {
          double most = 500 + 1000 * shape;
          speed += Math.max(-most, Math.min(most, error / lag)) * STEP_SECONDS;
        }
        case PI_WITH_FRICTION -> {
          // The motor's own lag is 80 ms, and nothing but the integral overcomes its friction.
          double friction = 30 + 30 * shape;
          inner = set == 0 ? 0 : inner + error / lag * STEP_SECONDS;
          double push = set == 0 ? 0 : inner + error * 0.08 / lag;
          if (speed != 0 || Math.abs(push) > 1.2 * friction) {
            double way = Math.signum(speed == 0 ? push : speed);
            speed += (push - friction * way - speed) / 0.08 * STEP_SECONDS;
            speed = speed * way > 0 ? speed : 0;
          }
        }
      }
    }
  }
}
