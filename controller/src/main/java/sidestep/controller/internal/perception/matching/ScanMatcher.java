package sidestep.controller.internal.perception.matching;

import static sidestep.controller.internal.perception.matching.Alignment.HEADING;
import static sidestep.controller.internal.perception.matching.Alignment.SIZE;
import static sidestep.controller.internal.perception.matching.Alignment.X;
import static sidestep.controller.internal.perception.matching.Alignment.Y;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Point-to-line ICP as the update of an iterated Kalman filter. It finds the state x that minimises
 * (x − x₀)ᵀP⁻¹(x − x₀) + Σ ρ(rᵢ), where rᵢ is the distance from a beam's end to the nearest
 * surface. ρ is Geman and McClure's, so a beam that ends far from any surface has no say.
 */
public final class ScanMatcher {
  private static final int MOST_BEAMS = 500;
  private static final int MOST_ITERATIONS = 15;

  /** Metres and radians: a step this small is the last. */
  private static final double SETTLED = 3e-4;

  /** The least scatter of the residuals that is believed, in metres. */
  private static final double LEAST_SCATTER = 0.008;

  /** The width of ρ, in deviations of a residual. */
  private static final double KERNEL_WIDTH = 3.5;

  // Beams are paired with surfels up to a reach that grows with the doubt about the pose.
  private static final double LEAST_REACH = 0.1;
  private static final double MOST_REACH = 0.25;

  /** A map's errors are shared by neighbouring beams, so a scan is worth about this many. */
  private static final double INDEPENDENT_BEAMS = 100;

  // Standard deviations that stand for no knowledge of the pose.
  private static final double ANY_METERS = 100;
  private static final double ANY_RADIANS = 1;

  // No map is truer than this.
  private static final double LEAST_METERS = 0.003;
  private static final double LEAST_RADIANS = 0.002;

  private final SurfelMap map;
  private final ScanScorer scorer;
  private final Ray ray = new Ray();
  private final Residuals residuals = new Residuals(MOST_BEAMS);
  private final LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(SIZE);
  private final DMatrixRMaj priorInformation = new DMatrixRMaj(SIZE, SIZE);
  private final DMatrixRMaj information = new DMatrixRMaj(SIZE, SIZE);
  private final DMatrixRMaj gradient = new DMatrixRMaj(SIZE, 1);
  private final DMatrixRMaj step = new DMatrixRMaj(SIZE, 1);
  private double scatter;

  public ScanMatcher(SurfelMap map) {
    this.map = map;
    scorer = new ScanScorer(map);
  }

  /** Matches a scan from what is expected of it. */
  public Match match(PointCloud scan, Alignment prior) {
    return match(scan, MOST_BEAMS, prior, prior);
  }

  /**
   * Matches at most so many beams, from a first guess whose covariance says how far off it may be.
   */
  Match match(PointCloud scan, int beams, Alignment prior, Alignment guess) {
    Alignment estimate = guess.copy();
    refine(scan, beams, prior, estimate);
    return new Match(estimate, withoutPrior(estimate, prior), scorer.of(scan, estimate));
  }

  /** Scores a scan at a pose that it has no say in. */
  public Match unmoved(PointCloud scan, Alignment prior) {
    return new Match(
        prior, prior.at(prior.pose(), ANY_METERS, ANY_RADIANS), scorer.of(scan, prior));
  }

  /** The share of the view from which nothing came back, though the map has a surface near by. */
  public double missing(PointCloud scan, Alignment alignment) {
    return scorer.missing(scan, alignment);
  }

  /**
   * Takes the prior's pose back out of a posterior x with information Λ, so that the estimator does
   * not hear its own word again: Λ' = Λ − P⁻¹, and x' = x + Λ'⁻¹P⁻¹(x − x₀).
   */
  private Alignment withoutPrior(Alignment posterior, Alignment prior) {
    gradient.zero();
    for (int i = X; i <= HEADING; i++) {
      for (int j = X; j <= HEADING; j++) {
        gradient.add(i, 0, priorInformation.get(i, j) * (posterior.mean[j] - prior.mean[j]));
        information.add(i, j, -priorInformation.get(i, j));
      }
      double any = i == HEADING ? ANY_RADIANS : ANY_METERS;
      information.add(i, i, 1 / (any * any));
    }
    Alignment measured = posterior.copy();
    solver.setA(information);
    solver.solve(gradient, step);
    solver.invert(measured.covariance);
    for (int i = 0; i < SIZE; i++) {
      measured.mean[i] += step.get(i);
    }
    return measured.widened(LEAST_METERS, LEAST_RADIANS);
  }

  private void refine(PointCloud scan, int beams, Alignment prior, Alignment estimate) {
    information.setTo(prior.covariance);
    solver.setA(information);
    solver.invert(priorInformation);
    scatter = 2 * LEAST_SCATTER * map.coarseness();
    double doubt = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      boolean narrow = pair(scan, scan.stride(beams), estimate, doubt);
      residuals.dropWhatIsNotFixed();
      for (int i = 0; i < SIZE; i++) {
        step.set(i, estimate.mean[i] - prior.mean[i]);
      }
      CommonOps_DDRM.mult(priorInformation, step, gradient);
      information.setTo(priorInformation);
      residuals.addTo(information, gradient, INDEPENDENT_BEAMS);
      solver.setA(information.copy());
      solver.solve(gradient, step);
      for (int i = 0; i < SIZE; i++) {
        estimate.mean[i] -= step.get(i);
      }
      double moved = Math.abs(step.get(X)) + Math.abs(step.get(Y)) + Math.abs(step.get(HEADING));
      if (narrow && moved < SETTLED) {
        break;
      }
      doubt /= 2;
    }
    solver.invert(estimate.covariance);
  }

  /**
   * Pairs each beam with a surfel. At first ρ is widened by the doubt about the pose, so that it
   * reaches the surfaces from a poor guess.
   *
   * @return whether ρ has come down to the scatter of the residuals
   */
  private boolean pair(PointCloud scan, int stride, Alignment estimate, double doubt) {
    double[] mean = estimate.mean;
    double positionDoubt = doubt * estimate.positionError();
    double headingDoubt = doubt * estimate.headingError();
    double weights = 0;
    double squares = 0;
    ray.place(mean[X], mean[Y], mean[HEADING]);
    residuals.clear();
    for (int i = 0; i < scan.count; i += stride) {
      ray.aim(scan, i);
      double reach =
          map.coarseness()
              * Math.min(MOST_REACH, LEAST_REACH + 2 * (positionDoubt + headingDoubt * ray.range));
      Surfel surfel = scan.isFeature[i] ? map.nearest(ray, reach, mean[Alignment.DEPTH]) : null;
      if (surfel != null) {
        double lever = ray.lever(surfel.normalX, surfel.normalY);
        double residual = estimate.residual(ray, surfel);
        double variance = scatter * scatter + surfel.roughness;
        double widening = doubt * doubt * estimate.variance(surfel.normalX, surfel.normalY, lever);
        double aside = Math.max(0, Math.abs(surfel.offset(ray.endX, ray.endY)) - Surfel.SPACING);
        double miss =
            (residual * residual + aside * aside)
                / (KERNEL_WIDTH * KERNEL_WIDTH * (variance + widening));
        double weight = 1 / ((1 + miss) * (1 + miss));
        residuals.add(ray, surfel, lever, residual, weight, variance);
        weights += weight;
        squares += weight * residual * residual;
      }
    }
    scatter = Math.max(LEAST_SCATTER, Math.sqrt(squares / Math.max(1, weights)));
    return positionDoubt + headingDoubt < scatter / 2;
  }
}
