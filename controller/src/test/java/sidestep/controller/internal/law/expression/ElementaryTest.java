package sidestep.controller.internal.law.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ElementaryTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 2, 10, 1e3, 1e6, 1e12})
  void sineAndCosineAgreeWithTheLibrary(double range) {
    double worst =
        new Random(1)
            .doubles(200_000, -range, range)
            .map(
                x ->
                    Math.max(
                        Math.abs(Elementary.sin(x) - StrictMath.sin(x)),
                        Math.abs(Elementary.cos(x) - StrictMath.cos(x))))
            .max()
            .orElseThrow();
    assertThat(worst).isLessThan(1e-15);
  }

  @Test
  void zeroIsExactAndNonFiniteStaysSo() {
    assertThat(Elementary.sin(0)).isZero();
    assertThat(Elementary.cos(0)).isOne();
    assertThat(Elementary.sin(Double.NaN)).isNaN();
    assertThat(Elementary.cos(Double.POSITIVE_INFINITY)).isNaN();
  }

  @Test
  void wrapTakesTheShortWayRound() {
    assertThat(Elementary.wrap(Math.toRadians(350))).isCloseTo(Math.toRadians(-10), within(1e-14));
    assertThat(Elementary.wrap(Math.toRadians(-725))).isCloseTo(Math.toRadians(-5), within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(strings = {"x * sqrt(x^2 + x^4)", "abs(x)^1.5", "hypot(x, 2 * x)", "atan2(x, x)"})
  void derivativesAreFiniteAtRest(String text) {
    Expr x = Expr.variable("x");
    Calculus calculus = new Calculus();
    Expr slope = calculus.derivative(Parser.number(text, name -> Optional.of(x)), x);
    assertThat(Graph.evaluate(slope, List.of(x), 0)).isZero();
    assertThat(Graph.evaluate(calculus.derivative(slope, x), List.of(x), 0)).isFinite();
  }
}
