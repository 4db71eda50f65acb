package sidestep.controller.internal.law.costate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.TooLargeException;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.model.Cost;
import sidestep.controller.internal.law.model.Model;

/**
 * The paper's equations for one model and cost, as expressions. The model's inputs stand for the
 * default control v, so its rates are f₁. A costate vector is ρ, then the upper triangle of Ω by
 * rows.
 */
public final class CostateEquations {
  private final Calculus calculus = new Calculus();
  private final Model model;
  private final Cost cost;
  private final List<Expr> x;
  private final int n;
  private final boolean secondOrder;
  private final List<Expr> costates;
  private final List<Expr> rho;

  /** Without {@code secondOrder} there is no Ω, and only the MIG has a meaning. */
  public CostateEquations(Model model, Cost cost, boolean secondOrder) {
    this.secondOrder = secondOrder;
    this.model = model;
    this.cost = cost;
    this.x = model.states();
    this.n = x.size();
    this.costates = Vectors.unknowns("costate", secondOrder ? n + n * (n + 1) / 2 : n);
    this.rho = costates.subList(0, n);
  }

  /** Where Ωᵢⱼ is in a costate vector. */
  public static int omegaIndex(int states, int i, int j) {
    int row = Math.min(i, j);
    return states + row * states - row * (row + 1) / 2 + Math.max(i, j);
  }

  public List<Expr> costates() {
    return costates;
  }

  /** ρ(t_f) = Dmᵀ and Ω(t_f) = D²m. */
  public List<Expr> terminal() {
    List<Expr> gradient = calculus.gradient(cost.terminal(), x);
    return packed(gradient, (i, j) -> calculus.derivative(gradient.get(i), x.get(j)));
  }

  /** The rates of ρ and Ω as time runs backward. */
  public List<Expr> backwardRates() {
    // −ρ̇ = Dlᵀ + Df₁ᵀρ
    List<Expr> rhoRate = rhoBackwardRate();
    // −Ω̇ = Df₁ᵀΩ + ΩDf₁ + D²l + Σᵢ ρᵢ D²f₁ⁱ, whose last two terms are D(−ρ̇) with ρ held.
    List<List<Expr>> columns =
        x.stream().map(state -> calculus.column(model.rates(), state)).toList();
    if (secondOrder
        && 2L * n * columns.stream().flatMap(List::stream).filter(entry -> !entry.is(0)).count()
            > TooLargeException.LIMIT) {
      throw new TooLargeException();
    }
    return packed(
        rhoRate,
        (i, j) ->
            Vectors.dot(columns.get(i), omegaRow(j))
                .plus(Vectors.dot(omegaRow(i), columns.get(j)))
                .plus(calculus.derivative(rhoRate.get(i), x.get(j))));
  }

  /** c = hᵀρ, so that MIG = c·(u − v), at a nearby state x′ where ρ is ρ + Ω(x′ − x). */
  public List<Expr> gradientSlopeAt(List<Expr> nearby) {
    List<Expr> shift = Vectors.minus(nearby, x);
    List<Expr> corrected = Vectors.plus(rho, omegaTimes(shift));
    return Vectors.of(
        model.inputs().size(), j -> Vectors.dot(Graph.substitute(h(j), x, nearby), corrected));
  }

  /** b = S f₁ − hᵀDf₁ᵀρ − hᵀDlᵀ, so that MIH = ½ dᵀΓd + b·d. */
  public List<Expr> hessianSlope() {
    List<Expr> rhoRate = rhoBackwardRate();
    return Vectors.of(
        model.inputs().size(),
        j -> Vectors.dot(s(j), model.rates()).minus(Vectors.dot(h(j), rhoRate)));
  }

  /** Γ = 2hᵀΩh + Sh + (Sh)ᵀ, by rows. */
  public List<Expr> curvature() {
    int m = model.inputs().size();
    return Vectors.of(m * m, k -> curvature(Math.min(k / m, k % m), Math.max(k / m, k % m)));
  }

  private Expr curvature(int j, int k) {
    return Vectors.dot(h(j), omegaTimes(h(k)))
        .times(2)
        .plus(Vectors.dot(s(j), h(k)).plus(Vectors.dot(s(k), h(j))));
  }

  /** −ρ̇ alone, which does not depend on Ω. */
  public List<Expr> rhoBackwardRate() {
    return calculus.gradient(cost.running().plus(Vectors.dot(rho, model.rates())), x);
  }

  /** Column j of h. */
  private List<Expr> h(int j) {
    return calculus.column(model.rates(), model.inputs().get(j));
  }

  /** Row j of S, which is ρᵀDhⱼ. */
  private List<Expr> s(int j) {
    return calculus.gradient(Vectors.dot(rho, h(j)), x);
  }

  private List<Expr> omegaRow(int i) {
    return Vectors.of(n, j -> secondOrder ? costates.get(omegaIndex(n, i, j)) : Expr.ZERO);
  }

  private List<Expr> omegaTimes(List<Expr> vector) {
    return Vectors.of(n, i -> Vectors.dot(vector, omegaRow(i)));
  }

  private List<Expr> packed(List<Expr> vector, BiFunction<Integer, Integer, Expr> matrix) {
    List<Expr> all = new ArrayList<>(vector);
    for (int i = 0; secondOrder && i < n; i++) {
      for (int j = i; j < n; j++) {
        all.add(matrix.apply(i, j));
      }
    }
    return all;
  }
}
