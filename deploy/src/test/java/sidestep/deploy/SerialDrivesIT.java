package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sidestep.bridge.internal.drive.arduino.ArduinoEmulator;
import sidestep.bridge.internal.drive.esc.EscEmulator;
import sidestep.bridge.internal.drive.maestro.MaestroEmulator;
import sidestep.bridge.internal.drive.roboclaw.RoboClawEmulator;
import sidestep.bridge.internal.drive.wheels.Wiring;
import sidestep.bridge.internal.emulation.SerialEmulator;
import sidestep.bridge.internal.emulation.WaterBody;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.bridge.internal.sensor.dvl.DvlEmulator;

/** The jar drives the other serial devices through real pseudo-terminals. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class SerialDrivesIT {
  @ParameterizedTest
  @ValueSource(strings = {"roboclaw", "arduino"})
  void parksByItsTruePose(String name) throws Exception {
    boolean claw = name.equals("roboclaw");
    WheeledBody body = new WheeledBody(claw ? 0.38 : 0.297, 0.12, new double[3]);
    SerialEmulator board =
        claw
            ? new RoboClawEmulator(body, 0x80, Math.PI * 0.12 / 3200, -50)
            : new ArduinoEmulator(body, Math.PI * 0.066 / 3436, 2);
    try (Pty pty = new Pty(board);
        Launched sidestep =
            new Launched(
                "run examples/"
                    + name
                    + ".toml examples/sidestep.toml --set drive.port="
                    + pty.path)) {
      sidestep.finish(0);
      Launched.await(
          () -> body.motion().velocity().length() + body.motion().turnRate().length() < 1e-5);
      System.out.println("true pose " + Arrays.toString(body.pose()));
      assertThat(Math.hypot(body.pose()[0], body.pose()[1] - 0.5)).isLessThan(0.01);
      assertThat(body.pose()[2]).isCloseTo(0, within(Math.toRadians(2)));
    }
  }

  @Test
  void checkFindsAMaestroAndADvl(@TempDir Path folder) throws Exception {
    WaterBody body =
        new WaterBody(
            new WaterBody.Build(
                Collections.nCopies(6, 1.0),
                Collections.nCopies(6, 1.0),
                Collections.nCopies(6, 1.0),
                0,
                0,
                true,
                List.of()),
            Vec.ZERO,
            Vec.ZERO,
            Rotation.NONE);
    Path boat =
        Files.writeString(
            folder.resolve("boat.toml"),
            Files.readString(Path.of("examples/boat.toml"))
                .replace("[imu]\ntype = \"mpu6050\"", ""));
    try (Pty maestro = new Pty(new MaestroEmulator(new EscEmulator(body, List.of())));
        Pty dvl = new Pty(new DvlEmulator(body, Vec.ZERO, Rotation.NONE, new Random(1)));
        Launched sidestep =
            new Launched(
                "check "
                    + boat
                    + " --set drive.arm_time=0.5 --set drive.port="
                    + maestro.path
                    + " --set dvl.port="
                    + dvl.path)) {
      assertThat(sidestep.finish(0).getAsJsonArray("devices")).hasSize(2);
    }
  }

  @Test
  void checkNamesAWrongAddressAndAMiswiring() throws Exception {
    WheeledBody body = new WheeledBody(0.38, 0.1, new double[3]);
    body.wire(Wiring.STRAIGHT, new Wiring(false, false, true));
    try (Pty pty = new Pty(new RoboClawEmulator(body, 0x81, Math.PI * 0.12 / 3200, 0))) {
      String check = "check examples/roboclaw.toml --move --set drive.port=" + pty.path;
      try (Launched sidestep = new Launched(check)) {
        assertThat(sidestep.finish(3).toString()).contains("does not answer at address 0x80");
      }
      try (Launched sidestep = new Launched(check + " --set drive.address=0x81")) {
        assertThat(sidestep.finish(3).toString())
            .contains("The right encoder, or else its motor, is reversed", "\"changes\":[]");
      }
    }
  }

  @Test
  void aMecanumRobotDrivesTwoPortsAndBothStopIfItFreezes() throws Exception {
    WheeledBody front = new WheeledBody(0.34, 0.12, new double[3]);
    WheeledBody rear = new WheeledBody(0.34, 0.12, new double[3]);
    try (Pty first = new Pty(new RoboClawEmulator(front, 0x80, Math.PI * 0.1 / 3200, 0));
        Pty second = new Pty(new RoboClawEmulator(rear, 0x80, Math.PI * 0.1 / 3200, 0));
        Launched sidestep =
            new Launched(
                "run examples/mecanum.toml --set goal={x=0,y='t',heading=0} --set drive.front.port="
                    + first.path
                    + " --set drive.rear.port="
                    + second.path)) {
      // To go left, the front left wheel runs backward and the rear left one forward.
      Launched.await(() -> front.speed(0) < -0.2 && rear.speed(0) > 0.2);

      long deadMan = sidestep.deadManPid();
      Launched.signal("STOP", sidestep.process.pid());
      Launched.await(() -> Launched.isGone(deadMan));
      assertThat(front.isPowered() || rear.isPowered()).isFalse();
    }
  }
}
