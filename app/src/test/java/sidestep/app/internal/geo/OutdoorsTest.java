package sidestep.app.internal.geo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.app.internal.command.Cli;

/** Robots with a receiver, judged by their true bodies. */
class OutdoorsTest {
  private static final String ORIGIN = "gnss.origin = [47.5, 15.25]\n";

  // The lengths of a degree there, by the radii of curvature of WGS 84.
  private static final double METERS_NORTH = 111_180.6;
  private static final double METERS_EAST = 75_344.5;

  private static final int TIME = 1;
  private static final int TRUE_X = 7;

  @TempDir Path folder;

  private Cli sim(String toml, String options) throws IOException {
    Path task = Files.writeString(folder.resolve("task.toml"), toml);
    return Cli.run(
        "sim examples/mower.toml "
            + task
            + " --json --csv "
            + folder.resolve("run.csv")
            + " --set serve.folder="
            + folder
            + options);
  }

  /** Puts a latitude and a longitude for each mark such as {@code <2 3>}, by a format. */
  private static String placed(String text, String format) {
    return Pattern.compile("<(-?[\\d.]+) (-?[\\d.]+)>")
        .matcher(text)
        .replaceAll(
            at ->
                String.format(
                    Locale.ROOT,
                    format,
                    47.5 + Double.parseDouble(at.group(2)) / METERS_NORTH,
                    15.25 + Double.parseDouble(at.group(1)) / METERS_EAST));
  }

