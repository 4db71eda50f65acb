package sidestep.bench.speed;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import sidestep.app.internal.scenario.Scenario;
import sidestep.controller.internal.law.kernel.Parameter;
import sidestep.controller.internal.law.plan.Law;
import sidestep.controller.internal.law.plan.Schedule;
import sidestep.controller.internal.navigation.design.LawFactory;

/**
 * One update of each law on each of the paper's systems, along the states of the plan law's runs.
 */
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class LawBenchmark extends Measured {
  @Param({"cart", "body", "fish"})
  public String system;

  @Param({"plan", "second-order", "first-order"})
  public String law;

  private Recording recording;
  private Law controller;
  private double period;
  private long ticks;

  @Setup
  public void record() {
    recording = new Recording(Recording.paper(system));
    Scenario scenario =
        law.equals("plan") ? recording.scenario : Recording.paper(system, system + "-" + law);
    controller =
        LawFactory.of(scenario.course(), scenario.control())
            .newLaw(
                scenario.starts().nominal(),
                new double[scenario.model().inputs().size()],
                new double[Parameter.PLACES],
                () -> false);
    period = scenario.control().timing().period();
  }

  @Benchmark
  public Schedule update() {
    return controller.update(recording.nextState(), period * (double) ticks++);
  }
}
