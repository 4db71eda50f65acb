package sidestep.bench.faults;

/** What a robot of the campaign is or has, and so which faults can strike it. */
enum Trait {
  /** It runs through its drivers and their emulators, and not as its own exact model. */
  DEVICES,
  ROOMBA,
  ROBOCLAW,
  ARDUINO,
  H_BRIDGE,
  TWO_WHEELS,
  OWN_EQUATIONS,
  CAR,
  BOAT,
  SUBMARINE,
  I2C_SENSOR,
  LIDAR,
  ALL_ROUND_VIEW,
  /** It has a lidar, and a map to match its scans to. */
  MAP_OF_THE_ROOM
}
