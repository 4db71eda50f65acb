package sidestep.controller.internal.navigation.path;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import sidestep.controller.internal.navigation.search.Clearance;
import sidestep.controller.internal.navigation.search.Detours;
import sidestep.controller.internal.navigation.search.Pose;
import sidestep.controller.internal.navigation.search.Terrain;
import sidestep.controller.internal.navigation.task.Driving;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.Handling;
import sidestep.controller.internal.perception.world.Footprint;

/** Plans paths from one stop to the next, off the control thread. One thread. */
public final class PathPlanner {
  /**
   * A long body that finds no manoeuvre along the way of a disc as wide as itself tries those of
   * larger discs: these shares of the way to the disc that holds it whole.
   */
  private static final double[] FATTENING = {0, 0.4, 1};

  /** A path keeps this share of the margin, which is where the parking cost begins to mind. */
  public static final double MARGIN_KEPT = 0.75;

  /** A robot that is slower than this share of its top speed is planned for as if at rest. */
  private static final double CREEPING = 0.05;

  private final Terrain terrain;
  private final Detours detours;
  private final DoubleFunction<String> showLength;

  /** {@code margin} is the room to keep from obstacles where there is that much. */
  public PathPlanner(Task task, Handling handling, Clearance clearance, double margin) {
    Footprint body = clearance.body();
    double wanted = MARGIN_KEPT * margin + (body.reach() - body.radius()) / 4;
    terrain =
        new Terrain(
            handling, clearance, wanted, Math.min(task.tolerance().position(), handling.length()));
    detours = new Detours(clearance, wanted);
    showLength = task.robot().showLength();
  }

  /**
   * A path to track, through some places to the last, which is a stop.
   *
   * @param speed along the robot's heading
   * @throws NoWay if there is none
   */
  public Trackable toTrack(Pose from, double speed, List<Place> places, Driving.Approach approach) {
    Footprint body = terrain.clearance().body();
    double heading = places.get(places.size() - 1).at().heading();
    boolean simple = body.isRound() && !terrain.handling().isSteered();
    List<Vertex> tried = List.of();
    NoWay first = null;
    for (double share : FATTENING) {
      try {
        double extra = share * (body.reach() - body.radius());
        List<Vertex> lines = lines(from, 0, places, approach, extra);
        if (!lines.equals(tried)) {
          tried = lines;
          List<Knot> knots =
              Math.abs(speed) < CREEPING * terrain.handling().speed()
                  ? new Blends(terrain).along(lines, heading)
                  : Optional.of(lines)
                      .filter(unused -> speed > 0)
                      .flatMap(ahead -> Swerve.onto(ahead, speed, heading, terrain))
                      .orElseGet(
                          () ->
                              new Blends(terrain)
                                  .along(lines(from, speed, places, approach, extra), heading));
          return Trackable.of(
              simple ? knots : new Repairs(knots, terrain, Double.isNaN(heading)).repaired(),
              terrain);
        }
      } catch (NoWay e) {
        first = first == null ? e : first;
        if (tried.isEmpty()) {
          break;
        }
      }
    }
    throw requireNonNull(first);
  }

  /**
   * The straight lines alone, for a robot that is led along them by a point ahead.
   *
   * @throws NoWay if there are none
   */
  public Path toAimAlong(Pose from, List<Place> places) {
    List<Vertex> lines = lines(from, 0, places, Driving.Approach.ANY, 0);
    List<Knot> knots = new ArrayList<>(List.of(lines.get(0).knot(from)));
    for (Vertex to : lines.subList(1, lines.size())) {
      Knot start = knots.get(knots.size() - 1);
      double length = start.pose().distance(to.at());
      int steps = (int) Math.ceil(length / terrain.spacing(length));
      for (int i = 1; i < steps; i++) {
        knots.add(start.onward(start.pose().toward(to.at(), i / (double) steps), to.pace()));
      }
      knots.add(to.knot(to.at().facing(from.heading())));
    }
    return new Path(knots, 0, 0);
  }

  private List<Vertex> lines(
      Pose from, double speed, List<Place> places, Driving.Approach approach, double extra) {
    Polyline lines = new Polyline(terrain, detours, extra, showLength);
    // With no waypoint there is no line to keep to, and among obstacles nobody expects one.
    boolean lineless = places.size() == 1 && terrain.clearance().hasObstacles();
    List<Place> shaping =
        lineless
            ? List.of(places.get(0).withRadius(terrain.open()))
            : LoosePoints.shaping(from, places, terrain, detours);
    lines.start(from, speed, shaping.get(0));
    // Lines between waypoints are the user's choice, and are left only if they are blocked.
    double wanted = places.size() > 1 ? terrain.spare() / 2 : terrain.wanted() / 2;
    for (Place place : shaping) {
      if (place.stop() && approach != Driving.Approach.ANY && !Double.isNaN(place.at().heading())) {
        lines.into(place, approach == Driving.Approach.REVERSE, wanted + extra);
      } else {
        lines.through(place, wanted + extra);
      }
    }

    return lines.vertices();
  }

  /** Whether a leg is so short and so open that the needles drive it better with no path. */
  public boolean isHop(Pose from, double speed, List<Place> places, Driving.Approach approach) {
    Place stop = places.get(places.size() - 1);
    Handling handling = terrain.handling();
    double distance = from.distance(stop.at());
    double turn = Double.isNaN(stop.at().heading()) ? 0 : Math.abs(from.turn(stop.at()));
    if (places.size() > 1
        || handling.stoppingDistance(speed) > Math.max(handling.hop(), terrain.tolerance())) {
      return false;
    }
    boolean free =
        approach == Driving.Approach.ANY
            && !stop.pace().reverse()
            && stop.pace().speed() >= handling.speed();
    double room = Math.min(terrain.clearance().of(from), terrain.clearance().ofDisc(stop.at()));
    return (distance < terrain.tolerance() && turn * handling.length() < terrain.tolerance())
        || (free && distance < handling.hop() && room > terrain.wanted() + distance);
  }
}
