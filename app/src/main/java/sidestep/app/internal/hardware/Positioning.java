package sidestep.app.internal.hardware;

/** Where a robot's pose comes from. Poses that are posted from outside may add to any of these. */
public enum Positioning {
  /** Its own motion since the start. */
  DEAD_RECKONING,

  /** Its lidar's scans, matched to a map that it is given or builds. */
  LIDAR,

  /** A receiver's fixes. Any lidar then looks only for obstacles, and makes no map. */
  GNSS
}
