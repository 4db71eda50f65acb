package sidestep.controller.internal.sight;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import sidestep.controller.internal.model.Limits;
import sidestep.controller.internal.scan.Beams;
import sidestep.controller.internal.scan.Scan;
import sidestep.controller.internal.scan.Transform;
import sidestep.controller.internal.vehicle.Handling;
import sidestep.controller.internal.vehicle.car.Car;

class LiveMapTest {
  @Test
  void whatStandsInTheMiddleOfACarIsPartOfIt() {
    Car car = new Car(0.4, 0.6, 0.34, 0.1, new Limits(-1, 1), 1, 0.5, 1);
    float[] ranges = {0.05f, 0.2f, 0.35f, 0.7f};
    Beams beams =
        LiveMap.open(0, 0, car.footprint(), Handling.ofSize(0.6))
            .newBeams(2 * Math.PI)
            .of(new Scan(new float[ranges.length], ranges, List.of(new Transform(0, 0, 0))));
    assertThat(beams.count()).isOne();
    assertThat(beams.range(0)).isEqualTo(0.7f);
  }
}
