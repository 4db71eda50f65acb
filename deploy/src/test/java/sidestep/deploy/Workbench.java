package sidestep.deploy;

import com.pi4j.io.pwm.Pwm;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.DriverRunner;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.drive.roboclaw.RoboClawEmulator;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;
import sidestep.bridge.internal.emulation.I2cEmulator;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.emulation.WaterBody;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.bridge.internal.io.board.Board;
import sidestep.bridge.internal.io.provider.EdgeStream;
import sidestep.bridge.internal.sensor.dvl.DvlEmulator;

/**
 * An example robot's emulators in the test's process: serial ones on pseudo-terminals, the rest
 * behind a {@link RemoteBoard}.
 */
final class Workbench implements AutoCloseable {
  private static final List<Integer> OUTPUT_PINS = List.of(5, 6, 23, 24, 25);
  private static final int[][] ENCODER_PINS = {{17, 27}, {20, 21}};

  final EmulatedBoard board = new EmulatedBoard(System::nanoTime);
  final Body body;
  final List<Pty> ptys = new ArrayList<>();

  /** While set, the encoders' edges are lost. */
  volatile boolean muted;

  private final Path folder;
  private final int motors;
  private final ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
  private final List<Pwm> pwms =
      List.of(
          board.pins().pwm(Optional.empty(), 0, 1000), board.pins().pwm(Optional.empty(), 1, 1000));
  private final List<EdgeStream> encoders =
      Stream.of(ENCODER_PINS).map(pins -> board.pins().edges(pins[0], pins[1])).toList();
  private final DriverRunner pump = new DriverRunner(board, new StopLatch());
  private String files;

  /** Makes another emulator for a robot's one serial port. */
  interface Substitute {
    SerialEmulator on(Body body) throws IOException;
  }

  Workbench(String robotToml, Path folder) throws IOException {
    this(robotToml, folder, null);
  }

  Workbench(String robotToml, Path folder, Substitute substitute) throws IOException {
    this.folder = folder;
    Path robot = Files.writeString(folder.resolve("robot.toml"), robotToml);
    Scenario scenario = Scenario.load(List.of(robot), List.of());
    motors = scenario.model().inputs().size();
    body = scenario.hardware().emulate(board, scenario.starts().nominal());
    files = robot.toString();
    if (substitute != null) {
      board.plug(board.serials().keySet().iterator().next(), substitute.on(body));
    }
    board
        .serials()
        .forEach(
            (port, emulator) -> {
              Pty pty = new Pty(emulator);
              ptys.add(pty);
              files +=
                  " --set "
                      + (emulator instanceof DvlEmulator ? "dvl" : "drive")
                      + ".port="
                      + pty.path;
            });
    Files.writeString(
        Files.createDirectories(folder.resolve("META-INF/services")).resolve(Board.class.getName()),
        RemoteBoard.class.getName());
    server.bind(UnixDomainSocketAddress.of(folder.resolve("socket")));
    pump.start();
    daemon(
        () -> {
          while (true) {
            SocketChannel client = server.accept();
            daemon(() -> serve(client));
          }
        });
  }

  /** Starts a command on this robot's file. */
  Launched launch(String command, String more, Class<?> main) throws IOException {
    String classPath =
        String.join(
            File.pathSeparator,
            "deploy/target/sidestep.jar",
            "deploy/target/test-classes",
            folder.toString());
    return new Launched(
        command + " " + files + more,
        Map.of(RemoteBoard.SOCKET_VARIABLE, folder.resolve("socket").toString()),
        "-cp",
        classPath,
        main.getName());
  }

  /** The hardest that any motor is told to go, in m/s or N. */
  double drive() {
    IntToDoubleFunction drive =
        body instanceof WaterBody water ? water::wantedThrust : ((WheeledBody) body)::setSpeed;
    return IntStream.range(0, motors)
        .mapToDouble(j -> Math.abs(drive.applyAsDouble(j)))
        .max()
        .orElseThrow();
  }

  /** A RoboClaw that is told to stand brakes with a duty of its own, which is no such order. */
  boolean isToldToMove() {
    for (var emulator : board.serials().values()) {
      if (emulator instanceof RoboClawEmulator roboClaw) {
        return roboClaw.isToldToMove();
      }
    }
    return drive() != 0;
  }

  /** The task ends with an exception when its socket closes. */
  private static void daemon(Callable<?> task) {
    Thread thread = new Thread(new FutureTask<>(task));
    thread.setDaemon(true);
    thread.start();
  }

  private Void serve(SocketChannel client) throws IOException {
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Channels.newInputStream(client)));
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(client)));
    for (int kind = in.read(); kind >= 0; kind = in.read()) {
      if (kind == 'p') {
        mirrorPins(in, out);
      } else {
        I2cEmulator chip = board.chips(1).get(in.read());
        byte[] bytes = in.readNBytes(in.read());
        boolean taken =
            chip != null
                && (kind == 'w'
                    ? chip.write(bytes, System.nanoTime())
                    : chip.read(bytes, System.nanoTime()));
        out.write(bytes);
        out.writeBoolean(taken);
      }
      out.flush();
    }
    return null;
  }

  private void mirrorPins(DataInputStream in, DataOutputStream out) throws IOException {
    byte[] levels = in.readNBytes(RemoteBoard.PINS);
    OUTPUT_PINS.forEach(pin -> board.gpio().set(pin, levels[pin] != 0));
    for (Pwm pwm : pwms) {
      pwm.on(100 * in.readDouble());
    }
    List<byte[]> edges = new ArrayList<>();
    for (int side = 0; side < 2 && !muted; side++) {
      int[] pins = ENCODER_PINS[side];
      SortedMap<Integer, byte[]> inOrder = new TreeMap<>();
      encoders
          .get(side)
          .drain(
              (sequence, line, high) ->
                  inOrder.put(sequence, new byte[] {(byte) pins[line], (byte) (high ? 1 : 0)}));
      edges.addAll(inOrder.values());
    }
    out.writeInt(edges.size());
    for (byte[] edge : edges) {
      out.write(edge);
    }
  }

  @Override
  public void close() throws Exception {
    server.close();
    pump.close();
    for (Pty pty : ptys) {
      pty.close();
    }
  }
}
