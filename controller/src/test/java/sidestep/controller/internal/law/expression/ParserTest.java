package sidestep.controller.internal.law.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParserTest {
  private static final List<Expr> XY = Vectors.variables("x", "y");

  private static Optional<Expr> names(String name) {
    return XY.stream().filter(each -> each.name().equals(name)).findFirst();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -x^2                  | -9
          2^3^2                 | 512
          2^-1 * x              | 1.5
          x - y - 1             | 4
          x / y / 2             | -0.75
          1 + 2 * x             | 7
          (1 + 2) * -x          | -9
          1.5e1 + .5            | 15.5
          hypot(x, 4)           | 5
          min(x, y, 0) + abs(y) | 0
          max(x, y)             | 3
          atan2(0, y) / pi      | 1
          y^x                   | -8
          (x + 1)^1.5           | 8
          log(exp(x))           | 3
          tan(atan(y))          | -2
          x − 1                 | 2
          """)
  void arithmeticFollowsTheUsualRules(String text, double expected) {
    assertThat(Graph.evaluate(Parser.number(text, ParserTest::names), XY, 3, -2))
        .isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x < 3                     | 0
          x <= 3                    | 1
          x >= 3 and y > 0          | 0
          x > 0 or x < 0 and y > 0  | 1
          not x < 0 and y < 0       | 1
          not (x > 0 or y > 0)      | 0
          -3 < y < 0                | 1
          -1 < y < 0                | 0
          """)
  void conditionsAreZeroOrOne(String text, double expected) {
    assertThat(Graph.evaluate(Parser.condition(text, ParserTest::names), XY, 3, -2))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x ** 2          | write ^
          2 x             | write * to multiply
          (x + 1          | closing )
          x +             | ends where a number or a name
          sin(x, y)       | write sin(a)
          sin x           | write sin(a)
          z + 1           | unknown name "z"
          exit(1)         | unknown function "exit"
          x / (2 - 2)     | divides by zero
          sqrt(-1) * x    | no finite value
          1e999           | no finite value
          x < 1           | condition where a number
          0,5 * x         | with a point
          """)
  void mistakesAreExplained(String text, String message) {
    assertThatThrownBy(() -> Parser.number(text, ParserTest::names))
        .isInstanceOf(ExpressionException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "-", "sin(", "2^", "not "})
  void deepNestingIsRefusedWithoutOverflow(String opener) {
    assertThatThrownBy(() -> Parser.number(opener.repeat(50_000) + "x", ParserTest::names))
        .hasMessageContaining("nested");
  }

  @Test
  void aLongSumIsDifferentiatedWithoutOverflow() {
    String text =
        IntStream.rangeClosed(1, 20_000)
            .mapToObj(i -> "abs(x+" + i + ")")
            .collect(Collectors.joining("+"));
    Expr slope = new Calculus().derivative(Parser.number(text, ParserTest::names), XY.get(0));
    assertThat(Graph.evaluate(slope, XY, 0, 0)).isEqualTo(20_000);
  }

  @Test
  @Tag("slow")
  void randomTextParsesOrIsRefused() {
    String[] words =
        "x y 1 0 2.5 1e308 . , + - * / ^ ( ) ( ) < >= and or not sin min pi e # \" é".split(" ");
    Random random = new Random(1);
    int parsed = 0;
    for (int i = 0; i < 200_000; i++) {
      String text =
          random
              .ints(1 + random.nextInt(9), 0, words.length)
              .mapToObj(w -> words[w])
              .collect(Collectors.joining(i % 2 == 0 ? "" : " "));
      try {
        Graph.evaluate(Parser.number(text, ParserTest::names), XY, 1, 2);
        parsed++;
      } catch (ExpressionException refusal) {
        assertThat(refusal.getMessage()).isNotBlank();
      }
    }
    assertThat(parsed).isGreaterThan(1000);
  }
}
