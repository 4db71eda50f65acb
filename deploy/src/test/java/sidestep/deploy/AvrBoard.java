package sidestep.deploy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sidestep.bridge.internal.emulation.EncodedMotors;
import sidestep.bridge.internal.emulation.SerialEmulator;

/**
 * A compiled sketch under simavr, with an H-bridge and two encoders between its pins and a body.
 */
final class AvrBoard implements SerialEmulator, AutoCloseable {
  private static final long STEP_NANOS = 1_000_000;
  private static final int BUMPER = 13;
  private static Path simulator;

  /** How each kind is wired: the left motor's pins and its encoder's, and then the right one's. */
  enum Bridge {
    TB6612("pwm in1 in2", 5, 4, 7, 2, 3, 6, 8, 9, 10, 11),
    CYTRON("pwm dir", 5, 4, 2, 3, 6, 8, 10, 11),
    DRV8833("in1 in2", 5, 6, 2, 3, 9, 10, 11, 12);

    final String[] keys;
    final int[] pins;

    Bridge(String keys, int... pins) {
      this.keys = (keys + " encoder_a encoder_b").split(" ");
      this.pins = pins;
    }

    /** The lines of {@code [drive]} for it. */
    String lines() {
      return IntStream.range(0, 2)
          .mapToObj(
              side ->
                  IntStream.range(0, keys.length)
                      .mapToObj(i -> keys[i] + " = " + pins[side * keys.length + i])
                      .collect(
                          Collectors.joining(
                              ", ", List.of("left", "right").get(side) + " = {", "}\n")))
          .collect(Collectors.joining());
    }

    /** From its datasheet's truth table, given the share of the time that each input is high. */
    double duty(double[] high) {
      return switch (this) {
        case TB6612 -> high[0] * (high[1] - high[2]);
        case CYTRON -> high[0] * (2 * high[1] - 1);
        case DRV8833 -> high[0] - high[1];
      };
    }
  }

  /**
   * What reaches the board in place of the computer's bytes, a millisecond at a time; null for
   * those.
   */
  volatile Supplier<byte[]> line;

  volatile boolean powered;

  /** When a motor last had power, on the board's time. */
  volatile long poweredNanos;

  volatile long nanos = Long.MIN_VALUE;

  private final Avr avr;
  private final Bridge bridge;
  private final EncodedMotors body;
  private final double metersPerCount;
  private final Coprocess chip;
  private final StringBuffer orders = new StringBuffer();
  private final List<Avr.Pin> outputs = new ArrayList<>();
  private final String step;
  final long[] counts = new long[2];

  AvrBoard(Avr avr, Path sketch, Bridge bridge, EncodedMotors body, double metersPerCount)
      throws IOException {
    this.avr = avr;
    this.bridge = bridge;
    this.body = body;
    this.metersPerCount = metersPerCount;
    chip = new Coprocess(simulator(), avr.chip, avr.build(sketch));
    StringBuilder addresses = new StringBuilder("step 1000");
    for (int i = 0; i < bridge.pins.length; i++) {
      Avr.Pin pin = avr.pin(bridge.pins[i]);
      if (bridge.keys[i % bridge.keys.length].startsWith("encoder")) {
        hold(bridge.pins[i], false);
      } else {
        outputs.add(pin);
        IntStream.of(
                pin.direction(),
                pin.direction() + 1,
                Math.max(1, pin.control()),
                Math.max(1, pin.compare()))
            .forEach(address -> addresses.append(' ').append(address));
      }
    }
    step = addresses.toString();
    press(false);
  }

  private static synchronized Path simulator() {
    Shell.assumeInstalled("/usr/include/simavr/sim_avr.h");
    simulator =
        simulator != null
            ? simulator
            : Coprocess.compile(
                "deploy/src/test/avr/board.c", "-isystem/usr/include/simavr", "-lsimavr", "-lelf");
    return simulator;
  }

  /** The switch on A1. */
  void press(boolean pressed) {
    hold(BUMPER, !pressed);
  }

  private void hold(int number, boolean high) {
    order("pin " + avr.pin(number).port() + " " + avr.pin(number).bit() + (high ? " 1" : " 0"));
  }

  /** One of those that board.c takes. */
  void order(String text) {
    orders.append(text + "\n");
  }

  @Override
  public void advanceTo(long nowNanos, IntConsumer wire) {
    nanos = nanos == Long.MIN_VALUE ? nowNanos : nanos;
    while (nowNanos - nanos >= STEP_NANOS) {
      nanos += STEP_NANOS;
      body.advanceTo(nanos);
      turnEncoders();
      Supplier<byte[]> foreign = line;
      for (byte each : foreign == null ? new byte[0] : foreign.get()) {
        order("byte " + (each & 0xFF));
      }
      String text = orders.toString();
      orders.delete(0, text.length());
      double[] answer = chip.ask(text + step);
      drive(answer);
      for (int i = 4 * outputs.size(); i < answer.length && foreign == null; i++) {
        wire.accept((int) answer[i]);
      }
    }
  }

  /** The edges of a step are spread evenly over it. AB goes 00, 10, 11, 01 as the count rises. */
  private void turnEncoders() {
    SortedMap<Long, String> edges = new TreeMap<>();
    for (int side = 0; side < 2; side++) {
      long change = (long) Math.floor(body.travelMeters(side) / metersPerCount) - counts[side];
      for (long i = 0; i < Math.abs(change); i++) {
        long lower = Math.min(counts[side], counts[side] += Long.signum(change));
        int phase = Math.floorMod(counts[side], 4);
        boolean onA = Math.floorMod(lower, 2) == 0;
        Avr.Pin pin = avr.pin(bridge.pins[(side + 1) * bridge.keys.length - (onA ? 2 : 1)]);
        boolean high = onA ? phase == 1 || phase == 2 : phase >= 2;
        long micros = 1000 * i / Math.abs(change);
        edges.put(
            2 * micros + side,
            "edge " + pin.port() + " " + pin.bit() + (high ? " 1 " : " 0 ") + micros);
      }
    }
    edges.values().forEach(this::order);
  }

  /** The bridge pulls an input low while its pin is no output. */
  private void drive(double[] registers) {
    double[] high = new double[outputs.size()];
    for (int i = 0; i < high.length; i++) {
      Avr.Pin pin = outputs.get(i);
      boolean pulsed =
          pin.control() > 0 && ((int) registers[4 * i + 2] >> pin.connected() & 1) == 1;
      double level =
          pulsed ? registers[4 * i + 3] / 255 : (int) registers[4 * i + 1] >> pin.bit() & 1;
      high[i] = level * ((int) registers[4 * i] >> pin.bit() & 1);
    }
    double left = bridge.duty(high) + 0.0;
    double right = bridge.duty(Arrays.copyOfRange(high, high.length / 2, high.length)) + 0.0;
    body.setDuties(left, right);
    poweredNanos = left != 0 || right != 0 ? nanos : poweredNanos;
    powered = left != 0 || right != 0;
  }

  @Override
  public void receive(int value) {
    if (line == null) {

      order("byte " + value);
    }
  }

  @Override
  public void close() {
    chip.close();
  }
}
