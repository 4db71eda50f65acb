package sidestep.app.internal.connect;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import sidestep.app.internal.settings.Table;
import sidestep.app.internal.settings.Value;
import sidestep.app.internal.terms.RobotTerms;
import sidestep.bridge.internal.guard.Guard;
import sidestep.controller.internal.law.expression.Calculus;
import sidestep.controller.internal.law.expression.Expr;
import sidestep.controller.internal.law.expression.Graph;
import sidestep.controller.internal.law.expression.Vectors;
import sidestep.controller.internal.law.kernel.Formula;
import sidestep.controller.internal.law.model.Model;

/**
 * {@code [connect.duty]}: the left and the right motor's duty, from the inputs and the states.
 *
 * @param inputs the inputs that two {@link #DUTIES} stand for, by least squares
 */
record DutyTable(List<Expr> duties, List<Expr> inputs) {
  static final List<Expr> DUTIES = Vectors.unknowns("duty", 2);

  static DutyTable read(Table table, RobotTerms robot, double[] start) {
    List<Expr> u = robot.model().inputs();
    table.allowing("left", "right");
    List<Expr> duties = new ArrayList<>();
    for (String side : List.of("left", "right")) {
      Value value = table.require(side, "\"" + u.get(0).name() + " / 0.4\"");
      duties.add(duty(value, robot, start));
    }
    if (u.size() > 2) {
      throw table.error("has two motors for " + u.size() + " inputs; use one input or two");
    }
    // The duties are d = A·u + b, so u solves AᵀA·u = Aᵀ(d − b).
    Calculus calculus = new Calculus();
    List<Expr> rest =
        Vectors.minus(
            DUTIES, Graph.substitute(duties, u, Collections.nCopies(u.size(), Expr.ZERO)));
    List<Expr> first = calculus.column(duties, u.get(0));
    List<Expr> last = calculus.column(duties, u.get(u.size() - 1));
    Expr determinant = u.size() == 1 ? Vectors.squaredNorm(first) : cross(first, last);
    if (!(Math.abs(Graph.evaluate(determinant, robot.model().states(), start)) > 0)) {
      throw table.error("leaves an input with no effect of its own on the motors; use each input");
    }
    List<Expr> scaled =
        u.size() == 1
            ? List.of(Vectors.dot(first, rest))
            : List.of(cross(rest, last), cross(first, rest));
    return new DutyTable(duties, Vectors.times(scaled, Expr.ONE.over(determinant)));
  }

  private static Expr duty(Value value, RobotTerms robot, double[] start) {
    Model model = robot.model();
    Expr duty = Connections.untimed(robot, value);
    if (!Model.isAffine(duty, model.inputs())) {
      throw value.error(
          "is not linear in the inputs; write it as multiples of them, plus terms in the states");
    }
    for (int j = 0; j < model.inputs().size(); j++) {
      Expr input = model.inputs().get(j);
      double most =
          Math.abs(Graph.evaluate(new Calculus().derivative(duty, input), model.states(), start))
              * model.limits().get(j).reach();
      if (most > 1 + 1e-9) {
        throw value.error(
            "takes a duty of "
                + Value.plain(most)
                + " at the limit of "
                + input.name()
                + ", and a motor has only 1; narrow that in [robot.limits]");
      }
    }
    return duty;
  }

  private static Expr cross(List<Expr> a, List<Expr> b) {
    return a.get(0).times(b.get(1)).minus(a.get(1).times(b.get(0)));
  }

  /** {@code state} is a live view of the estimate. */
  Guard.DutyLaw law(Model model, double[] state) {
    Formula forward = Formula.compile(model.states(), model.inputs(), duties).get();
    Formula back = Formula.compile(model.states(), DUTIES, inputs).get();
    return new Guard.DutyLaw() {
      @Override
      public double[] duties(double[] command) {
        return forward.at(0, state, command);
      }

      @Override
      public double[] command(double[] delivered) {
        return back.at(0, state, delivered);
      }
    };
  }
}
