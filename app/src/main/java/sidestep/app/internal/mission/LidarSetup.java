package sidestep.app.internal.mission;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.hardware.LidarMount;
import sidestep.app.internal.hardware.Positioning;
import sidestep.app.internal.loop.Perception;
import sidestep.app.internal.perception.LidarFeed;
import sidestep.app.internal.perception.ReplayedLidar;
import sidestep.app.internal.perception.ScanPipeline;
import sidestep.app.internal.perception.ScanResults;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.bridge.internal.sensor.lidar.Lidar;
import sidestep.controller.internal.perception.costmap.LiveMap;
import sidestep.controller.internal.perception.localisation.Localiser;
import sidestep.controller.internal.perception.mapping.Mapper;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Makes a run's {@link Perception}, for a scenario that has a lidar.
 *
 * @param watched where the run is to show what it sees, if anyone looks
 */
record LidarSetup(Scenario scenario, Optional<ScanResults> watched) {
  /** The lidar finds the robot's pose, from a rough start or from none, unless a receiver does. */
  Perception onDevices(Lidar lidar, double[] start, StopLatch latch) {
    if (scenario.positioning() != Positioning.LIDAR) {
      return feed(lidar, true, Optional.empty(), Optional.empty(), latch);
    }
    boolean anywhere = scenario.starts().isAnywhere(start);
    Optional<Transform> rough =
        Optional.of(new Transform(start[0], start[1], start[2])).filter(unused -> !anywhere);
    Localiser localiser =
        scenario
            .lidarMap()
            .map(cells -> scenario.hasFixedWalls() ? Mapper.fixed(cells) : Mapper.changing(cells))
            .map(map -> Localiser.on(map, rough))
            .or(() -> watched.flatMap(ScanResults::takeKept).map(Localiser::among))
            .orElseGet(() -> Localiser.on(Mapper.empty(), rough));
    return feed(lidar, true, Optional.of(localiser), survey(), latch);
  }

  /** A simulated robot knows its pose, and its lidar finds only what is in the way. */
  Perception simulated(Lidar lidar, StopLatch latch) {
    Optional<Mapper> built =
        scenario.hasFixedWalls()
            ? survey()
            : Optional.of(scenario.lidarMap().map(Mapper::changing).orElseGet(Mapper::surveyed));
    return feed(
        lidar,
        false,
        Optional.empty(),
        scenario.positioning() == Positioning.LIDAR ? built : Optional.empty(),
        latch);
  }

  /** Beside a fixed map, what the lidar sees is mapped only if that is to be shown or saved. */
  private Optional<Mapper> survey() {
    return watched
        .filter(each -> each.keepsMap() && scenario.hasFixedWalls())
        .map(unused -> Mapper.surveyed());
  }

  Perception replayed(Supplier<@Nullable PlacedScan> scans) {
    return scenario.lidar().isEmpty()
        ? Perception.NONE
        : new ReplayedLidar(scenario.newCostmap(), scans);
  }

  private Perception feed(
      Lidar lidar,
      boolean onDevices,
      Optional<Localiser> localiser,
      Optional<Mapper> surveyed,
      StopLatch latch) {
    ScanResults scanResults = watched.orElseGet(() -> new ScanResults(false));
    ScanPipeline pipeline =
        new ScanPipeline(
            map(), scenario.newCostmap(), mount(), localiser, surveyed, scanResults, latch);
    // Only a robot that follows paths can back off and go round.
    if (scenario.course().tracking().isPresent()) {
      latch.onContact(scanResults.touches()::report);
    }
    return new LidarFeed(
        lidar, mount(), onDevices, pipeline, latch, scenario.safety().sensorTimeoutNanos());
  }

  private LiveMap map() {
    return scenario.task().live().orElseThrow();
  }

  private LidarMount mount() {
    return scenario.lidar().orElseThrow().mount();
  }
}
