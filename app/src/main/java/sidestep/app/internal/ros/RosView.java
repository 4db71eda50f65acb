package sidestep.app.internal.ros;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sidestep.app.internal.loop.Row;
import sidestep.app.internal.loop.Row.Column;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.reckoning.Channels;
import sidestep.controller.internal.perception.scan.PlacedScan;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.OccupancyMap;
import sidestep.controller.internal.perception.world.Outline;
import sidestep.controller.internal.perception.world.Outline.Corner;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Shows a run as ROS 2's standard messages, in metres and in the frames of REP 105. It is used by
 * one thread, and makes no garbage for a row or a scan.
 */
public final class RosView {
  /** Takes each message, which is overwritten after the call. */
  public interface Publisher {
    void publish(RosTopic topic, ByteBuffer message);
  }

  private static final String WORLD = "map";
  private static final String BODY = "base_link";
  private static final String LIDAR = "laser";

  private static final long POSE_NANOS = 40_000_000;
  private static final long FOOTPRINT_NANOS = 1_000_000_000;
  private static final long MAP_NANOS = 5_000_000_000L;
  private static final int CIRCLE_CORNERS = 16;
  private static final double PATH_STEP_METERS = 0.1;
  private static final double PATH_STEP_RADIANS = 0.1;
  private static final long MOST_CELLS = 4_000_000;

  /** A map may take this share of the room that the log has. */
  private static final double MAP_SHARE = 0.1;

  /** A map that keeps changing is written no faster than this on average. */
  private static final double MAP_BYTES_PER_SECOND = 4000;

  private final double meter;
  private final int[] position;
  private final int[] attitude;
  private final int outcome;
  private final long mostCells;
  private final List<Corner> outline;
  private final Cdr cdr = new Cdr();
  private final Cdr grid = new Cdr();
  private final LaserScans scans = new LaserScans();
  private final boolean hasOwnMap;
  private final @Nullable NavSatFixes fixes;

  /** The position in metres, and then the quaternion with its scalar last. */
  private final double[] pose = new double[7];

  private volatile Supplier<Optional<OccupancyMap>> builtMap = Optional::empty;
  private @Nullable Route route;
  private @Nullable Route newRoute;
  private boolean gridWaits;
  private long poseDue;
  private long footprintDue;
  private long mapDue;
  private double scanSeconds = Double.NaN;

  /** It reads the scenario's map, so build it before the robot moves. */
  public RosView(Scenario scenario, Channels channels) {
    fixes =
        channels.has("gnss_time")
            ? new NavSatFixes(channels, Row.of(scenario.model()).width())
            : null;
    Robot robot = scenario.robot();
    meter = robot.meter();
    position = robot.indices(robot.pose().position());
    attitude = robot.indices(robot.pose().attitude());
    outcome = Row.of(scenario.model()).at(Column.RUN_OUTCOME);
    mostCells = Math.min(MOST_CELLS, (long) (MAP_SHARE * (double) scenario.logging().maxBytes()));
    outline = outline(robot.footprint());
    scenario.mapCells().ifPresent(this::encode);
    hasOwnMap = gridWaits;
  }

  private static List<Corner> outline(Footprint footprint) {
    double radius = footprint.radius();
    return footprint
        .outline()
        .map(Outline::corners)
        .orElseGet(
            () ->
                IntStream.range(0, radius > 0 ? CIRCLE_CORNERS : 0)
                    .mapToDouble(i -> 2 * Math.PI * i / CIRCLE_CORNERS)
                    .mapToObj(at -> new Corner(radius * Math.cos(at), radius * Math.sin(at)))
                    .toList());
  }

  /** It is shown with the next row. */
  public void route(Route route) {
    this.route = route;
    newRoute = route;
  }

  /** Shows again what is shown only once or on a change, for a new file. */
  public void restart() {
    newRoute = route;
    gridWaits = grid.size() > 0;
    scanSeconds = Double.NaN;
    footprintDue = 0;
  }

  /** With no map of its own, it asks for this one now and then. Any thread may call it. */
  public void showMap(Supplier<Optional<OccupancyMap>> built) {
    builtMap = built;
  }

