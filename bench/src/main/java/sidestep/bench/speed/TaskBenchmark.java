package sidestep.bench.speed;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import sidestep.app.internal.loop.Recorder;
import sidestep.app.internal.loop.TickMetrics;
import sidestep.app.internal.mission.Mission;
import sidestep.app.internal.scenario.Scenario;
import sidestep.bench.example.Checkout;
import sidestep.bridge.internal.device.StopLatch;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.LawFilter;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.navigation.design.LawFactory;
import sidestep.controller.internal.navigation.goal.GoalDesign;

/**
 * One update of the laws that sweep closed: for a goal alone, under constraints, along a path, and
 * over ten times the fish's horizon. What a real run gave its law is given again, in a cycle. The
 * jump back to the start unsettles the plan, so this is harder work than the run was.
 */
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class TaskBenchmark extends Measured {
  /** Everything that a law reads at a tick. */
  private static final class Call {
    final double seconds;
    final double[] state;
    final double[] inForce;
    final double[] parameters;

    Call(double seconds, double[] state, double[] inForce, double[] parameters) {
      this.seconds = seconds;
      this.state = state.clone();
      this.inForce = inForce.clone();
      this.parameters = parameters.clone();
    }
  }

  @Param({"goal", "constraints", "path", "rov", "balancer", "horizon"})
  public String task;

  private final List<Call> calls = new ArrayList<>();
  private Law replayed;
  private double[] inForce;
  private double[] parameters;
  private int at;

  @Setup
  public void record() {
    Scenario given =
        Scenario.load(
            examples().map(Checkout::example).toList(),
            task.equals("horizon") ? List.of("controller.horizon=80") : List.of());
    Optional<GoalDesign> design = given.design();
    Scenario scenario = design.map(given::with).orElse(given);
    LawFactory laws =
        design.isPresent() ? design.get() : LawFactory.of(scenario.course(), scenario.control());
    double[] start = scenario.starts().nominal();
    Mission.of(scenario, recording(laws))
        .simulate(start, new StopLatch(), Recorder.NONE, new TickMetrics())
        .run();
    inForce = calls.get(0).inForce.clone();
    parameters = calls.get(0).parameters.clone();
    replayed = laws.newLaw(start, inForce, parameters, () -> false);
  }

  private Stream<String> examples() {
    return switch (task) {
      case "goal" -> Stream.of("systems/cart-pole.toml");
      case "constraints" -> Stream.of("systems/pole-on-a-rail.toml");
      case "path" -> Stream.of("roomba.toml", "route.toml");
      case "rov" -> Stream.of("rov.toml");
      case "balancer" -> Stream.of("balancer.toml");
      case "horizon" -> Stream.of("paper/fish.toml");
      default -> throw new IllegalArgumentException("there is no task called " + task);
    };
  }

  private LawFactory recording(LawFactory laws) {
    return (start, command, live, outOfTime) ->
        new LawFilter(laws.newLaw(start, command, live, outOfTime)) {
          @Override
          public Schedule update(double[] state, double seconds) {
            calls.add(new Call(seconds, state, command, live));
            return law.update(state, seconds);
          }
        };
  }

  @Benchmark
  public Schedule update() {
    Call call = calls.get(at);
    at = (at + 1) % calls.size();
    System.arraycopy(call.inForce, 0, inForce, 0, inForce.length);
    System.arraycopy(call.parameters, 0, parameters, 0, parameters.length);
    return replayed.update(call.state, call.seconds);
  }
}
