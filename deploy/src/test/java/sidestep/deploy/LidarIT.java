package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import sidestep.bridge.internal.drive.roboclaw.RoboClawEmulator;
import sidestep.bridge.internal.emulation.WheeledBody;
import sidestep.bridge.internal.geometry.Rotation;
import sidestep.bridge.internal.geometry.Vec;
import sidestep.bridge.internal.sensor.ld06.Ld06Emulator;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarEmulator;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarHead;
import sidestep.bridge.internal.sensor.lidar.emulated.LidarModel;
import sidestep.bridge.internal.sensor.rplidar.RplidarEmulator;

/** The jar reads lidars through real pseudo-terminals, which have no modem lines. */
@EnabledOnOs(OS.LINUX)
class LidarIT {
  private final WheeledBody body = new WheeledBody(0.38, 0.1, new double[3]);

  /** It stands in the middle of a round room with a radius of 1.55 m. */
  private static LidarHead head(LidarModel model) {
    return new LidarHead(model, (x, y, direction, nanos) -> 1.55, Vec.ZERO, Rotation.NONE, 1);
  }

  private String check(String type, LidarEmulator emulator) throws Exception {
    try (Pty drive = new Pty(new RoboClawEmulator(body, 0x80, Math.PI * 0.12 / 3200, 0));
        Pty lidar = new Pty(emulator);
        Launched sidestep =
            new Launched(
                String.format(
                    "check examples/roboclaw.toml --set drive.port=%s --set lidar.type=%s"
                        + " --set lidar.port=%s",
                    drive.path, type, lidar.path))) {
      return sidestep.finish(0).toString();
    }
  }

  @Test
  void checkFindsAnLd06() throws Exception {
    assertThat(check("ld06", new Ld06Emulator(head(LidarModel.LD06), body)))
        .contains("LD06", "the nearest from 1.5");
  }

  @Test
  void checkFindsAnRplidarThatWasLeftScanningAndStopsIt() throws Exception {
    RplidarEmulator a1 =
        new RplidarEmulator(RplidarEmulator.Kind.A1, head(LidarModel.RPLIDAR_A1), body);
    assertThat(check("rplidar", a1)).contains("RPLIDAR A1", "the nearest from 1.5");
    assertThat(a1.isScanning()).isFalse();
  }
}