  /** Publishes what is due at a row. A robot with no position, or no finite one, shows nothing. */
  public void row(double[] row, long nanos, Publisher out) {
    if (position.length == 0 || !readPose(row)) {
      return;
    }
    boolean last = row[outcome] != 0;
    if (nanos >= poseDue || last) {
      poseDue = nanos + POSE_NANOS;
      out.publish(RosTopic.TF, putPose(cdr.begin().int32(1).header(nanos, WORLD).text(BODY)));
      out.publish(RosTopic.POSE, putPose(cdr.begin().header(nanos, WORLD)));
    }
    if (nanos >= footprintDue && !outline.isEmpty()) {
      footprintDue = nanos + FOOTPRINT_NANOS;
      out.publish(RosTopic.FOOTPRINT, footprint(nanos));
    }
    if (fixes != null && fixes.isNew(row)) {
      out.publish(RosTopic.FIX, fixes.write(row, cdr.begin().header(nanos, "gnss")).end());
    }
    if (newRoute != null) {
      out.publish(RosTopic.PATH, path(newRoute, nanos));
      newRoute = null;
    }
    if (!hasOwnMap && !Double.isNaN(scanSeconds) && (nanos >= mapDue || last)) {
      mapDue = nanos + MAP_NANOS;
      builtMap.get().ifPresent(this::encode);
    }
    if (gridWaits) {
      gridWaits = false;
      mapDue = Math.max(mapDue, nanos + (long) (1e9 * grid.size() / MAP_BYTES_PER_SECOND));
      out.publish(RosTopic.MAP, grid.restamp(nanos).end());
    }
  }

  /** {@code nanos} is the time of its last beam. */
  public void scan(PlacedScan scan, long nanos, Publisher out) {
    boolean first = Double.isNaN(scanSeconds);
    if (first) {
      Transform mount = LaserScans.mount(scan.scan());
      cdr.begin().int32(1).header(nanos, BODY).text(LIDAR);
      out.publish(RosTopic.TF_STATIC, cdr.pose(mount.x(), mount.y(), 0, mount.heading()).end());
    }
    scans.write(
        scan.scan(), first ? 0 : scan.seconds() - scanSeconds, cdr.begin().header(nanos, LIDAR));
    scanSeconds = scan.seconds();
    out.publish(RosTopic.SCAN, cdr.end());
  }

  private void encode(OccupancyMap map) {
    OccupancyGrids.write(map, meter, mostCells, grid.begin().header(0, WORLD));
    gridWaits = true;
  }

  /** Says whether it is finite. */
  private boolean readPose(double[] row) {
    for (int axis = 0; axis < position.length; axis++) {
      pose[axis] = row[Row.FIRST_STATE + position[axis]] / meter;
    }
    if (attitude.length == 4) {
      double squared = 0;
      for (int part : attitude) {
        squared += row[Row.FIRST_STATE + part] * row[Row.FIRST_STATE + part];
      }
      for (int part = 0; part < 4; part++) {
        pose[3 + part] = row[Row.FIRST_STATE + attitude[(part + 1) % 4]] / Math.sqrt(squared);
      }
    } else {
      double heading = attitude.length == 0 ? 0 : row[Row.FIRST_STATE + attitude[0]];
      pose[5] = Math.sin(heading / 2);
      pose[6] = Math.cos(heading / 2);
    }
    return Double.isFinite(pose[0] + pose[1] + pose[2] + pose[6]);
  }

  private ByteBuffer putPose(Cdr out) {
    for (double value : pose) {
      out.float64(value);
    }
    return out.end();
  }

  private ByteBuffer footprint(long nanos) {
    cdr.begin().header(nanos, BODY).int32(outline.size());
    for (int i = 0; i < outline.size(); i++) {
      cdr.float32(outline.get(i).x() / meter).float32(outline.get(i).y() / meter).float32(0);
    }
    return cdr.end();
  }

  private ByteBuffer path(Route route, long nanos) {
    double heading = 2 * Math.atan2(pose[5], pose[6]);
    List<Pose> line =
        thinned(route.line(new Pose(pose[0] * meter, pose[1] * meter, pose[2] * meter, heading)));
    cdr.begin().header(nanos, WORLD).int32(line.size());
    for (Pose at : line) {
      cdr.header(nanos, WORLD).pose(at.x() / meter, at.y() / meter, at.z() / meter, at.heading());
    }
    return cdr.end();
  }

  /** A path's knots are far closer together than a picture needs. */
  private List<Pose> thinned(List<Pose> line) {
    List<Pose> kept = new ArrayList<>();
    for (int i = 0; i < line.size(); i++) {
      Pose before = kept.isEmpty() ? line.get(0) : kept.get(kept.size() - 1);
      if (i == 0
          || i == line.size() - 1
          || before.distance(line.get(i + 1)) > PATH_STEP_METERS * meter
          || Math.abs(before.turn(line.get(i + 1))) > PATH_STEP_RADIANS) {
        kept.add(line.get(i));
      }
    }
    return kept;
  }
}
