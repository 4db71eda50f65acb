package sidestep.controller.internal.navigation.design;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sidestep.controller.internal.law.plan.FiniteCheck;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.navigation.constraint.CollisionMonitor;
import sidestep.controller.internal.navigation.constraint.Plant;
import sidestep.controller.internal.navigation.navigator.Navigator;
import sidestep.controller.internal.navigation.navigator.NavigatorCode;
import sidestep.controller.internal.navigation.navigator.Outcome;
import sidestep.controller.internal.navigation.navigator.RouteRequest;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.planner.Route;
import sidestep.controller.internal.perception.estimate.StateEstimate;

/**
 * One run's way from an estimate to a command. The program's loop and the library both tick it:
 * first {@link #navigate}, and then {@link #command}. Control thread only; allocates nothing.
 *
 * @param law with its safety filters
 */
public record Autopilot(StateEstimate estimate, Navigator navigator, Law law) {
  /** Answers a robot's call for a new path, or gives null if the answer is not ready. */
  public interface Router {
    @Nullable Route route(RouteRequest request);
  }

  /** The compiled parts, which threads share. */
  public record Code(
      NavigatorCode navigation,
      LawFactory laws,
      SafetyFilters filters,
      Supplier<CollisionMonitor> collisions) {
    /** {@code watched} are the expressions to name if they stop being numbers. */
    public static Code compile(
        Course course, LawSettings settings, LawFactory laws, List<FiniteCheck.Watched> watched) {
      NavigatorCode navigation =
          NavigatorCode.compile(course, settings.law() == LawSettings.Kind.PLAN);
      return new Code(
          navigation,
          laws,
          new SafetyFilters(navigation, settings.timing(), watched),
          CollisionMonitor.compile(course.task()));
    }

    public Code with(LawFactory others) {
      return new Code(navigation, others, filters, collisions);
    }

    /**
     * Begins a run.
     *
     * @param sensed says that states are estimates, and not a simulation's truth
     * @param outOfTime says when the law must cut its work short
     * @param fault hears why the robot must stop, and must stop it
     */
    public Autopilot start(
        double[] state,
        Plant plant,
        CollisionMonitor monitor,
        boolean sensed,
        BooleanSupplier outOfTime,
        Consumer<String> fault) {
      Navigator navigator = new Navigator(navigation, state, plant, monitor, sensed);
      Law free = laws.newLaw(state, plant.inForce(), navigator.parameters(), outOfTime);
      return new Autopilot(
          plant.estimate(), navigator, filters.around(free, plant, navigator, fault));
    }
  }

  /** Sets the cost for this tick. Says whether the robot took a new path that it had asked for. */
  public boolean navigate(double seconds, Router router) {
    RouteRequest request = navigator.request();
    Route route = request == null ? null : router.route(request);
    if (route != null) {
      navigator.resume(route, seconds);
    }
    navigator.update(seconds);
    return route != null;
  }

  /** The outcome if the run ends at this tick, or else null. */
  public @Nullable Outcome judge() {
    return navigator.judge(law.cost());
  }

  /** The inputs for the period that starts now, which have passed the braking check. */
  public Schedule command(double seconds) {
    return law.update(estimate.predicted(), seconds);
  }
}
