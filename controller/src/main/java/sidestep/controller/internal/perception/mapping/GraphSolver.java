package sidestep.controller.internal.perception.mapping;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.simple.SimpleMatrix;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import sidestep.controller.internal.law.expression.Elementary;
import sidestep.controller.internal.perception.world.Transform;

/**
 * Moves a pose graph's nodes to where its edges agree best, by Gauss–Newton steps on a sparse
 * Cholesky factor. The first node stays put. An edge that may be false has a Cauchy loss, so that
 * it loses its say once others contradict it. A new closure has its full say, to be judged by.
 */
final class GraphSolver {
  private static final int MOST_STEPS = 12;

  /** Metres and radians: a step this small is the last. */
  private static final double SETTLED = 1e-4;

  /** The χ² at which a doubtful edge counts half. */
  private static final double CAUCHY = 12;

  private final Transform[] poses;
  private final List<Edge> edges;
  private final int knownEdges;
  private final List<SimpleMatrix> informations;

  /** The first of each node's three unknowns. */
  private final int[] slots;

  GraphSolver(List<Transform> poses, List<Edge> known, List<Edge> closure) {
    knownEdges = known.size();
    this.poses = poses.toArray(Transform[]::new);
    edges = Stream.concat(known.stream(), closure.stream()).toList();
    informations = edges.stream().map(GraphSolver::information).toList();
    slots = minimumDegreeOrder();
  }

  Transform pose(int node) {
    return poses[node];
  }

  /** The χ² of the edges that were known before, each under its loss. */
  double strain() {
    double sum = 0;
    for (int e = 0; e < knownEdges; e++) {
      double squared = squared(residual(edges.get(e)), informations.get(e));
      sum += isRobust(e) ? CAUCHY * Math.log1p(squared / CAUCHY) : squared;
    }
    return sum;
  }

  /** Says whether it could. */
  boolean solve() {
    int size = 3 * poses.length;
    LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
        LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
    DMatrixRMaj step = new DMatrixRMaj(size, 1);
    for (int round = 0; round < MOST_STEPS; round++) {
      DMatrixSparseTriplet hessian = new DMatrixSparseTriplet(size, size, 36 * edges.size() + 3);
      DMatrixRMaj gradient = new DMatrixRMaj(size, 1);
      for (int axis = 0; axis < 3; axis++) {
        hessian.addItem(slots[0] + axis, slots[0] + axis, 1 / (SETTLED * SETTLED));
      }
      for (int e = 0; e < edges.size(); e++) {
        linearise(e, hessian, gradient);
      }
      DMatrixSparseCSC matrix = DConvertMatrixStruct.convert(hessian, (DMatrixSparseCSC) null);
      CommonOps_DSCC.duplicatesAdd(matrix, null);
      if (!solver.setA(matrix)) {
        return false;
      }
      solver.solve(gradient, step);
      for (int node = 0; node < poses.length; node++) {
        int at = slots[node];
        Transform old = poses[node];
        poses[node] =
            new Transform(
                old.x() - step.get(at),
                old.y() - step.get(at + 1),
                old.heading() - step.get(at + 2));
      }
      if (CommonOps_DDRM.elementMaxAbs(step) < SETTLED) {
        break;
      }
    }
    return true;
  }

  /** The edges that the others have overruled, which count for under a tenth. */
  List<Edge> overruled() {
    return IntStream.range(0, knownEdges)
        .filter(
            e -> isRobust(e) && squared(residual(edges.get(e)), informations.get(e)) > 9 * CAUCHY)
        .mapToObj(edges::get)
        .toList();
  }

  /** Adds an edge's JᵀΩJ and JᵀΩr, where J is over the pose of its first node and of its second. */
  private void linearise(int e, DMatrixSparseTriplet hessian, DMatrixRMaj gradient) {
    Edge edge = edges.get(e);
    Transform motion = poses[edge.from()].to(poses[edge.to()]);
    double cos = Elementary.cos(poses[edge.from()].heading());
    double sin = Elementary.sin(poses[edge.from()].heading());
    SimpleMatrix slopes =
        new SimpleMatrix(
            new double[][] {
              {-cos, -sin, motion.y(), cos, sin, 0},
              {sin, -cos, -motion.x(), -sin, cos, 0},
              {0, 0, -1, 0, 0, 1}
            });
    SimpleMatrix residual = residual(edge);
    double weight = isRobust(e) ? 1 / (1 + squared(residual, informations.get(e)) / CAUCHY) : 1;
    SimpleMatrix weighted = slopes.transpose().mult(informations.get(e)).scale(weight);
    SimpleMatrix block = weighted.mult(slopes);
    SimpleMatrix pull = weighted.mult(residual);
    for (int i = 0; i < 6; i++) {
      gradient.add(slot(edge, i), 0, pull.get(i));
      for (int j = 0; j < 6; j++) {
        hessian.addItem(slot(edge, i), slot(edge, j), block.get(i, j));
      }
    }
  }

  private int slot(Edge edge, int unknown) {
    return slots[unknown < 3 ? edge.from() : edge.to()] + unknown % 3;
  }

  private boolean isRobust(int edge) {
    return !edges.get(edge).driven() && edge < knownEdges;
  }

  private SimpleMatrix residual(Edge edge) {
    Transform motion = poses[edge.from()].to(poses[edge.to()]);
    Transform known = edge.motion();
    return new SimpleMatrix(
        new double[] {
          motion.x() - known.x(),
          motion.y() - known.y(),
          Elementary.wrap(motion.heading() - known.heading())
        });
  }

  private static double squared(SimpleMatrix residual, SimpleMatrix information) {
    return residual.dot(information.mult(residual));
  }

  private static SimpleMatrix information(Edge edge) {
    return SimpleMatrix.wrap(edge.covariance()).invert();
  }

  /**
   * Eliminates the node with the fewest neighbours first, which keeps the factor sparse. EJML has
   * no such ordering, and in the order of driving each loop would fill a whole band.
   */
  private int[] minimumDegreeOrder() {
    List<Set<Integer>> neighbours =
        Stream.<Set<Integer>>generate(HashSet::new).limit(poses.length).toList();
    for (Edge edge : edges) {
      neighbours.get(edge.from()).add(edge.to());
      neighbours.get(edge.to()).add(edge.from());
    }
    TreeSet<Integer> left =
        new TreeSet<>(
            Comparator.<Integer>comparingInt(node -> neighbours.get(node).size())
                .thenComparingInt(node -> node));
    IntStream.range(0, poses.length).forEach(left::add);
    int[] order = new int[poses.length];
    for (int place = 0; place < poses.length; place++) {
      int node = requireNonNull(left.pollFirst());
      order[node] = 3 * place;
      for (int other : neighbours.get(node)) {
        left.remove(other);
        neighbours.get(other).addAll(neighbours.get(node));
        neighbours.get(other).removeAll(List.of(node, other));
        left.add(other);
      }
    }
    return order;
  }
}
