package sidestep.bench.speed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import sidestep.app.internal.settings.Settings;
import sidestep.bench.example.Checkout;

class BudgetTest {
  @Test
  void oneObjectForEachOperationOrALongTailBreaksABudget() {
    Budget law =
        Budget.read(Settings.load(List.of(Checkout.file("bench/budgets.toml")), List.of())).get(0);
    assertThat(law.holds(law.share(), law.tailShare(), 0.3, 50)).isTrue();
    assertThat(law.holds(law.share(), law.tailShare(), 16, 50)).isFalse();
    assertThat(law.holds(1.01 * law.share(), law.tailShare(), 0, 50)).isFalse();
    assertThat(law.holds(law.share(), 1.01 * law.tailShare(), 0, 50)).isFalse();
  }
}
