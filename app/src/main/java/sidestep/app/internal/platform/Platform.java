package sidestep.app.internal.platform;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import sidestep.app.internal.geo.Geodetic;
import sidestep.app.internal.hardware.DeviceTables;
import sidestep.app.internal.terms.RobotTerms;

/**
 * A {@code [robot]} of one kind, as read. Whatever differs between kinds is behind this.
 *
 * @param simKeys the keys of {@code [sim]} that its simulated or emulated body can honour
 * @param hardware reads its devices, if the scenario has a {@code [drive]}
 */
public record Platform(
    RobotTerms terms, List<String> simKeys, Function<DeviceTables, Hardware> hardware) {
  public Platform at(Optional<Geodetic> origin) {
    return new Platform(terms.at(origin), simKeys, hardware);
  }
}
