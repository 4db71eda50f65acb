package sidestep.bench.balancers;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import sidestep.bench.Bench;

class BalancersCommandTest {
  @Test
  @Tag("slow")
  void balancersHoldTheirPlace() {
    assertThat(Bench.run(BalancersCommand::new, "balancers --count 4")).contains("4 of 4 arrived");
  }
}
