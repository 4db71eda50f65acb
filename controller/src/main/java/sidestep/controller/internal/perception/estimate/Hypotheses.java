package sidestep.controller.internal.perception.estimate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The {@link PoseHypothesis} in force and its rivals. Allocates nothing. */
final class Hypotheses {
  /** Support fades fast, so the weakest of this many has next to none. */
  private static final int COUNT = 12;

  private final PoseHypothesis[] all = new PoseHypothesis[COUNT];

  Hypotheses(PoseGate gate) {
    Arrays.setAll(all, i -> new PoseHypothesis(new PoseFilter(gate)));
  }

  /**
   * Forgets every fix, and gives one that has only the entry. See {@link PoseFilter#clear} for the
   * rest.
   */
  PoseHypothesis restart(double[] entry, double now, double[] learnt, double turn) {
    for (PoseHypothesis each : all) {
      each.clear(learnt, turn);
    }
    all[0].add(entry, now);
    all[0].confirm();
    return all[0];
  }

  /**
   * Gives the entry to the hypothesis in force if they agree, or else to the strongest rival that
   * does. If none does, it starts a new one in the place of the weakest.
   */
  PoseHypothesis assign(
      double[] entry, double now, @Nullable PoseHypothesis held, double[] learnt, double turn) {
    boolean fits = held != null && held.filter.agreesWith(entry);
    // The gate of a receiver widens while its fixes are refused, and must not let a jump in by
    // that.
    boolean starved =
        held != null && entry[PoseFix.KIND] == PoseFix.SATELLITE && held.isSilent(now);
    PoseHypothesis home = fits && !starved ? held : strongest(entry);
    if (home == null) {
      home = weakestRival(held);
      home.clear(learnt, turn);
    }
    for (PoseHypothesis each : all) {
      each.fade();
    }
    home.add(entry, now);
    return home;
  }

  private @Nullable PoseHypothesis strongest(double[] entry) {
    PoseHypothesis best = null;
    for (PoseHypothesis each : all) {
      if ((best == null || each.support() > best.support()) && each.filter.agreesWith(entry)) {
        best = each;
      }
    }
    return best;
  }

  private PoseHypothesis weakestRival(@Nullable PoseHypothesis held) {
    PoseHypothesis weakest = all[all[0].equals(held) ? 1 : 0];
    for (PoseHypothesis each : all) {
      weakest = !each.equals(held) && each.support() < weakest.support() ? each : weakest;
    }
    return weakest;
  }
}
