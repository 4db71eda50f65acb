package sidestep.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.world.Surroundings;
import sidestep.bridge.internal.emulation.Body;
import sidestep.bridge.internal.emulation.EmulatedBoard;

/** The jar crosses the example flat in real time, with its Roomba and lidar on pseudo-terminals. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
@Tag("alone")
class FlatIT {
  @TempDir Path folder;

  @Test
  void itTrulyArrivesWithOneWheelSmallAndReplaysExactly() throws Exception {
    Scenario truth =
        Scenario.load(
            List.of(Path.of("examples/roomba.toml"), Path.of("examples/flat.toml")),
            List.of("sim.left_wheel_error=-0.03"));
    EmulatedBoard board = new EmulatedBoard(System::nanoTime);
    Surroundings flat = truth.hardware().surroundings(truth.starts().single());
    Body body = truth.hardware().emulate(board, flat);
    Path log = folder.resolve("run.mcap");
    try (Pty drive = new Pty(board.serials().get("/dev/ttyUSB0"));
        Pty lidar = new Pty(board.serials().get("/dev/ttyUSB1"));
        Launched sidestep =
            new Launched(
                "run examples/roomba.toml examples/flat.toml --log %s --set drive.port=%s --set lidar.port=%s"
                    .formatted(log, drive.path, lidar.path))) {
      JsonObject result = sidestep.finish(0);
      assertThat(result.get("measured_by").toString()).contains("lidar");
      Body.Motion end = body.motion();
      assertThat(Math.hypot(end.position().x() - 5.1, end.position().y() - 3.9)).isLessThan(0.02);
      assertThat(Math.toDegrees(end.attitude().heading())).isBetween(88.0, 92.0);
      assertThat(flat.contacts()).isZero();
    }
    try (Launched replay = new Launched("replay " + log)) {
      assertThat(replay.finish(0).get("identical").getAsBoolean()).isTrue();
    }
  }
}
