import sidestep.controller.Controller;

/** Steers the paper's cart home from half a metre to the side, in millimetres. */
public class SteerCart {
  public static void main(String[] args) {
    Controller controller =
        Controller.builder()
            .input("right", -4.17, 4.17)
            .input("left", -4.17, 4.17)
            .state("x", "36 * cos(heading) * (right + left)")
            .state("y", "36 * sin(heading) * (right + left)")
            .state("heading", "36 / 258 * (right - left)")
            .runningCost("x^2 + 8 * y^2 + 100 * heading^2")
            .build();
    double[] state = {0, 500, 0};
    for (int tick = 0; tick < 300; tick++) {
      double[] wheels = controller.update(state, tick * 0.05);
      controller.simulate(state, wheels); // On a robot: drive the wheels, then read the state.
    }
    System.out.println(state[0] + " " + state[1] + " " + state[2]);
  }
}
