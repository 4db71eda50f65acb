package sidestep.app.internal.hardware;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.geo.Origins;
import sidestep.app.internal.settings.Settings;
import sidestep.app.internal.settings.Table;
import sidestep.bridge.internal.device.GnssFix;
import sidestep.bridge.internal.device.StopLatch;

/** Puts a real robot where its receiver says, before its task is read and planned. */
public final class FirstFix {
  private static final long RETRY_NANOS = 1_000_000_000;

  private FirstFix() {}

  /**
   * Waits for a fix. If there is none, it throws, or tells {@code missing} why and tries again for
   * as long as that answers true.
   */
  public static GnssFix await(Table gnss, Supplier<StopLatch> latches, Predicate<String> missing) {
    return Devices.retried(() -> GnssTable.firstFix(gnss, latches.get()), RETRY_NANOS, missing);
  }

  /** The settings with the fix as their start, and as their origin unless they have one. */
  public static Table placing(Table root, GnssFix fix) {
    Table gnss = root.table("gnss");
    Geodetic here = new Geodetic(fix.latitude(), fix.longitude());
    Optional<Geodetic> origin = Origins.given(gnss);
    origin.ifPresent(each -> here.nearby(each, gnss.require("origin", "")::error));
    double[] at = origin.orElse(here).toLocal(here);
    List<String> settings = new ArrayList<>(List.of("start.x=" + at[0], "start.y=" + at[1]));
    if (origin.isEmpty()) {
      settings.add("gnss.origin=[" + here.latitude() + "," + here.longitude() + "]");
    }
    return Settings.overridden(
        root.with("start", root.table("start").without(Geodetic.KEYS)), settings);
  }
}
