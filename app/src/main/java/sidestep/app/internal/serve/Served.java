package sidestep.app.internal.serve;

import com.google.gson.JsonObject;
import java.util.Optional;
import java.util.function.Supplier;
import sidestep.app.internal.job.Dispatcher;
import sidestep.app.internal.job.Jobs;
import sidestep.app.internal.log.FlightLog;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.store.Store;
import sidestep.bridge.internal.device.StopLatch;

/**
 * The run that a server stands for.
 *
 * @param onDevices if not, the state is known exactly and outside poses are not needed
 * @param truth the pose of an emulated robot at this moment
 * @param scanResults present if the robot has a lidar
 */
public record Served(
    Scenario scenario,
    String title,
    boolean onDevices,
    StopLatch latch,
    Optional<FlightLog> log,
    Supplier<Optional<JsonObject>> truth,
    Optional<ScanResults> scanResults,
    Store store,
    Jobs jobs) {
  Dispatcher dispatcher() {
    return jobs.dispatcher();
  }

  void requireRunning() {
    if (latch.isStopped()) {
      throw new Refusal(409, "the robot has been stopped, and moving again takes a new run");
    }
  }

  void requireArmed() {
    requireRunning();
    String reason = latch.disarmedBy();
    if (reason != null) {
      throw new Refusal(409, "the robot is disarmed: " + reason);
    }
  }
}