  private double xAt(double seconds) throws IOException {
    return Cli.rows(folder.resolve("run.csv")).stream()
        .filter(row -> row[TIME] >= seconds)
        .findFirst()
        .orElseThrow()[TRUE_X];
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 2, 3.14, -1.5})
  void itFindsItsHeadingWithinAMetreAndArrives(double heading) throws IOException {
    Cli run =
        sim(
            ORIGIN
                + placed(
                    "goal = {<4 -3>}\nsim = {wheel_slip=0.1, start.heading=" + heading + "}",
                    "latitude=%.9f, longitude=%.9f"),
            "");
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(Math.hypot(run.number("true_state.x") - 4, run.number("true_state.y") + 3))
        .isLessThan(0.1);
    assertThat(Cli.rows(folder.resolve("run.csv")))
        .allMatch(row -> row[TRUE_X] > -1 && row[TRUE_X + 1] < 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lost", "float", "jump", "frozen", "dead"})
  void itHaltsWithinAFewMetresAndGoesOnWhenTheFixIsBack(String fault) throws IOException {
    Path log = folder.resolve("run.mcap");
    Cli run =
        sim(
            "goal = {x=12, y=0}\nsim.gnss.fault = [{kind='" + fault + "', from=8, to=28}]",
            " --log " + log);
    assertThat(xAt(27) - xAt(8))
        .isBetween(fault.equals("jump") ? 0 : 2.0, fault.equals("jump") ? 1 : 3.0);
    assertThat(Math.hypot(run.number("true_state.x") - 12, run.number("true_state.y")))
        .isLessThan(0.1);
    assertThat(Cli.run("replay --json", log).json().get("identical").getAsBoolean()).isTrue();
  }

  @Test
  void withNoFixItNeverSaysThatItHasArrived() throws IOException {
    Cli run =
        sim(
            "goal = {x=5, y=0}\narrival.timeout = 30\nsim.gnss.fault = [{kind='lost', from=7}]",
            "");
    assertThat(run.json().get("outcome").getAsString()).isEqualTo("timeout");
    assertThat(run.json().get("reason").getAsString()).contains("no fix");
  }

  @Test
  void falseFixesAfterALongGapAreNotBelieved() throws IOException {
    Cli run =
        sim(
            "goal = {x=9, y=0}\n"
                + "sim.gnss.fault = [{kind='lost', from=8, to=45}, {kind='jump', from=45, to=50,"
                + " distance=8}]",
            "");
    assertThat(xAt(50) - xAt(44)).isCloseTo(0, within(0.01));
    assertThat(run.number("true_state.x")).isCloseTo(9, within(0.1));
  }

  @Test
  void withNoRoomToFindItsHeadingItStaysAndSaysSo() throws IOException {
    Cli run =
        sim(
            "goal = {x=3, y=0}\n"
                + "sim.start.heading = 3\n"
                + "zone = [{kind='keep-in', polygon=[[-0.4,-2],[5,-2],[5,2],[-0.4,2]]}]",
            "");
    assertThat(run.json().get("reason").getAsString()).contains("further from the edges");
    assertThat(run.number("true_state.x")).isCloseTo(0, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2.2, -2})
  void aPlainReceiverShowsTheHeadingToo(double heading) throws IOException {
    Cli run =
        sim(
            "goal = {x=15, y=0}\n"
                + "arrival.position = 3\n"
                + "sim = {gnss.quality='plain', wheel_slip=0.05, start.heading="
                + heading
                + "}",
            "");
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(Math.hypot(run.number("true_state.x") - 15, run.number("true_state.y")))
        .isLessThan(3);
  }

  @Test
  void theRunForItsHeadingKeepsInsideARoundFence() throws IOException {
    sim(
        "goal = {x=-3.2, y=0}\n"
            + "arrival = {position=3, timeout=60}\n"
            + "constraints.round = 'x^2 + y^2 <= 36'\n"
            + "sim = {gnss.quality='plain', start.heading=1}",
        "");
    assertThat(Cli.rows(folder.resolve("run.csv")))
        .anyMatch(row -> Math.hypot(row[TRUE_X], row[TRUE_X + 1]) > 0.5)
        .allMatch(row -> Math.hypot(row[TRUE_X], row[TRUE_X + 1]) < 4);
  }

  @Test
  void theRunForItsHeadingStopsWhenFixesThatHadJumpedCease() throws IOException {
    sim(
        "goal = {x=15, y=0}\n"
            + "arrival = {position=3, timeout=30}\n"
            + "sim.gnss = {quality='plain', fault=[{kind='jump', from=4, to=10, distance=50},"
            + " {kind='lost', from=10}]}",
        "");
    assertThat(xAt(9) - xAt(7)).isGreaterThan(0.1);
    assertThat(xAt(29) - xAt(15)).isCloseTo(0, within(0.01));
  }

  /** The emulated gyro's bias creeps, and is learnt both from the fixes and at rest. */
  @Test
  void aMowerWithAGyroKnowsWhereItIsThroughALongRest() throws IOException {
    Cli run =
        sim("imu.type = 'mpu6050'\nwaypoint = [{x=50, y=0, wait=40}, {x=50, y=5}]\n", " --emulate");
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(Cli.rows(folder.resolve("run.csv")))
        .filteredOn(row -> row[TIME] > 5)
        .allMatch(
            row ->
                Math.hypot(row[TIME + 1] - row[TRUE_X], row[TIME + 2] - row[TRUE_X + 1]) < 0.15
                    && Math.abs(row[TIME + 3] - row[TRUE_X + 2]) < 0.1);
  }

  @Test
  void aParkedCarKeepsItsHeadingWhileItsGyroDrifts() throws IOException {
    Path task =
        Files.writeString(
            folder.resolve("task.toml"),
            "gnss.type = 'gpsd'\nimu.type = 'mpu6050'\nwaypoint = [{x=5, y=0, wait=200}]");
    Cli run = Cli.run("sim examples/car.toml --emulate --json --set serve.folder=" + folder, task);
    assertThat(run.number("state.heading"))
        .isCloseTo(run.number("true_state.heading"), within(0.05));
  }

  @Test
  void aLidarKeepsItOffWhatItMeets() throws IOException {
    Cli run =
        sim(
            "goal = {x=5, y=0}\n"
                + "lidar = {type='ld06', port='/dev/ttyUSB1'}\n"
                + "sim = {start.heading=2, obstacle=[{x=2.5, y=0, radius=0.4}]}",
            "");
    assertThat(run.status()).as(run.toString()).isZero();
    assertThat(Cli.rows(folder.resolve("run.csv")))
        .allMatch(row -> Math.hypot(row[TRUE_X] - 2.5, row[TRUE_X + 1]) > 0.7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
way.geojson | [%2$.9f,%1$.9f] | {'type':'FeatureCollection','features':[{'type':'Feature','geometry':{'type':'LineString','coordinates':[<1 0>,<3 2>]}}]}
way.geojson | [%2$.9f,%1$.9f,400] | {'type':'MultiPoint','coordinates':[<1 0>,<3 2>]}
way.GPX | lat='%.9f' lon='%.9f' | <?xml version='1.0'?><gpx xmlns='http://www.topografix.com/GPX/1/1'><wpt <9 9>/><trk><trkseg><trkpt <1 0>/><trkpt <3 2>/></trkseg></trk></gpx>
way.plan | %.9f,%.9f | {'mission':{'items':[{'command':178,'params':[1,2,-1,0,0,0,0]},{'command':16,'params':[0,0,0,null,<1 0>,0]},{'TransectStyleComplexItem':{'Items':[{'command':16,'params':[0,0,0,null,<3 2>,0]}]}}]}}
way.csv | %.9f,%.9f | lat,lon;<1 0>;<3 2>
""")
  void aRouteLoadsFromEachKindOfFile(String name, String format, String text) throws IOException {
    Files.writeString(
        folder.resolve(name), placed(text, format).replace('\'', '"').replace(';', '\n'));
    Cli run = sim(ORIGIN + "path.file = '" + name + "'", "");
    assertThat(run.number("state.x")).isCloseTo(3, within(0.05));
    assertThat(run.number("state.y")).isCloseTo(2, within(0.05));
  }

  @Test
  void aLawnsHoleIsKeptOutOfAndItsLogNeedsNoFile() throws IOException {
    Path log = folder.resolve("run.mcap");
    Path lawn =
        Files.writeString(
            folder.resolve("lawn.geojson"),
            placed(
                    "{'type':'Polygon','coordinates':[[<-2 -3>,<7 -3>,<7 3>,<-2 3>,<-2 -3>],[<2"
                        + " -1>,<3 -1>,<3 1>,<2 1>,<2 -1>]]}",
                    "[%2$.9f,%1$.9f]")
                .replace('\'', '"'));
    assertThat(
            sim(
                    ORIGIN + "goal = {x=5, y=0}\nzone = [{kind='keep-in', file='lawn.geojson'}]",
                    " --emulate --log " + log)
                .status())
        .isZero();
    assertThat(Cli.rows(folder.resolve("run.csv")))
        .noneMatch(row -> Math.abs(row[TRUE_X] - 2.5) < 0.5 && Math.abs(row[TRUE_X + 1]) < 1.3);
    Files.delete(lawn);
    assertThat(Cli.run("replay --json", log).json().get("identical").getAsBoolean()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
goal={latitude=15.25,longitude=47.5} | latitude and longitude are swapped
goal={latitude=151.2,longitude=-33.8} | may be swapped
goal={latitude=47.5,longitude=-15.25} | wrong sign
goal={latitude=48.4,longitude=15.25} | is 100 km from
goal={latitude=47.5} | has no longitude
goal={x=1,latitude=47.5,longitude=15.25} | give one of the two
zone=[{kind='keep-out',polygon=[[47.5,15.25],[47.5001,15.25],[47.5,15.2501]]}] | for degrees, write each corner
cover={width=30,polygon=[[0,0],[2,0],[2,2]]} | give a unit
goal={lat=47.5,lon=15.25} | in full
goal={latitude='47°30.1',longitude=15.25} | decimal degrees
goal={latitude='47.5 S',longitude='15.25° E'} | wrong sign
cover.file='lawn.kml' | .geojson, .gpx or .plan
goal.x=9;sim.gnss.quality='plain' | only good to 3 m
""")
  void badInputIsNamedBeforeAnythingMoves(String line, String complaint) throws IOException {
    Cli run = sim(ORIGIN + line.replace(';', '\n'), "");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.json().get("error").getAsString()).contains(".toml:", complaint);
    assertThat(folder.resolve("run.csv")).doesNotExist();
  }
}
