package sidestep.controller.internal.navigation.constraint;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Surface;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.LawFilter;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.navigation.vehicle.Robot;
import sidestep.controller.internal.perception.world.Disc;
import sidestep.controller.internal.perception.world.Footprint;
import sidestep.controller.internal.perception.world.LiveField;
import sidestep.controller.internal.perception.zone.Region;
import sidestep.controller.internal.perception.zone.Zone;
import sidestep.controller.internal.perception.zone.Zones;

/**
 * The braking checks for zones. A lidar sees an obstacle where it truly is, and nothing stops a
 * robot at a zone but its estimate. So it keeps as far from one as that may be out.
 */
public record ZoneBraking(LiveField room, Braking.Code bounds, Braking.Code speeds) {
  /** The share of a slow zone's speed that is let through. Wheels overshoot their commands. */
  private static final double OF_SLOW_ZONE = 0.92;

  /**
   * However slow they go, wheels that take their speeds in steps ripple by this, in metres a
   * second.
   */
  private static final double RIPPLE = 0.008;

  /** Speed to spare counts as the gap that it would close in this time. */
  private static final double SPEED_SECONDS = 1;

  /** The task must have a floor. {@code brake} is the vehicle's own. */
  public static ZoneBraking compile(
      Task task, double kept, Expr doubt, Supplier<Formula> brake, Timing timing) {
    Robot robot = task.robot();
    Footprint body = robot.footprint();
    LiveField room = task.room().orElseThrow();
    Zones first = task.world().zones();
    Optional<HandControl> afloat =
        robot
            .vehicle()
            .handControl(task.maxTilt())
            .filter(unused -> !robot.vehicle().current().isEmpty());
    Supplier<Formula> overGround =
        afloat.map(control -> HandBraking.overGround(robot, control)).orElse(brake);
    Supplier<Formula> rest =
        afloat.map(control -> HandBraking.toRest(robot, control)).orElse(brake);
    Surface forbidden = new Forbidden(room, () -> first);
    Expr gap =
        body.discs().stream()
            .map(part -> part.lookup(forbidden).minus(part.radius()))
            .reduce(Expr::min)
            .orElseThrow();
    List<Expr> position = robot.pose().position();
    Expr spare =
        Expr.lookup(
            new SpareSpeed(room, () -> first, body.reach(), timing.period()),
            0,
            List.of(position.get(0), position.get(1), fastestPoint(robot)));
    List<List<Expr>> parts = body.discs().stream().map(Disc::centre).toList();
    double size = task.world().floor().orElseThrow().contact(body.radius());
    return new ZoneBraking(
        room,
        Braking.Code.compile(
            task, new Surroundings(gap.minus(doubt), kept, parts, List.of(), size), rest, timing),
        Braking.Code.compile(
            task, new Surroundings(spare, 0, parts, List.of(), size), overGround, timing));
  }

  /** A bound on the speed of any point of the body, over the ground. */
  private static Expr fastestPoint(Robot robot) {
    Calculus calculus = new Calculus();
    Model model = robot.model();
    return Vectors.norm(
            robot.pose().position().stream().map(axis -> model.rateOf(axis, calculus)).toList())
        .plus(
            model.rateOf(robot.pose().heading(), calculus).abs().times(robot.footprint().reach()));
  }

  /** Staying out has the last word. */
  public Law around(Law law, Plant plant, double[] parameters, Braking.Alarm alarm) {
    LiveField.Slot slot = room.reading(parameters);
    BooleanSupplier slows = () -> slot.zones().limitSpeed();
    // Motors that lag are slow to brake, and ones that do not are quick to speed up.
    Law slowed =
        new Braking(
            new Braking(
                new Slewed(law, plant, speeds.timing().period(), slows),
                speeds,
                plant,
                parameters,
                alarm,
                slows),
            speeds,
            plant.prompt(),
            parameters,
            alarm,
            slows);
    return new Braking(
        slowed, bounds, plant, parameters, alarm, () -> !slot.zones().forbidden().isEmpty());
  }

  /**
   * Gives only what the guard would pass. A later check may keep just the turn of a command, and
   * that of a larger one than was checked could be too fast.
   */
  private static final class Slewed extends LawFilter {
    private final Plant plant;
    private final double period;
    private final BooleanSupplier applies;
    private final double[] passed;
    private final Schedule schedule;

    Slewed(Law law, Plant plant, double period, BooleanSupplier applies) {
      super(law);
      this.plant = plant;
      this.period = period;
      this.applies = applies;
      passed = new double[plant.inForce().length];
      schedule = new Schedule(1, passed.length);
    }

    @Override
    public Schedule update(double[] state, double seconds) {
      Schedule wanted = law.update(state, seconds);
      if (!applies.getAsBoolean() || wanted.segments() > 1) {
        return wanted;
      }
      System.arraycopy(plant.inForce(), 0, passed, 0, passed.length);
      plant.slew(passed, wanted.input(0), period);
      schedule.clear();
      schedule.add(0, passed);
      return schedule;
    }
  }

  private record Forbidden(LiveField room, Supplier<Zones> zones) implements Surface {
    @Override
    public void sample(double x, double y, double[] parts) {
      parts[0] = zones.get().forbidden().distance(x, y);
    }

    @Override
    public Surface reading(double[] parameters) {
      return new Forbidden(room, room.reading(parameters)::zones);
    }
  }

  /** Above zero while a body is outside each slow zone, or under its speed. */
  private record SpareSpeed(LiveField room, Supplier<Zones> zones, double reach, double period)
      implements Surface {
    @Override
    public void sample(double x, double y, double[] parts) {
      sample(x, y, 0, parts);
    }

    @Override
    public void sample(double x, double y, double speed, double[] parts) {
      List<Zone> all = zones.get().all();
      parts[0] = Region.FAR;
      for (int i = 0; i < all.size(); i++) {
        double limit = all.get(i).speed();
        double allowed = Math.min(OF_SLOW_ZONE * limit, Math.max(limit - RIPPLE, limit / 2));
        double spare = (allowed - speed) * SPEED_SECONDS;
        if (spare < parts[0]) {
          // The speed is known only at the end of each period, and the body crosses the edge
          // between two.
          double away = all.get(i).region().distance(x, y) - reach - 2 * period * speed;
          parts[0] = Math.min(parts[0], away > 0 ? Math.max(away, spare) : spare);
        }
      }
    }

    @Override
    public Surface reading(double[] parameters) {
      return new SpareSpeed(room, room.reading(parameters)::zones, reach, period);
    }
  }
}
