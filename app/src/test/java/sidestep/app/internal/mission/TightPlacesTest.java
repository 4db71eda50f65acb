package sidestep.app.internal.mission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.controller.internal.navigation.navigator.Outcome;

/** Walls, doors and docks, for round bodies and for long ones. */
class TightPlacesTest {
  private static final String CART =
      """
      [robot]
      model = "differential"
      wheel_radius = 0.08
      track_width = 0.36
      max_speed = 0.5
      max_acceleration = 0.6
      """;

  @TempDir Path folder;

  private String cart(String shape) throws IOException {
    Files.writeString(folder.resolve("cart.toml"), CART + shape);
    return folder.resolve("cart").toString();
  }

  /** A slot 0.8 m deep in the right-hand wall of a room, along y = 1.5. */
  private String dock(double width) throws IOException {
    return Drive.map(
        folder,
        4,
        3,
        new double[] {3.2, 0, 4, 1.5 - width / 2},
        new double[] {3.2, 1.5 + width / 2, 4, 3});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          radius = 0.2                                      | forward | 0
          radius = 0.2                                      | reverse | 180
          footprint = [[0.3,0.2],[-0.3,0.2],[-0.3,-0.2],[0.3,-0.2]] | forward | 0
          footprint = [[0.4,0],[0.2,-0.2],[-0.2,-0.2],[-0.2,0.2],[0.2,0.2]] | reverse | 180
          """)
  void aDockIsEnteredAlongItsAxisInTheGearAskedFor(String shape, String approach, int degrees)
      throws IOException {
    Drive run =
        new Drive(
                cart(shape),
                dock(0.48),
                "start={x=1, y=0.6, heading=2}",
                "goal={x=3.6, y=1.5, heading='" + degrees + " deg'}",
                "arrival.approach=" + approach)
            .arrived();
    double heading = Math.toRadians(degrees);
    assertThat(
            run.most(
                row ->
                    row[1] > 3 ? Math.abs(Math.IEEEremainder(row[3] - heading, 2 * Math.PI)) : 0))
        .isLessThan(0.02);
    assertThat(run.most(row -> row[1] > 3 ? Math.abs(row[2] - 1.5) : 0)).isLessThan(0.003);
  }

  @Test
  void aLongBodyBacksOutOfADockBeforeItTurns() throws IOException {
    Drive run =
        new Drive(
                cart("length = 0.6\nwidth = 0.4"),
                dock(0.48),
                "start={x=3.6, y=1.5, heading=0}",
                "goal={x=1, y=0.6, heading=2}")
            .arrived();
    assertThat(run.reversed).isBetween(0.4, 1.5);
  }

  @Test
  void aRectangleGoesThroughADoorThatItsCircleWouldNot() throws IOException {
    String map =
        Drive.map(folder, 5, 3, new double[] {2.5, 0, 2.6, 1.2}, new double[] {2.5, 1.75, 2.6, 3});
    String[] task = {map, "start={x=1.6, y=0.6, heading=0}", "goal={x=3.3, y=2.5, heading=0}"};
    assertThat(new Drive(cart("length = 0.8\nwidth = 0.4"), task).arrived().result.clearance())
        .isPositive();
    assertThatThrownBy(() -> new Drive(cart("radius = 0.447"), task))
        .hasMessageContaining("no way through");
  }

  @Test
  void aBodyThatCannotGetRoundACornerIsRefusedBeforeItMoves() throws IOException {
    String map = Drive.map(folder, 3, 3, new double[] {0, 0.55, 2.45, 3});
    assertThatThrownBy(
            () ->
                new Drive(
                    cart("length = 1.1\nwidth = 0.4"),
                    map,
                    "start={x=0.8, y=0.275}",
                    "goal={x=2.725, y=2.2, heading='90 deg'}"))
        .hasMessageContaining("[goal] cannot be reached: no manoeuvre");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-90, -30, 0, 90, 170})
  void aRobotThatTouchesAWallDrivesClearAndNeverFurtherIn(double degrees) throws IOException {
    String[] task = {
      Drive.map(folder, 3, 2, new double[] {0, 0, 3, 0.3}),
      "start={x=1, y=0.455, heading='" + degrees + " deg'}",
      "goal={x=2.4, y=0.6, heading=0}"
    };
    Drive run = new Drive("roomba", task).arrived();
    assertThat(-run.most(row -> -row[2])).isGreaterThan(0.4545);
    assertThat(run.result.seconds()).isLessThan(12);
    Emulated real = new Emulated("roomba", task);
    assertThat(real.run().outcome()).isEqualTo(Outcome.ARRIVED);
  }

  @Test
  void aLongBodyEasesAwayFromAWallAndUpToAnother() throws IOException {
    new Drive(
            cart("length = 0.9\nwidth = 0.5"),
            Drive.map(folder, 6, 3),
            "start={x=1, y=0.285}",
            "goal={x=5, y=2.715, heading=0}")
        .arrived();
  }

  @Test
  void aGoalBesideAWallIsTurnedAtOnce() throws IOException {
    Drive run =
        new Drive(
                "roomba",
                Drive.map(folder, 3, 2),
                "start={x=2, y=1, heading=3.6}",
                "goal={x=0.5, y=0.19, heading=1.5}")
            .arrived();
    assertThat(run.turned).isLessThan(Math.PI);
  }

  @Test
  void aBlockedWaypointIsPassedAsNearAsItCanBeIfTheFileSaysSo() {
    Drive run =
        new Drive(
                "roomba",
                "waypoint=[{x=1,y=0},{x=2,y=0}]",
                "obstacle=[{x=1,y=0.1,radius=0.1}]",
                "path.blocked=nearest")
            .arrived();
    assertThat(-run.most(row -> -Math.hypot(row[1] - 1, row[2]))).isBetween(0.17, 0.26);
  }

  @Test
  void aRobotThatIsFoundInAnotherRoomPlansAgain() throws IOException {
    String map = Drive.map(folder, 5, 3, new double[] {2.5, 0, 2.6, 2.2});
    Filmed robot =
        new Filmed(true, "roomba", map, "start={x=1, y=1}", "goal={x=1.8, y=0.5, heading=0}")
            .watched(10, 0);
    robot.frame = new double[] {3, 0, 0};
    assertThat(robot.awaitGoal()).isEqualTo(Outcome.ARRIVED);
    assertThat(robot.metersFrom(1.8, 0.5)).isLessThan(0.02);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[[0,0],[1,1]]",
        "[[0,0],[1,1],[1,0],[0,1]]",
        "[[0,0],[1,0],[2,0]]",
        "[0.1,0.2,0.3]",
        "[[0,0],[300,0],[0,200]]"
      })
  void aFootprintThatIsNoBodyIsRefused(String corners) {
    assertThatThrownBy(() -> Emulated.scenario(cart("footprint = " + corners)))
        .hasMessageContaining("cart.toml:7: robot.footprint");
  }
}
