package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sidestep.bridge.internal.drive.roboclaw.RoboClawEmulator;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;

/** The real gpsd, between a receiver and the jar. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class GpsdIT {
  private static final double LATITUDE = 47.5;
  private static final double LONGITUDE = 15.25;

  // The lengths of a degree there, by the radii of curvature of WGS 84.
  private static final double METERS_NORTH = 111_180.6;
  private static final double METERS_EAST = 75_344.5;

  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();
  private int port;

  @BeforeEach
  void needGpsd() throws IOException {
    Shell.assumeInstalled("/usr/bin/gpsfake");
    port = Shell.freePort();
  }

  @AfterEach
  void end() {
    started.forEach(
        each -> {
          each.descendants().forEach(ProcessHandle::destroyForcibly);
          each.destroyForcibly();
        });
  }

  private void start(String line) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(line.split(" "))
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    builder.environment().put("GPSD_HOME", "/usr/sbin");
    started.add(builder.start());
    Launched.await(
        () -> {
          try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
          } catch (IOException notYet) {
            return false;
          }
        });
  }

  /** One epoch of NMEA 0183. A quality of 0 is no fix, 1 a plain one, 4 is RTK and 5 float. */
  private static String sentences(double seconds, double east, double north, int quality) {
    String time = String.format(Locale.ROOT, "12%02d%05.2f", (int) seconds / 60, seconds % 60);
    String place =
        quality == 0
            ? ",,,"
            : String.format(
                Locale.ROOT,
                "47%010.7f,N,015%010.7f,E",
                30 + 60 * north / METERS_NORTH,
                15 + 60 * east / METERS_EAST);
    return Stream.of(
            "GNRMC,"
                + time
                + (quality == 0 ? ",V," : ",A,")
                + place
                + ",0.0,0.0,010624,,,"
                + "NAD?RF".charAt(quality),
            "GNGGA," + time + "," + place + "," + quality + ",12,0.7,400.0,M,45.0,M,,")
        .map(body -> String.format("$%s*%02X\r\n", body, body.chars().reduce(0, (a, b) -> a ^ b)))
        .collect(Collectors.joining());
  }

  private String check() throws Exception {
    try (Launched sidestep =
        new Launched(
            "check examples/mower.toml --set drive.port=/dev/null/none --set"
                + " gnss.address=127.0.0.1:"
                + port)) {
      return sidestep.finish(3).getAsJsonArray("devices").get(1).toString();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, has no fix",
    "1, no RTK corrections",
    "5, no fixed solution",
    "4, '47.5000000, 15.2500000, to about 0.02 m'"
  })
  void checkSaysWhatKindOfFixThereIs(int quality, String said) throws Exception {
    Path log =
        Files.writeString(
            folder.resolve("receiver.log"),
            IntStream.range(0, 100)
                .mapToObj(i -> sentences(i / 5.0, 0, 0, quality))
                .collect(Collectors.joining()));
    start("gpsfake -q -c 0.1 -P " + port + " " + log);
    assertThat(check()).contains(said);
  }

  @Test
  void checkSaysThatThereIsNoGpsdOrNoReceiver() throws Exception {
    assertThat(check()).contains("sudo apt install gpsd");
    start("/usr/sbin/gpsd -N -S " + port + " -F " + folder.resolve("control"));
    assertThat(check()).contains("has no receiver");
  }

  /** The places are those in the recordings' own headers and first sentences. */
  @ParameterizedTest
  @CsvSource({
    "nmea-rtk, '41.5749', no RTK corrections",
    "ublox-zed-f9p-rtk, '47.12909', no fixed solution"
  })
  void itReadsRealReceiversRecordings(String name, String latitude, String said) throws Exception {
    Path log = Path.of("../shared/data/gnss", name + ".log");
    assumeTrue(Files.exists(log), log + " is missing");
    start("gpsfake -q -c 0.1 -P " + port + " " + log);
    assertThat(check()).contains(latitude, said);
  }

  @Test
  void aMowerFindsItsHeadingAndGoesToALatitudeAndLongitude() throws Exception {
    WheeledBody body = new WheeledBody(0.36, 0.12, new double[] {3, 4, 2});
    Random random = new Random(1);
    SerialEmulator receiver =
        new SerialEmulator() {
          private final long began = System.nanoTime();
          private long epoch;

          @Override
          public void advanceTo(long nowNanos, IntConsumer wire) {
            if (nowNanos - began > epoch * 200_000_000) {
              double[] at = body.pose();
              sentences(
                      epoch++ / 5.0,
                      at[0] + 0.15 * Math.cos(at[2]) + 0.005 * random.nextGaussian(),
                      at[1] + 0.15 * Math.sin(at[2]) + 0.005 * random.nextGaussian(),
                      4)
                  .chars()
                  .forEach(wire);
            }
          }

          @Override
          public void receive(int value) {}
        };
    Path log = folder.resolve("run.mcap");
    try (Pty antenna = new Pty(receiver);
        Pty drive = new Pty(new RoboClawEmulator(body, 0x80, Math.PI * 0.2 / 3200, 0))) {
      start("/usr/sbin/gpsd -N -n -b -S " + port + " " + antenna.path);
      try (Launched sidestep =
          new Launched(
              "run examples/mower.toml --log "
                  + log
                  + " --set drive.port="
                  + drive.path
                  + " --set gnss={address='127.0.0.1:"
                  + port
                  + "',delay=0.02} --set safety={watchdog=2,sensor_timeout=2} --set goal={latitude="
                  + (LATITUDE + 3 / METERS_NORTH)
                  + ",longitude="
                  + (LONGITUDE + 5 / METERS_EAST)
                  + "}")) {
        sidestep.finish(0);
      }
    }
    assertThat(Math.hypot(body.pose()[0] - 5, body.pose()[1] - 3)).isLessThan(0.1);
    try (Launched replay = new Launched("replay " + log)) {
      assertThat(replay.finish(0).get("identical").getAsBoolean()).isTrue();
    }
  }
}
