package sidestep.bench.ddp;

import java.util.Arrays;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import sidestep.controller.internal.law.costate.BoxMinimum;
import sidestep.controller.internal.law.costate.Trajectory;
import sidestep.controller.internal.law.kernel.Kernel;
import sidestep.controller.internal.law.model.Model;

/** The control-limited backward pass of Tassa, Mansard and Todorov (2014): δu = k + K·δx. */
final class BackwardPass {
  final double[][] feedForward;
  final DMatrixRMaj[] gains;

  private final int n;
  private final int m;
  private final Kernel firstOrder;
  private final Kernel secondOrder;
  private final Kernel terminal;
  private final double[] lower;
  private final double[] upper;
  private final DMatrixRMaj[] jacobians;
  private final DMatrixRMaj[] costSlopes;
  private final DMatrixRMaj valueSlope;
  private final DMatrixRMaj valueCurve;
  private final DMatrixRMaj slope;
  private final DMatrixRMaj curve;
  private final DMatrixRMaj work;
  private final DMatrixRMaj inputCurve;
  private final DMatrixRMaj freeCurve;
  private final DMatrixRMaj coupling;
  private final DMatrixRMaj closedLoop;
  private final LinearSolverDense<DMatrixRMaj> cholesky;
  private final BoxMinimum box;
  private final double[] inputSlope;
  private final double[] below;
  private final double[] above;

  BackwardPass(Linearisation derivatives, int steps) {
    Model model = derivatives.problem.model();
    n = model.states().size();
    m = model.inputs().size();
    lower = model.lower();
    upper = model.upper();
    firstOrder = derivatives.firstOrder.get();
    secondOrder = derivatives.secondOrder.get();
    terminal = derivatives.terminal.get();
    feedForward = new double[steps][m];
    gains = matrices(steps, m, n);
    jacobians = matrices(steps, n, n + m);
    costSlopes = matrices(steps, n + m, 1);
    valueSlope = new DMatrixRMaj(n, 1);
    valueCurve = new DMatrixRMaj(n, n);
    slope = new DMatrixRMaj(n + m, 1);
    curve = new DMatrixRMaj(n + m, n + m);
    work = new DMatrixRMaj(n, n + m);
    inputCurve = new DMatrixRMaj(m, m);
    freeCurve = new DMatrixRMaj(m, m);
    coupling = new DMatrixRMaj(m, n);
    closedLoop = new DMatrixRMaj(m, n);
    cholesky = LinearSolverFactory_DDRM.chol(m);
    box = new BoxMinimum(m);
    inputSlope = new double[m];
    below = new double[m];
    above = new double[m];
  }

  private static DMatrixRMaj[] matrices(int count, int rows, int columns) {
    return Stream.generate(() -> new DMatrixRMaj(rows, columns))
        .limit(count)
        .toArray(DMatrixRMaj[]::new);
  }

  void linearise(Trajectory path) {
    for (int k = 0; k < path.steps; k++) {
      firstOrder.run(
          path.time[k],
          path.width(k),
          path.state[k],
          path.input[k],
          jacobians[k].data,
          costSlopes[k].data,
          Kernel.UNUSED);
    }
  }

  /**
   * Returns false if the damping is too small to make the problem convex.
   *
   * @param damping the cost, for each second, of moving an input across its whole range
   */
  boolean run(Trajectory path, double damping) {
    double[] none = Kernel.UNUSED;
    terminal.run(
        path.time[path.steps],
        0,
        path.state[path.steps],
        valueSlope.data,
        valueCurve.data,
        none,
        none);
    for (int k = path.steps - 1; k >= 0; k--) {
      // Q_z = L_z + F_zᵀVₓ and Q_zz = L_zz + F_zᵀVₓₓF_z, plus Vₓ·F_zz for DDP.
      secondOrder.run(
          path.time[k],
          path.width(k),
          path.state[k],
          path.input[k],
          valueSlope.data,
          curve.data,
          none);
      slope.setTo(costSlopes[k]);
      CommonOps_DDRM.multAddTransA(jacobians[k], valueSlope, slope);
      CommonOps_DDRM.mult(valueCurve, jacobians[k], work);
      CommonOps_DDRM.multAddTransA(jacobians[k], work, curve);
      if (!solveNode(k, path.input[k], damping * path.width(k))) {
        return false;
      }
      updateValue(feedForward[k], gains[k]);
    }
    return true;
  }

  private boolean solveNode(int k, double[] u, double damping) {
    CommonOps_DDRM.extract(curve, n, n + m, n, n + m, inputCurve);
    CommonOps_DDRM.extract(curve, n, n + m, 0, n, coupling);
    for (int j = 0; j < m; j++) {
      inputCurve.add(j, j, damping / Math.pow(upper[j] - lower[j], 2));
      inputSlope[j] = slope.data[n + j];
      below[j] = lower[j] - u[j];
      above[j] = upper[j] - u[j];
    }
    double[] change = feedForward[k];
    box.solve(inputCurve.data, inputSlope, below, above, change);
    // An input on its limit gets no feedback, and only the free ones need a convex problem.
    freeCurve.setTo(inputCurve);
    for (int j = 0; j < m; j++) {
      if (change[j] <= below[j] || change[j] >= above[j]) {
        for (int i = 0; i < m; i++) {
          freeCurve.set(i, j, i == j ? 1 : 0);
          freeCurve.set(j, i, i == j ? 1 : 0);
        }
        Arrays.fill(coupling.data, j * n, (j + 1) * n, 0);
      }
      if (!(inputCurve.get(j, j) > 0)) {
        return false;
      }
    }
    if (!cholesky.setA(freeCurve)) {
      return false;
    }
    cholesky.solve(coupling, gains[k]);
    CommonOps_DDRM.changeSign(gains[k]);
    return true;
  }

  // Vₓ = Qₓ + Kᵀ(Qᵤ + Qᵤᵤk) + Qᵤₓᵀk and Vₓₓ = Qₓₓ + Kᵀ(QᵤᵤK + Qᵤₓ) + QᵤₓᵀK.
  private void updateValue(double[] change, DMatrixRMaj gain) {
    CommonOps_DDRM.extract(curve, n, n + m, n, n + m, inputCurve);
    CommonOps_DDRM.extract(curve, n, n + m, 0, n, coupling);
    closedLoop.setTo(coupling);
    CommonOps_DDRM.multAdd(inputCurve, gain, closedLoop);
    for (int i = 0; i < n; i++) {
      valueSlope.data[i] = slope.data[i];
      for (int j = 0; j < m; j++) {
        valueSlope.data[i] +=
            gain.data[j * n + i] * inputSlope[j] + closedLoop.data[j * n + i] * change[j];
      }
    }
    CommonOps_DDRM.extract(curve, 0, n, 0, n, valueCurve);
    CommonOps_DDRM.multAddTransA(gain, closedLoop, valueCurve);
    CommonOps_DDRM.multAddTransA(coupling, gain, valueCurve);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        double mean = (valueCurve.data[i * n + j] + valueCurve.data[j * n + i]) / 2;
        valueCurve.data[i * n + j] = mean;
        valueCurve.data[j * n + i] = mean;
      }
    }
  }
}
