package sidestep.app.internal.hardware;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import sidestep.app.internal.settings.Dimension;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.bridge.internal.drive.esc.Esc;
import sidestep.bridge.internal.drive.esc.EscDriver;
import sidestep.bridge.internal.drive.esc.EscEmulator;
import sidestep.bridge.internal.drive.esc.PulseOutput;
import sidestep.bridge.internal.drive.maestro.Maestro;
import sidestep.bridge.internal.drive.maestro.MaestroEmulator;
import sidestep.bridge.internal.drive.pca9685.Pca9685;
import sidestep.bridge.internal.drive.pca9685.Pca9685Emulator;
import sidestep.bridge.internal.emulation.Actuated;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.io.board.Board;
import sidestep.controller.internal.law.model.Limits;

/** Reads a {@code [drive]} of ESCs, one for each of the robot's inputs. */
public final class EscDrives {
  static final List<String> TYPES = List.of("maestro", "pca9685");

  /** How a kind of robot's inputs become pulses. */
  public interface Outputs {
    /** The keys that it adds to {@code [drive]}. */
    List<String> keys();

    /** The values of an input at the shortest pulse and the longest. */
    Limits fullScale(Table drive, int input);

    /** Whether an input goes to a steering servo, which has a trim and no dead band. */
    default boolean isServo(int input) {
      return false;
    }

    /** Whether the input grows as the pulse does. A propeller's thrust grows as its square. */
    default boolean isLinear() {
      return false;
    }
  }

  /** The board that makes the pulses. */
  private record PulseBoard(
      int channels,
      Function<Board, PulseOutput> open,
      BiConsumer<EmulatedBoard, EscEmulator> emulate) {
    DeviceSpec spec(List<Esc> escs, double armSeconds, List<Esc> emulated) {
      return new DeviceSpec(
          "drive",
          List.of(),
          escs.size(),
          0,
          board -> new EscDriver(open.apply(board), escs, armSeconds),
          (board, body) -> emulate.accept(board, new EscEmulator((Actuated) body, emulated)));
    }
  }

  private final Table table;
  private final Table emulatedWiring;
  private final List<String> names;
  private final Outputs outputs;

  /** {@code emulatedWiring} says how an emulated robot is truly connected, where that differs. */
  EscDrives(Table table, Table emulatedWiring, List<String> inputNames, Outputs outputs) {
    this.table = table;
    this.emulatedWiring = emulatedWiring.allowing("channels", "inverted");
    this.names = inputNames;
    this.outputs = outputs;
  }

  /** A drive that sends only its neutral pulses, which need no robot. */
  static DeviceSpec atRest(Table table) {
    PulseBoard pulses =
        board(table, new Addresses(), List.of("full_scale", "steering_trim", "full_thrust"));
    Table channels = table.require("channels", "{ left = 0, right = 1 }").table();
    if (channels.isEmpty()) {
      throw channels.error("names no output; add one such as left = 0");
    }
    List<Esc> escs = new ArrayList<>();
    channels
        .entries()
        .forEach(
            (name, channel) ->
                escs.add(
                    Esc.atRest(
                        channel.whole(0, pulses.channels() - 1),
                        neutral(table, name.equals("steering")))));
    return pulses.spec(escs, 0, escs);
  }

  private static PulseBoard board(Table table, Addresses addresses, List<String> robotKeys) {
    boolean maestro = table.require("type", "").choice(TYPES).equals("maestro");
    table.allowing(
        Stream.of(
                List.of("type", "channels", "inverted", "neutral", "span", "dead_band", "arm_time"),
                robotKeys,
                maestro ? List.of("port", "baud") : List.of("bus", "address", "oscillator"))
            .flatMap(List::stream)
            .toList());
    return maestro ? maestro(table, addresses) : pca9685(table, addresses);
  }

  private static PulseBoard pca9685(Table table, Addresses addresses) {
    Addresses.Chip chip = addresses.chip(table, Pca9685.ADDRESS);
    double oscillator = table.number("oscillator", Dimension.FREQUENCY, 2e7, 3e7, 2.5e7);
    return new PulseBoard(
        Pca9685.CHANNELS,
        board -> new Pca9685(chip.open(board, "PCA9685"), oscillator),
        (board, escs) -> chip.emulate(board, new Pca9685Emulator(escs, oscillator)));
  }

  private static PulseBoard maestro(Table table, Addresses addresses) {
    Addresses.Serial serial = addresses.serial(table, 57_600);
    return new PulseBoard(
        Maestro.CHANNELS,
        board -> new Maestro(serial.open(board)),
        (board, escs) -> board.plug(serial.port(), new MaestroEmulator(escs)));
  }

  DeviceSpec read(Addresses addresses) {
    PulseBoard pulses = board(table, addresses, outputs.keys());
    List<Esc> escs = escs(table, table, pulses.channels(), addresses);
    List<Esc> emulated =
        escs(
            emulatedWiring.find("channels").isPresent() ? emulatedWiring : table,
            emulatedWiring,
            pulses.channels(),
            new Addresses());
    return pulses.spec(escs, table.number("arm_time", Dimension.TIME, 0, 30, 3), emulated);
  }

  private List<Esc> escs(
      Table withChannels, Table withInverted, int channelCount, Addresses claims) {

    Table channels = withChannels.table("channels").allowing(names);

    List<String> inverted =
        withInverted.find("inverted").map(Value::list).orElse(List.of()).stream()
            .map(v -> v.choice(names))
            .toList();
    double span = microseconds(table, "span", 400, 100, 1000);
    double deadBand = microseconds(table, "dead_band", 25, 0, span / 2);
    List<Esc> escs = new ArrayList<>();
    for (int j = 0; j < names.size(); j++) {
      String name = names.get(j);
      Limits full = outputs.fullScale(table, j);
      if (full.clamp(0) != 0) {
        throw channels.error(
            "cannot drive " + name + ", whose range leaves out 0; an ESC must be able to rest");
      }
      boolean servo = outputs.isServo(j);
      int channel =
          claims.numbered("channel", channels.require(name, String.valueOf(j)), channelCount - 1);
      escs.add(
          new Esc(
              channel,
              full.upper(),
              -full.lower() + 0.0,
              neutral(table, servo),
              span,
              servo ? 0 : deadBand,
              inverted.contains(name),
              outputs.isLinear()));
    }
    return escs;
  }

  private static double neutral(Table table, boolean steering) {
    return microseconds(table, "neutral", 1500, 1000, 2000)
        + (steering ? microseconds(table, "steering_trim", 0, -300, 300) : 0);
  }

  private static double microseconds(
      Table table, String key, double usual, double least, double most) {
    return table
        .find(key)
        .map(v -> 1e6 * v.plausible(Dimension.TIME, least / 1e6, most / 1e6))
        .orElse(usual);
  }
}
