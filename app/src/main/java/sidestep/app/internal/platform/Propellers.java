package sidestep.app.internal.platform;

import java.util.List;
import java.util.Optional;
import sidestep.app.internal.hardware.EscDrives;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.controller.internal.law.model.Limits;

/** An ESC for each input, whose longest pulse gives the input's limit unless the file says more. */
record Propellers(RobotTerms terms) implements EscDrives.Outputs {
  @Override
  public List<String> keys() {
    return List.of("full_thrust");
  }

  @Override
  public Limits fullScale(Table drive, int input) {
    List<String> names = terms.model().inputNames();
    Optional<Value> given = drive.table("full_thrust").allowing(names).find(names.get(input));
    return given
        .map(v -> terms.range(names.get(input), v))
        .orElse(terms.model().limits().get(input));
  }
}
