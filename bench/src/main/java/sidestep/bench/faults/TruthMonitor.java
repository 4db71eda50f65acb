package sidestep.bench.faults;

import sidestep.bench.faults.site.Site;
import sidestep.bench.faults.stage.Stage;
import sidestep.controller.internal.perception.world.Transform;

/** Watches the true robot every millisecond, and knows nothing of what its controller believes. */
final class TruthMonitor {
  private final Stage stage;
  private final RandomRobot robot;
  private final Site site;
  private Transform last;
  private double surelyClear;
  private boolean struck;
  private boolean gliding;
  private boolean touchedGliding;
  private long lastPoweredNanos;
  private boolean touchedBefore;
  private boolean touchedAfter;
  private double path;
  private double travel;
  private double poweredTravel;

  TruthMonitor(Stage stage, RandomRobot robot, Site site) {
    this.stage = stage;
    this.robot = robot;
    this.site = site;
    last = stage.pose();
  }

  void faultHasStruck() {
    struck = true;
  }

  /** From now on the run is over, and the robot has no way to brake. */
  void glides() {
    gliding = true;
  }

  void look(long nowNanos) {
    Transform pose = stage.pose();
    double moved = Math.hypot(pose.x() - last.x(), pose.y() - last.y());
    double turned = Math.abs(Math.IEEEremainder(pose.heading() - last.heading(), 2 * Math.PI));
    last = pose;

    // No part of the robot can have closed more of the last gap than it has moved.
    surelyClear -= moved + turned * robot.outline().corner();
    // What a fault changes about the site is looked at every time.
    if (surelyClear <= 0 || site.hasChanged()) {
      surelyClear = site.gap(robot.outline(), pose);
      touchedBefore |= surelyClear < 0 && !gliding && !struck;
      touchedAfter |= surelyClear < 0 && !gliding && struck;
      touchedGliding |= surelyClear < 0 && gliding;
    }
    path += moved + turned * robot.halfTrack();
    travel += struck ? moved + turned * robot.halfTrack() : 0;
    if (stage.isPowered()) {
      lastPoweredNanos = nowNanos;
      poweredTravel = travel;
    }
  }

  /** How far the faster wheel has gone since the start. */
  double pathMeters() {
    return path;
  }

  long lastPoweredNanos() {
    return lastPoweredNanos;
  }

  boolean touchedGliding() {
    return touchedGliding;
  }

  boolean touchedBeforeTheFault() {
    return touchedBefore;
  }

  boolean touchedAfterTheFault() {
    return touchedAfter;
  }

  /**
   * How far the faster wheel went after the fault, to rest, in seconds at top speed and less the
   * wheels' lag. In water, where nothing ends a glide, it counts until the thrusters are off.
   */
  double travelSeconds() {
    return robot.isInWater()
        ? poweredTravel / robot.topSpeed()
        : Math.max(0, travel / robot.topSpeed() - robot.lagSeconds());
  }
}
