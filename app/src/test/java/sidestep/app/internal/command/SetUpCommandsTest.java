package sidestep.app.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import sidestep.app.internal.scenario.Scenario;

class SetUpCommandsTest {
  @TempDir Path folder;

  static Set<String> templates() {
    return InitCommand.TEMPLATES.keySet();
  }

  @ParameterizedTest
  @Tag("slow")
  @MethodSource("templates")
  void everyTemplateArrivesInSimulation(String template) {
    assertThat(Cli.run("init " + template, folder.resolve("new")).status()).isZero();
    Cli sim = Cli.run("sim", folder.resolve("new/robot.toml"), folder.resolve("new/task.toml"));
    assertThat(sim.status()).as(sim.out() + sim.err()).isZero();
  }

  @Test
  void initAddsALidarToARobotOnWheelsAndToNoOther() {
    for (String template : templates()) {
      Path place = folder.resolve(template);
      Cli init = Cli.run("init --lidar rplidar " + template, place);
      if (template.equals("boat") || template.equals("submarine")) {
        assertThat(init.err()).contains("drives on a floor");
        assertThat(place).doesNotExist();
      } else {
        Scenario scenario = Scenario.load(List.of(place.resolve("robot.toml")), List.of());
        assertThat(scenario.hardware().lidar()).isPresent();
      }
    }
    assertThat(Cli.run("init roomba --lidar rplidr", folder).err())
        .contains("did you mean rplidar?");
  }

  @Test
  void initWritesNothingIfEitherFileExists() throws IOException {
    Files.writeString(folder.resolve("task.toml"), "mine");
    assertThat(Cli.run("init roomba", folder).status()).isEqualTo(2);
    assertThat(folder.resolve("task.toml")).hasContent("mine");
    assertThat(folder.resolve("robot.toml")).doesNotExist();
    assertThat(Cli.run("init robotclaw", folder).err()).contains("did you mean roboclaw?");
  }

  @Test
  @Tag("slow")
  void checkSaysWhatItFound() {
    Cli check = Cli.run("check examples/submarine.toml --emulate --set drive.arm_time=0");
    assertThat(check.status()).isZero();
    assertThat(check.out())
        .contains(
            "PCA9685 at 0x40", "BNO055 at 0x28", "leans by 0°", "30-bar model", "sees the bottom");
  }

  @Test
  void checkGoesOnPastAFailureAndGivesEachItsRemedy() {
    Cli check =
        Cli.run(
            "check examples/boat.toml --move --set drive.port=/dev/no-such-port --set imu.bus=250"
                + " --set dvl.port=README.md");
    assertThat(check.status()).isEqualTo(3);
    assertThat(check.out())
        .contains(
            "[drive] cannot open /dev/no-such-port: no such port",
            "[imu] cannot open /dev/i2c-250: I²C is off",
            "[dvl] cannot open");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          h-bridge   | drive.right.in1=5              | takes GPIO 5, and so does drive.left.in1
          h-bridge   | drive.free_speed=50rpm         | more than the motors' free_speed gives
          boat       | dvl.port=/dev/ttyACM0          | and so does dvl.port
          boat       | drive.channels.right=0         | takes channel 0
          boat       | drive.neutral=1500             | a bare number is in s
          boat       | drive.type=roomba              | drives two wheels
          roomba     | imu.type=bno55                 | did you mean bno055?
          own-roomba | connect.wheels.left=speed+1    | is not a sum of multiples of the inputs
          own-roomba | connect.states.x=odometry_z    | did you mean odometry_x?
          """)
  void aMistakeInADeviceIsRefusedEvenBySim(String example, String setting, String message) {
    Cli sim = Cli.run("sim examples/" + example + ".toml --set " + setting);
    assertThat(sim.err()).contains(message);
    assertThat(sim.status()).isEqualTo(2);
  }
}
