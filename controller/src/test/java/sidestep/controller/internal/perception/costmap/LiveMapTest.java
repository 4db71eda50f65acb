package sidestep.controller.internal.perception.costmap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.law.model.Limits;
import sidestep.controller.internal.navigation.vehicle.car.Car;
import sidestep.controller.internal.perception.scan.Beams;
import sidestep.controller.internal.perception.scan.Scan;
import sidestep.controller.internal.perception.world.Transform;

class LiveMapTest {
  @Test
  void whatStandsInTheMiddleOfACarIsPartOfIt() {
    Car car = new Car(0.4, 0.6, 0.34, 0.1, new Limits(-1, 1), 1, 0.5, 1);
    float[] ranges = {0.05f, 0.2f, 0.35f, 0.7f};
    Beams beams =
        LiveMap.open(0, 0, car.footprint(), 1, 1)
            .newBeams(2 * Math.PI)
            .of(new Scan(new float[ranges.length], ranges, List.of(new Transform(0, 0, 0))));
    assertThat(beams.count()).isOne();
    assertThat(beams.range(0)).isEqualTo(0.7f);
  }
}
