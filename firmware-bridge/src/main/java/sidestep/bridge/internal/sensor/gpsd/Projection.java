package sidestep.bridge.internal.sensor.gpsd;

/** Between a place on the Earth and metres east and north of an origin. */
public interface Projection {
  /** Gives x and y. */
  double[] toLocal(double latitude, double longitude);

  /** Gives the latitude and the longitude. */
  double[] toEarth(double x, double y);
}
