package sidestep.controller.internal.perception.world;

import sidestep.controller.internal.perception.zone.Region;

/**
 * A floor with zones laid over it. Their distances are exact, and below zero inside, so a robot
 * that finds itself in one is led out. Only a run's {@link LiveField.Slot} changes its own.
 */
final class ZonedField extends DistanceField {
  /** A way round the zones is searched for within this many nodes of a leg, and its length more. */
  private static final int SEARCHED_NODES = 2000;

  private DistanceField floor;
  private Region forbidden;
  private Region bay;

  ZonedField(DistanceField floor, Region forbidden, Region bay) {
    super(floor.grid());
    this.floor = floor;
    this.forbidden = forbidden;
    this.bay = bay;
  }

  void become(DistanceField otherFloor, Region otherForbidden, Region otherBay) {
    floor = otherFloor;
    forbidden = otherForbidden;
    bay = otherBay;
  }

  @Override
  public Grid grid() {
    return floor.grid();
  }

  private double zoned(double distance, double x, double y) {
    double opened = bay.isEmpty() ? distance : Math.max(distance, -bay.distance(x, y));
    return Math.min(opened, forbidden.distance(x, y));
  }

  @Override
  public double atNode(int node) {
    return Math.max(0, zoned(floor.atNode(node), grid().worldX(node), grid().worldY(node)));
  }

  @Override
  double node(int column, int row) {
    return atNode(grid().node(column, row));
  }

  @Override
  public double near(double x, double y) {
    return zoned(floor.near(x, y), x, y);
  }

  @Override
  public double at(double x, double y) {
    return zoned(floor.at(x, y), x, y);
  }

  @Override
  public void sample(double x, double y, double[] parts) {
    floor.sample(x, y, parts);
    if (!bay.isEmpty() && -bay.distance(x, y) > parts[0]) {
      bay.sample(x, y, parts);
      for (int i = 0; i < PARTS; i++) {
        parts[i] = -parts[i];
      }
    }
    if (forbidden.distance(x, y) < parts[0]) {
      forbidden.sample(x, y, parts);
    }
  }

  @Override
  public DistanceField around(double fromX, double fromY, double toX, double toY) {
    double far = SEARCHED_NODES * grid().spacing() + Math.abs(toX - fromX) + Math.abs(toY - fromY);
    return new ZonedField(
        floor.around(
            lowest(0, Math.min(fromX, toX), far),
            lowest(1, Math.min(fromY, toY), far),
            highest(0, Math.max(fromX, toX), far),
            highest(1, Math.max(fromY, toY), far)),
        forbidden,
        bay);
  }

  private double lowest(int axis, double ofLeg, double far) {
    return Math.max(ofLeg - far, Math.min(ofLeg, forbidden.lowest(axis)));
  }

  private double highest(int axis, double ofLeg, double far) {
    return Math.min(ofLeg + far, Math.max(ofLeg, forbidden.highest(axis)));
  }
}
