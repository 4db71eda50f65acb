package sidestep.controller.internal.navigation.design;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;
import sidestep.controller.internal.law.model.Tolerance;
import sidestep.controller.internal.law.plan.FiniteCheck;
import sidestep.controller.internal.law.plan.FiniteLaw;
import sidestep.controller.internal.law.plan.Hold;
import sidestep.controller.internal.law.plan.InputProjection;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.Timing;
import sidestep.controller.internal.navigation.constraint.Braking;
import sidestep.controller.internal.navigation.constraint.HandBraking;
import sidestep.controller.internal.navigation.constraint.Plant;
import sidestep.controller.internal.navigation.constraint.ZoneBraking;
import sidestep.controller.internal.navigation.follower.Setpoint;
import sidestep.controller.internal.navigation.navigator.GoalCapture;
import sidestep.controller.internal.navigation.navigator.Navigator;
import sidestep.controller.internal.navigation.navigator.NavigatorCode;
import sidestep.controller.internal.navigation.planner.Course;
import sidestep.controller.internal.navigation.task.Task;
import sidestep.controller.internal.navigation.vehicle.HandControl;
import sidestep.controller.internal.navigation.vehicle.Vehicle;
import sidestep.controller.internal.perception.reckoning.WheelKinematics;
import sidestep.controller.internal.perception.world.LiveMovers;

/**
 * What every law is wrapped in: a watch on its numbers, the limit on reversing, rest at the goal, a
 * person who drives, room to brake, and a wait while the state is in doubt.
 */
public final class SafetyFilters {
  private static final String NO_GAP =
      "the gap to an obstacle is no longer a finite number; check the equations, or shorten the"
          + " step if they are stiff";

  private final Timing timing;
  private final Tolerance tolerance;
  private final Optional<WheelKinematics> wheels;
  private final Supplier<FiniteCheck> finite;
  private final Optional<Supplier<Formula>> permitted;
  private final Optional<Supplier<Formula>> brake;
  private final Optional<Supplier<Formula>> restingErrors;
  private final Optional<Braking.Code> braking;
  private final Optional<Braking.Code> forTracks;
  private final Optional<ZoneBraking> forZones;
  private final Optional<Supplier<Formula>> byHand;
  private final List<HandBraking.Check> handBraking;

  /** {@code watched} are the expressions to name if they stop being numbers. */
  public SafetyFilters(NavigatorCode navigation, Timing timing, List<FiniteCheck.Watched> watched) {
    this.timing = timing;
    Course course = navigation.course();
    Task task = course.task();
    Vehicle vehicle = task.robot().vehicle();
    Model model = task.robot().model();
    tolerance = task.tolerance();
    wheels =
        vehicle instanceof WheelKinematics two && model.inputs().size() == 2
            ? Optional.of(two)
            : Optional.empty();
    finite = FiniteCheck.compile(model, watched);
    permitted =
        Optional.of(vehicle.permittedInputs())
            .filter(nearest -> !nearest.equals(model.inputs()))
            .map(nearest -> Formula.compile(List.of(), model.inputs(), nearest));
    brake =
        Optional.of(vehicle.brake())
            .filter(inputs -> !inputs.isEmpty())
            .map(inputs -> Formula.compile(model.states(), model.inputs(), inputs));
    boolean mayRest =
        (task.when().isEmpty() || course.hasOtherTargets() || course.tracking().isPresent())
            && vehicle.model().restsWithoutInput();
    restingErrors = mayRest ? Optional.of(navigation.errors()) : Optional.empty();
    braking =
        brake
            .filter(unused -> task.world().isCluttered())
            .map(inputs -> Braking.Code.compile(task, course.avoidance().kept(), inputs, timing));
    forTracks =
        brake
            .filter(unused -> task.live().isPresent())
            .map(inputs -> Braking.Code.ofTracks(task, course.avoidance().kept(), inputs, timing));
    forZones =
        brake
            .filter(
                unused ->
                    task.room().isPresent()
                        && (course.served() || !task.world().zones().all().isEmpty()))
            .map(
                inputs ->
                    ZoneBraking.compile(
                        task,
                        course.avoidance().kept(),
                        Setpoint.DOUBT.variable(),
                        inputs,
                        timing));
    Optional<HandControl> hand =
        course.served() ? vehicle.handControl(task.maxTilt()) : Optional.empty();
    byHand = hand.map(control -> HandOverride.compile(model, control));
    handBraking =
        hand.map(control -> HandBraking.compile(task, control, course.avoidance().kept(), timing))
            .orElse(List.of());
  }

  /** {@code fault} hears why the robot must stop, and must stop it. */
  public Law around(Law free, Plant plant, Navigator navigator, Consumer<String> fault) {
    double[] parameters = navigator.parameters();
    double[] inForce = plant.inForce();
    FiniteCheck check = finite.get().reading(parameters);
    Law law = projected(new FiniteLaw(free, check, fault), inForce.length);
    if (brake.isEmpty()) {
      return law;
    }
    if (restingErrors.isPresent()) {
      GoalCapture capture =
          new GoalCapture(
              restingErrors.get().get(),
              parameters,
              plant.estimate(),
              navigator.world(),
              tolerance);
      law = new Hold(law, brake.get().get(), inForce, capture);
      // Only real wheels can fail, and only their drivers would find that out.
      if (wheels.isPresent() && plant.reactionSeconds() > 0) {
        Law nudged = new NudgeFinisher(law, wheels.get().lever(), tolerance, plant, parameters);
        law = projected(nudged, inForce.length);
      }
    }
    Braking.Alarm alarm =
        (seconds, state) ->
            fault.accept(Objects.requireNonNullElse(check.at(seconds, state, inForce), NO_GAP));
    if (byHand.isPresent()) {
      UnaryOperator<Law> filters =
          raw -> {
            Law allowed = projected(raw, inForce.length);
            for (HandBraking.Check each : handBraking) {
              allowed = each.around(allowed, plant, parameters, alarm);
            }
            return allowed;
          };
      law = new HandOverride(law, navigator.hand(), byHand.get().get(), inForce, filters);
    }
    // The walls have a check of their own, so that a walker who cannot be avoided excuses none of
    // them.
    if (forTracks.isPresent()) {
      LiveMovers.Slot tracks = forTracks.get().tracks().orElseThrow().of(parameters);
      law =
          new Braking(
              law, forTracks.get(), plant, parameters, alarm, () -> !tracks.get().isEmpty());
    }
    if (forZones.isPresent()) {
      law = forZones.get().around(law, plant, parameters, alarm);
    }
    if (braking.isPresent()) {
      law = new Braking(law, braking.get(), plant, parameters, alarm);
    }
    return new Hold(law, brake.get().get(), inForce, (state, seconds) -> navigator.pose().isHeld());
  }

  private Law projected(Law law, int inputs) {
    return permitted.isPresent()
        ? new InputProjection(law, permitted.get().get(), timing, inputs)
        : law;
  }
}
