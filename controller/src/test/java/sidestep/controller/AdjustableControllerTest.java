package sidestep.controller;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

/** Parameters and goals that change at run time, and bounds. */
class AdjustableControllerTest {
  private static final double PERIOD = 0.05;
  private static final int SYSTEMS = Integer.getInteger("systems", 12);

  private static ControllerBuilder slider() {
    return Controller.builder()
        .adjustableParameter("mass", 1)
        .input("force", -2, 2)
        .state("x", "v")
        .state("v", "force / mass")
        .goal("x", 1, 0.01)
        .goal("v", 0, 0.05);
  }

  /** The closed form for a period, which owes nothing to the controller's own integrator. */
  private static void slide(double[] state, double acceleration) {
    state[0] += state[1] * PERIOD + acceleration * PERIOD * PERIOD / 2;
    state[1] += acceleration * PERIOD;
  }

  @Test
  void aChangedParameterChangesTheGainAsTheRiccatiEquationSays() {
    // For ẋ = b·u at a cost of q·x² + ½·8·u², the best feedback is u = −sign(b)·√q·x/2.
    Controller controller =
        Controller.builder()
            .adjustableParameter("b", 1)
            .adjustableParameter("q", 1)
            .input("u", -2, 2)
            .state("x", "b * u")
            .runningCost("q * x^2")
            .effort(8)
            .timing(0.02, 12, 0.02)
            .build();
    assertThat(settledInput(controller)).isCloseTo(-0.5, within(0.01));
    controller.setParameter("b", -1);
    controller.setParameter("q", 4);
    assertThat(settledInput(controller)).isCloseTo(1, within(0.02));
    double[] state = {0};
    controller.simulate(state, new double[] {1});
    assertThat(state[0]).isCloseTo(-0.02, within(1e-12));
  }

  private static double settledInput(Controller controller) {
    double input = 0;
    for (int sweep = 0; sweep < 200; sweep++) {
      input = controller.update(new double[] {1}, 0)[0];
    }
    return input;
  }

  @Test
  void reachesEachNewGoalWithANewMassAndKeepsItsBound() {
    Random random = new Random(5);
    for (int system = 0; system < SYSTEMS; system++) {
      double limit = random.nextDouble(0.2, 0.8);
      Controller controller = slider().bound("v", -limit, limit).build();
      double[] state = {0, 0};
      int tick = 0;
      for (int leg = 0; leg < 3; leg++) {
        double mass = random.nextDouble(0.5, 3);
        double goal = state[0] + (random.nextBoolean() ? 1 : -1) * random.nextDouble(2, 6);
        int last = tick + (int) ((1.3 * Math.abs(goal - state[0]) / limit + 4) / PERIOD);
        controller.setParameter("mass", mass);
        controller.setGoal("x", goal);
        double fastest = 0;
        while (!controller.atGoal() && tick < last) {
          slide(state, controller.update(state, PERIOD * tick++)[0] / mass);
          fastest = Math.max(fastest, Math.abs(state[1]));
        }
        assertThat(controller.atGoal()).isTrue();
        assertThat(state[0]).isCloseTo(goal, within(0.015));
        assertThat(fastest).isBetween(0.9 * limit, limit);
      }
    }
  }

  @Test
  void aBoundHoldsAgainstACostThatPullsPastItWhateverItsSize() {
    for (double weight : new double[] {1e-6, 1, 1e9}) {
      Controller controller =
          Controller.builder()
              .parameter("weight", weight)
              .input("u", -1, 1)
              .state("x", "v")
              .state("v", "u")
              .runningCost("weight * (x - 5)^2")
              .bound("x", -1, 1)
              .build();
      double[] state = {0, 0};
      for (int tick = 0; tick < 200; tick++) {
        slide(state, controller.update(state, PERIOD * tick)[0]);
        assertThat(state[0]).isLessThan(1);
      }
      assertThat(state[0]).isGreaterThan(0.9);
    }
  }

  @Test
  void anAngleTurnsTheShortWay() {
    Controller controller =
        Controller.builder().input("u", -1, 1).state("a", "u").angleGoal("a", -3, 0.01).build();
    double[] state = {3};
    for (int tick = 0; tick < 40; tick++) {
      state[0] += PERIOD * controller.update(state, PERIOD * tick)[0];
    }
    assertThat(state[0]).isCloseTo(2 * Math.PI - 3, within(0.01));
    assertThat(controller.atGoal()).isTrue();
  }

  @Test
  void thePredictionRunsFromTheStateToTheGoalUntilAReset() {
    Controller controller = slider().build();
    assertThat(controller.prediction().size()).isZero();
    for (int sweep = 0; sweep < 20; sweep++) {
      controller.update(new double[] {0.2, 0}, 10);
    }
    Prediction path = controller.prediction();
    int last = path.size() - 1;
    assertThat(path.value(0, "x")).isEqualTo(0.2);
    assertThat(path.value(last, "x")).isCloseTo(1, within(0.01));
    assertThat(path.secondsAhead(last)).isCloseTo(3, within(1e-9));
    controller.reset();
    assertThat(controller.prediction().size()).isZero();
    assertThat(controller.update(new double[] {0.9, 0.3}, 0))
        .containsExactly(slider().build().update(new double[] {0.9, 0.3}, 0));
  }

  @Test
  void changesAtEveryCallAllocateNothing() {
    Controller controller = slider().bound("v", -0.5, 0.5).build();
    double[] state = {0, 0};
    Runnable run =
        () -> {
          for (int tick = 0; tick < 200; tick++) {
            controller.setParameter("mass", 1 + tick / 200.0);
            controller.setGoal("x", Math.sin(tick / 30.0));
            controller.simulate(state, controller.update(state, PERIOD * tick));
            controller.atGoal();
            controller.prediction().value(1, "v");
          }
        };
    assertThat(Allocations.of(controller::reset, run)).isZero();
  }

  @Test
  void mistakesGetAPlainSentence() {
    Controller controller = slider().parameter("g", 9.8).bound("x", -2, 2).build();
    refuses(
        () -> controller.setParameter("g", 1), "no adjustable parameter \"g\"; give one of mass");
    refuses(() -> controller.setParameter("mass", Double.NaN), "mass is NaN");
    refuses(() -> controller.setGoal("y", 1), "no goal for \"y\"; give one of x, v");
    refuses(() -> controller.setGoal("x", 3), "keep it within its bound of -2.0 to 2.0");
    refuses(() -> slider().bound("x", 2, 3).build(), "the goal of x is 1.0");
    refuses(() -> slider().bound("z", 0, 1).build(), "no state \"z\"");
    refuses(() -> slider().bound("x", 1, 1), "is not a range");
    refuses(() -> slider().goal("z", 0, 1).build(), "no state \"z\"");
    refuses(() -> slider().goal("x", 0, 1), "has a goal already");
    refuses(() -> slider().goal("z", 0, 0), "the tolerance of z is 0.0");
    controller.setParameter("mass", 0);
    refuses(() -> controller.update(new double[2], 0), "the rate of v");
    assertThatIllegalStateException()
        .isThrownBy(Controller.builder().input("u", -1, 1).state("x", "u").build()::atGoal);
  }

  private static void refuses(Runnable call, String complaint) {
    assertThatIllegalArgumentException().isThrownBy(call::run).withMessageContaining(complaint);
  }
}
