package sidestep.app.internal.calibration;

import java.util.List;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import sidestep.controller.internal.perception.world.Transform;

/**
 * The most likely sizes, given the file's and some observations: weighted least squares, by
 * Gauss–Newton. Immutable.
 *
 * <p>The unknowns z are counted in prior standard deviations from the file's values, and each
 * residual r in its observation's. So the cost is |z|² + |r(z)|², a step solves (I + JᵀJ) Δz = −z −
 * Jᵀr, and (I + JᵀJ)⁻¹ is the covariance of z.
 */
final class GeometryFit {
  private static final int UNKNOWNS = 7;
  private static final int MOST_STEPS = 30;
  private static final double SMALL = 1e-6;

  /**
   * All that a prediction depends on.
   *
   * @param markAhead how far the marked point of the robot is ahead of the middle of its axle
   * @param markLeft how far that point is to the left
   * @param gyroBias in rad/s, when the moves began
   * @param gyroCreep of the bias, in rad/s²
   */
  record Unknowns(
      Geometry geometry, double markAhead, double markLeft, double gyroBias, double gyroCreep) {}

  private final WheelPath path;
  private final double fileTrack;
  private final List<Observation> observations;
  private final SimpleMatrix best;

  /** With no observation, which gives the file's sizes. */
  GeometryFit(WheelPath path, double fileTrack) {
    this(path, fileTrack, List.of(), new SimpleMatrix(UNKNOWNS, 1));
  }

  private GeometryFit(
      WheelPath path, double fileTrack, List<Observation> observations, SimpleMatrix guess) {
    this.path = path;
    this.fileTrack = fileTrack;
    this.observations = observations;
    best = observations.isEmpty() ? guess : solve(guess);
  }

  GeometryFit with(Observation another) {
    return only(Stream.concat(observations.stream(), Stream.of(another)).toList());
  }

  /** A fit to other observations, which starts from this one. */
  GeometryFit only(List<Observation> others) {
    return new GeometryFit(path, fileTrack, others, best);
  }

  List<Observation> observations() {
    return observations;
  }

  Geometry geometry() {
    return unknowns(best).geometry();
  }

  double predict(Observation observation) {
    return observation.predict(path.poses(geometry()), unknowns(best));
  }

  /** How many standard deviations a new observation is from its prediction. */
  double normalizedInnovation(Observation observation) {
    SimpleMatrix slope = jacobian(List.of(observation), best);
    double variance = 1 + slope.mult(information(best).solve(slope.transpose())).get(0);
    return Math.abs(residuals(List.of(observation), best).get(0)) / Math.sqrt(variance);
  }

  /**
   * The priors are wide: 10% in the wheels' size, 4% between them, 15% in the track, and a few
   * centimetres in where a person finds the side of the robot. The track grows with the wheels, so
   * that turns alone, which give only the ratio of the two, leave the wheels' size as it is.
   */
  private Unknowns unknowns(SimpleMatrix z) {
    double size = 0.1 * z.get(0);
    double difference = 0.04 * z.get(1);
    return new Unknowns(
        new Geometry(
            Math.exp(size - difference / 2),
            Math.exp(size + difference / 2),
            fileTrack * Math.exp(size + 0.15 * z.get(2))),
        0.01 * z.get(3),
        0.6 * fileTrack + 0.03 * z.get(4),
        0.005 * z.get(5),
        1e-4 * z.get(6));
  }

  private SimpleMatrix solve(SimpleMatrix guess) {
    SimpleMatrix z = guess;
    for (int i = 0; i < MOST_STEPS; i++) {
      SimpleMatrix slope = jacobian(observations, z).transpose().mult(residuals(observations, z));
      SimpleMatrix step = information(z).solve(z.plus(slope));
      // A distance is far from linear in the turns, so a long step could land in another valley.
      z = z.minus(step.divide(Math.max(1, step.normF())));
      if (step.normF() < SMALL) {
        break;
      }
    }
    return z;
  }

  private SimpleMatrix information(SimpleMatrix z) {
    SimpleMatrix jacobian = jacobian(observations, z);
    return SimpleMatrix.identity(UNKNOWNS).plus(jacobian.transpose().mult(jacobian));
  }

  private SimpleMatrix jacobian(List<Observation> of, SimpleMatrix z) {
    SimpleMatrix here = residuals(of, z);
    SimpleMatrix jacobian = new SimpleMatrix(of.size(), UNKNOWNS);
    for (int j = 0; j < UNKNOWNS; j++) {
      SimpleMatrix moved = z.copy();
      moved.set(j, z.get(j) + SMALL);
      jacobian.insertIntoThis(0, j, residuals(of, moved).minus(here).divide(SMALL));
    }
    return jacobian;
  }

  private SimpleMatrix residuals(List<Observation> of, SimpleMatrix z) {
    Unknowns unknowns = unknowns(z);
    List<Transform> poses = path.poses(unknowns.geometry());
    SimpleMatrix residuals = new SimpleMatrix(of.size(), 1);
    for (int i = 0; i < of.size(); i++) {
      Observation each = of.get(i);
      residuals.set(i, (each.predict(poses, unknowns) - each.value()) / each.error());
    }
    return residuals;
  }
}
