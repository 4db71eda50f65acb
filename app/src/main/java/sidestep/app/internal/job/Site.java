package sidestep.app.internal.job;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;
import sidestep.app.internal.store.Store;
import sidestep.controller.internal.perception.world.World;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * What a run's jobs share.
 *
 * @param scans present if the robot has a lidar
 * @param zones gives those in force
 * @param news hears sentences that the robot's owner should read
 */
record Site(
    Scenario scenario,
    Store store,
    Optional<ScanResults> scans,
    Supplier<Zones> zones,
    Consumer<String> news) {
  /** As the files have it, with the zones in force. */
  World mapped() {
    return scenario.task().world().under(zones.get());
  }

  /** With all that a lidar has seen. */
  World world() {
    return scans.flatMap(ScanResults::world).orElse(scenario.task().world()).under(zones.get());
  }
}
