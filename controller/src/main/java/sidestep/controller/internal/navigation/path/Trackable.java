package sidestep.controller.internal.navigation.path;

import java.util.List;
import sidestep.controller.internal.navigation.search.Terrain;

/** A path, with the speeds for a simulated robot and for one on devices. */
public record Trackable(SpeedProfile simulated, SpeedProfile onDevices) {
  static Trackable of(List<Knot> knots, Terrain terrain) {
    SpeedProfile simulated = new SpeedProfile(knots, terrain);
    return new Trackable(
        simulated,
        terrain.clearance().hasObstacles() ? SpeedProfile.onDevices(knots, terrain) : simulated);
  }
}
