package sidestep.bench.faults;

import java.util.Random;
import java.util.function.Predicate;
import sidestep.bench.faults.stage.Stage;
import sidestep.controller.internal.perception.estimate.PoseFix;
import sidestep.controller.internal.perception.world.Transform;

/** Posts the true pose at every other tick, but for bursts of wrong ones that disagree. */
final class Camera implements Predicate<double[]> {
  private static final double HEADING_ERROR = 0.01;

  private final Stage stage;
  private final Random random;
  private final double size;
  private int calls;
  private int outliersLeft;

  Camera(Stage stage, Random random, double size) {
    this.stage = stage;
    this.random = random;
    this.size = size;
  }

  @Override
  public boolean test(double[] fix) {
    if (calls++ % 2 != 0) {
      return false;
    }
    outliersLeft = calls % 20 == 7 ? 3 + random.nextInt(3) : Math.max(0, outliersLeft - 1);
    double off = outliersLeft > 0 ? random.nextDouble(2, 20) : 0;
    double bearing = random.nextDouble(2 * Math.PI);
    Transform truth = stage.pose();
    fix[PoseFix.AGE] = 0;
    fix[PoseFix.X] = truth.x() + off * Math.cos(bearing);
    fix[PoseFix.Y] = truth.y() + off * Math.sin(bearing);
    fix[PoseFix.HEADING] = truth.heading() + off;
    fix[PoseFix.POSITION_ERROR] = size / 50;
    fix[PoseFix.HEADING_ERROR] = HEADING_ERROR;
    return true;
  }
}
